package org.copeflow.producer.settings;

import java.util.List;
import java.util.function.DoubleFunction;
import org.copeflow.errors.InputException;

/**
 * A change to a field: value * factor + offset, in the field's own unit. Each has one value for the whole year, or
 * twelve, from January.
 */
public record Adjustment(List<Double> factors, List<Double> offsets) {
    public static final Adjustment NONE = new Adjustment(1, 0);

    public Adjustment(double factor, double offset) {
        this(List.of(factor), List.of(offset));
    }

    public boolean isMonthly() {
        return factors.size() > 1 || offsets.size() > 1;
    }

    /** For a message or an attribute; it starts with a comma, unless it is empty. */
    public String description(Quantity quantity) {
        return (factors.equals(NONE.factors) ? "" : ", times " + inWords(factors))
                + (offsets.equals(NONE.offsets) ? "" : ", plus " + inWords(offsets) + " " + quantity.unit())
                + (isMonthly() ? " by month" : "");
    }

    private static Object inWords(List<Double> values) {
        return values.size() == 1 ? values.get(0) : values;
    }

    /**
     * The changed value in a month, from 1. Less than no food, or more than full ice, means the limit. A temperature or
     * a speed has no such meaning, and is refused.
     */
    public float apply(float stored, int month, Quantity quantity, DoubleFunction<InputException> refusal) {
        double value = stored * factors.get((month - 1) % factors.size()) + offsets.get((month - 1) % offsets.size());
        if (!Double.isNaN(value)
                && !quantity.admits(value)
                && (quantity == Quantity.TEMPERATURE || quantity == Quantity.SPEED)) {
            throw refusal.apply(value);
        }
        return (float) quantity.clamp(value);
    }
}
