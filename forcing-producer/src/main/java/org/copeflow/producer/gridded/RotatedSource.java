package org.copeflow.producer.gridded;

import java.util.List;
import java.util.function.Supplier;
import org.copeflow.errors.InputException;
import org.copeflow.producer.series.DerivedSource;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.series.Interpretation;
import org.copeflow.spacetime.Sea;

/**
 * An eastward or northward current, rotated from the two components along a curvilinear grid. Each is regridded from
 * its own points, so the grid may be staggered. A cell with no wet face nearby takes the fill value, by default zero.
 */
final class RotatedSource extends DerivedSource {
    private final FieldSource other;
    private final float fill;

    /** Each source gives one grid component projected onto the wanted direction, with NaN where it has no data. */
    RotatedSource(FieldSource first, FieldSource other, double fill) {
        super(List.of(first, other));
        this.other = other;
        this.fill = (float) fill;
        if (!first.timeline().matches(other.timeline())) {
            throw mismatch();
        }
    }

    private InputException mismatch() {
        return new InputException(
                first.description() + " (" + first.timeline().description() + ") and "
                        + other.description() + " (" + other.timeline().description()
                        + ") do not share their times, so they cannot be turned east and north; give both for the same dates and hours.");
    }

    @Override
    public String description() {
        return first.description() + ", turned to east and north";
    }

    @Override
    public Interpretation interpretation() {
        return super.interpretation().and(differingHours());
    }

    @Override
    public Reader on(Sea sea, Supplier<float[]> depths) {
        Reader firstReader = first.on(sea, depths);
        Reader otherReader = other.on(sea, depths);
        return new Reader() {
            @Override
            public float[] record(int index) {
                if (!first.timeline().matches(other.timeline(), index)) {
                    throw mismatch();
                }
                float[] sum = firstReader.record(index).clone();
                float[] part = otherReader.record(index);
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
            public double filledFraction() {
                return (firstReader.filledFraction() + otherReader.filledFraction()) / 2;
            }
        };
    }
}
