package org.copeflow.producer.gridded.sampling;

import java.util.function.Supplier;
import org.copeflow.errors.InputException;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.series.Interpretation;
import org.copeflow.producer.series.Timeline;
import org.copeflow.spacetime.Sea;

/**
 * An eastward or northward current, from the two components along a curvilinear grid. Each is regridded from its own
 * points, so the grid may be staggered. Where neither has an open face near a cell, the water is still.
 */
public final class RotatedSource implements FieldSource {
    private final FieldSource own;
    private final FieldSource other;
    private final float fill;

    /** The two sources give the wanted part of each component, with NaN where they have no data. */
    public RotatedSource(FieldSource own, FieldSource other, double fill) {
        this.own = own;
        this.other = other;
        this.fill = (float) fill;
        if (!own.timeline().matches(other.timeline())) {
            throw mismatch();
        }
    }

    private InputException mismatch() {
        return new InputException(own.description() + " (" + own.timeline().description() + ") and "
                + other.description() + " (" + other.timeline().description()
                + ") do not share their times, so they"
                + " cannot be turned east and north; give both for the same dates.");
    }

    @Override
    public Timeline timeline() {
        return own.timeline();
    }

    @Override
    public String description() {
        return own.description() + ", turned to east and north";
    }

    @Override
    public boolean keepsUtc() {
        return true;
    }

    @Override
    public Interpretation interpretation() {
        return own.interpretation().and(other.interpretation());
    }

    @Override
    public boolean hasLevels() {
        return own.hasLevels() && other.hasLevels();
    }

    @Override
    public Reader on(Sea sea, Supplier<float[]> depths) {
        Reader first = own.on(sea, depths);
        Reader second = other.on(sea, depths);
        return new Reader() {
            @Override
            public float[] record(int index) {
                if (!own.timeline().matches(other.timeline(), index)) {
                    throw mismatch();
                }
                float[] sum = first.record(index).clone();
                float[] part = second.record(index);
                for (int cell = 0; cell < sum.length; cell++) {
                    if (Float.isNaN(sum[cell])) {
                        sum[cell] = Float.isNaN(part[cell]) ? fill : part[cell];
                    } else if (!Float.isNaN(part[cell])) {
                        sum[cell] += part[cell];
                    }
                }
                return sum;
            }

            @Override
            public double filledShare() {
                return (first.filledShare() + second.filledShare()) / 2;
            }
        };
    }
}
