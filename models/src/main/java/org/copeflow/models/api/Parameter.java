package org.copeflow.models.api;

import java.math.BigDecimal;
import java.util.List;

/**
 * Declares a model parameter that the user may set.
 *
 * @param symbol its symbol in the model's equations; may be empty
 * @param defaultValue a Double, a Long, a Boolean or one of the choices, which fixes the parameter's type
 */
public record Parameter(
        String name,
        String symbol,
        String unit,
        Object defaultValue,
        double min,
        double max,
        List<String> choices,
        Source source,
        String description) {

    /** Where a default comes from. */
    public enum Source {
        PUBLISHED,
        /** Misprinted or missing in the paper, and reconstructed with a numerical check. */
        REPAIRED,
        /** In no paper. */
        ASSUMED
    }

    /** Converts a value to this parameter's type, or throws {@link InvalidInputException} if it is not allowed. */
    public Object check(Object value) {
        if ((defaultValue instanceof Boolean && value instanceof Boolean) || choices.contains(value.toString())) {
            return value;
        }
        if (defaultValue instanceof Number && value instanceof Number number) {
            double real = number.doubleValue();
            if (real >= min && real <= max) {
                if (defaultValue instanceof Double) {
                    return real;
                }
                if (real == Math.rint(real)) {
                    return number.longValue();
                }
            }
        }
        throw new InvalidInputException(name + " must be " + allowed() + ", not "
                + (value instanceof String ? "the text \"" + value + "\"" : value) + ".");
    }

    /** The allowed values in words. */
    public String allowed() {
        if (!choices.isEmpty()) {
            return String.join(" or ", choices);
        }
        if (defaultValue instanceof Boolean) {
            return "true or false";
        }
        return (defaultValue instanceof Long ? "a whole number" : "a number") + " from " + plain(min) + " to "
                + plain(max);
    }

    private static String plain(double number) {
        return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    }
}
