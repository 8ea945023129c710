package org.copeflow.producer.series;

import java.util.function.Supplier;
import org.copeflow.errors.InputException;
import org.copeflow.producer.settings.Adjustment;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.spacetime.Sea;

/** Another source with one factor and one offset all year, as for a warming experiment. */
public record AdjustedSource(FieldRole role, FieldSource source, Adjustment change) implements FieldSource {
    @Override
    public Timeline timeline() {
        return source.timeline();
    }

    @Override
    public String description() {
        return source.description() + change.description(role.quantity());
    }

    @Override
    public boolean isIdealised() {
        return source.isIdealised();
    }

    @Override
    public boolean keepsUtc() {
        return source.keepsUtc();
    }

    @Override
    public boolean isRunningDailyMean() {
        return source.isRunningDailyMean();
    }

    @Override
    public Interpretation interpretation() {
        return source.interpretation();
    }

    @Override
    public boolean hasLevels() {
        return source.hasLevels();
    }

    @Override
    public boolean fillsAColumn() {
        return source.fillsAColumn();
    }

    @Override
    public Reader on(Sea sea, Supplier<float[]> depths) {
        Reader reader = source.on(sea, depths);
        return new Reader() {
            @Override
            public float[] record(int index) {
                float[] values = reader.record(index).clone();
                for (int cell = 0; cell < values.length; cell++) {
                    values[cell] = adjusted(values[cell], sea, cell);
                }
                return values;
            }

            @Override
            public double filledShare() {
                return reader.filledShare();
            }

            @Override
            public double raisedShare() {
                return reader.raisedShare();
            }
        };
    }

    private float adjusted(float stored, Sea sea, int cell) {
        return change.apply(
                stored,
                1,
                role.quantity(),
                value -> new InputException(
                        description() + " comes to " + role.quantity().impossible(value) + ", at " + sea.position(cell)
                                + "; change offset or factor in " + role.table() + "."));
    }
}
