package org.copeflow.producer.settings;

import java.util.List;
import java.util.function.DoubleFunction;
import org.copeflow.errors.InputException;

/**
 * A linear change to a field, value * factor + offset, in Copeflow's unit. Each list has one value for the whole year,
 * or twelve monthly values from January.
 */
public record Adjustment(List<Double> factors, List<Double> offsets) {
    public static final Adjustment NONE = new Adjustment(1, 0);

    public Adjustment(double factor, double offset) {
        this(List.of(factor), List.of(offset));
    }

    public boolean isMonthly() {
        return factors.size() > 1 || offsets.size() > 1;
    }

    /** A clause for a message or an attribute, starting with a comma; empty if nothing changes. */
    public String description(Quantity quantity) {
        return (factors.equals(NONE.factors) ? "" : ", times " + inWords(factors))
                + (offsets.equals(NONE.offsets) ? "" : ", plus " + inWords(offsets) + " " + quantity.unit())
                + (isMonthly() ? " by month" : "");
    }

    private static Object inWords(List<Double> values) {
        return values.size() == 1 ? values.get(0) : values;
    }

    /**
     * Adjusts a value in a month from 1 to 12. Results out of range, such as negative food or ice cover above 1, are
     * clamped, except that an impossible temperature or speed is an error.
     */
    public float apply(float stored, int month, Quantity quantity, DoubleFunction<InputException> refusal) {
        double value = stored * factors.get((month - 1) % factors.size()) + offsets.get((month - 1) % offsets.size());
        if (!Double.isNaN(value)
                && !quantity.isPlausible(value)
                && (quantity == Quantity.TEMPERATURE || quantity == Quantity.SPEED)) {
            throw refusal.apply(value);
        }
        return (float) quantity.clamp(value);
    }
}
