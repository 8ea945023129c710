package org.copeflow.pipeline.config.toml;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.copeflow.spacetime.CalendarDate;
import org.jspecify.annotations.Nullable;

/**
 * A setting's type: which TOML values it accepts, and what they become.
 *
 * @param description completes "must be ..."
 * @param parser returns null for a value that is not accepted
 */
public record SettingType<T>(String description, Function<Object, @Nullable T> parser) {
    public static final SettingType<String> TEXT =
            new SettingType<>("text in quotes", value -> value instanceof String text ? text : null);
    public static final SettingType<Boolean> FLAG =
            new SettingType<>("true or false", value -> value instanceof Boolean flag ? flag : null);
    public static final SettingType<Double> ANY_NUMBER = new SettingType<>(
            "a number",
            value -> value instanceof Number number && Double.isFinite(number.doubleValue())
                    ? number.doubleValue()
                    : null);
    public static final SettingType<CalendarDate> DATE = new SettingType<>(
            "a date such as 2001-01-01",
            value -> value instanceof String text && text.matches("\\d{4}-\\d\\d-\\d\\d")
                    ? CalendarDate.parse(text)
                    : null);
    public static final SettingType<List<String>> TEXTS = new SettingType<>(
            "text in quotes, or a list of such", value -> all(value instanceof List ? value : List.of(value), TEXT));
    public static final SettingType<List<Double>> PAIR = new SettingType<>(
            "two numbers, such as [30, 80]",
            value -> value instanceof List<?> list && list.size() == 2 ? all(list, ANY_NUMBER) : null);
    public static final SettingType<List<Double>> RANGE =
            new SettingType<>("a low and a high number, such as [0.5, 2]", value -> ascending(value, 2));
    public static final SettingType<List<Double>> BOX =
            new SettingType<>("[south, north, west, east] in degrees", value -> ascending(value, 4));
    public static final SettingType<List<Integer>> YEAR_LIST = new SettingType<>(
            "a list of years", value -> all(value instanceof List ? value : List.of(value), whole(1, 9999)));
    public static final SettingType<List<Integer>> YEAR_SPAN =
            new SettingType<>("a first and a last year, such as [1999, 2008]", value -> {
                List<Integer> years = YEAR_LIST.parser().apply(value);
                return years != null && years.size() == 2 && years.get(0) <= years.get(1) ? years : null;
            });
    public static final SettingType<List<Integer>> YEAR_SPAN_OR_NONE = new SettingType<>(
            YEAR_SPAN.description() + ", or \"none\"",
            value -> value.equals("none") ? List.of() : YEAR_SPAN.parser().apply(value));
    public static final SettingType<List<Integer>> MONTH_LIST = new SettingType<>(
            "a list of months, from 1 to 12",
            value -> all(value instanceof List ? value : List.of(value), whole(1, 12)));
    public static final SettingType<List<Double>> BY_MONTH = new SettingType<>(
            "a number, or a list of twelve from January",
            value -> value instanceof List<?> list
                    ? list.size() == 12 ? all(list, ANY_NUMBER) : null
                    : all(List.of(value), ANY_NUMBER));
    public static final SettingType<Double> POSITIVE_NUMBER = new SettingType<>(
            "a number above 0",
            value -> value instanceof Number number && number.doubleValue() > 0
                    ? ANY_NUMBER.parser().apply(value)
                    : null);
    public static final SettingType<List<Double>> POSITIVE_NUMBERS = new SettingType<>(
            "a list of numbers above 0", value -> value instanceof List ? all(value, POSITIVE_NUMBER) : null);
    public static final SettingType<List<Double>> NUMBERS =
            new SettingType<>("a list of numbers", value -> value instanceof List ? all(value, ANY_NUMBER) : null);
    public static final SettingType<Double> FRACTION = new SettingType<>(
            "a number above 0, up to 1",
            value -> value instanceof Number number && number.doubleValue() <= 1
                    ? POSITIVE_NUMBER.parser().apply(value)
                    : null);
    public static final SettingType<Object> PARAMETER_VALUE =
            new SettingType<>("a value of that parameter", value -> value);
    public static final SettingType<List<Object>> PARAMETER_VALUES = new SettingType<>(
            "a list of that parameter's values", value -> value instanceof List ? all(value, PARAMETER_VALUE) : null);
    public static final SettingType<Object> FILL = new SettingType<>(
            "\"nearest\" or a number",
            value -> value.equals("nearest") ? value : ANY_NUMBER.parser().apply(value));

    public static SettingType<Double> number(int min, int max) {
        return new SettingType<>(
                "a number from " + min + " to " + max,
                value -> value instanceof Number number && number.doubleValue() >= min && number.doubleValue() <= max
                        ? number.doubleValue()
                        : null);
    }

    public static SettingType<Integer> whole(int min, int max) {
        return new SettingType<>(
                "a whole number from " + min + " to " + max,
                value -> value instanceof Long number && number >= min && number <= max ? number.intValue() : null);
    }

    public static SettingType<String> oneOf(String... choices) {
        return new SettingType<>(
                "one of " + Stream.of(choices).map(TomlEntry::toml).collect(Collectors.joining(", ")),
                value -> value instanceof String text && List.of(choices).contains(text) ? text : null);
    }

    /** A list of {@code count} numbers, in pairs of a low and a high one. */
    private static @Nullable List<Double> ascending(Object value, int count) {
        List<Double> numbers = value instanceof List<?> list && list.size() == count ? all(list, ANY_NUMBER) : null;
        return numbers != null && numbers.get(0) < numbers.get(1) && numbers.get(count - 2) < numbers.get(count - 1)
                ? numbers
                : null;
    }

    private static <T> @Nullable List<T> all(Object values, SettingType<T> type) {
        List<T> read = new ArrayList<>();
        for (Object value : (List<?>) values) {
            T item = type.parser().apply(value);
            if (item == null) {
                return null;
            }
            read.add(item);
        }
        return read.isEmpty() ? null : read;
    }
}
