package org.copeflow.producer.series;

import java.util.List;
import java.util.function.Supplier;
import org.copeflow.errors.InputException;
import org.copeflow.producer.settings.Adjustment;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.spacetime.Sea;

/** Applies a constant factor and offset to another source, as for a warming experiment. */
public final class AdjustedSource extends DerivedSource {
    private final FieldRole role;
    private final Adjustment change;

    public AdjustedSource(FieldRole role, FieldSource source, Adjustment change) {
        super(List.of(source));
        this.role = role;
        this.change = change;
    }

    @Override
    public String description() {
        return first.description() + change.description(role.quantity());
    }

    @Override
    public Reader on(Sea sea, Supplier<float[]> depths) {
        Reader reader = first.on(sea, depths);
        return derivedReader(List.of(reader), index -> {
            float[] values = reader.record(index);
            return FloatArrays.generate(values.length, cell -> adjusted(values[cell], sea, cell));
        });
    }

    private float adjusted(float stored, Sea sea, int cell) {
        return change.apply(
                stored,
                1,
                role.quantity(),
                value -> new InputException(
                        description() + " comes to " + role.quantity().outOfRange(value) + ", at " + sea.position(cell)
                                + "; change offset or factor in " + role.table() + "."));
    }
}
