package org.copeflow.producer.papers;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.copeflow.errors.InputException;
import org.copeflow.errors.Spelling;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.ProducerSettings.PaperYear;
import org.copeflow.producer.settings.ProducerSettings.Time;
import org.copeflow.spacetime.CalendarDate;

/** Looks up, by the paper's name, the idealised years that the published column and box models were run on. */
public final class PaperYears {
    private static final Map<String, Map<String, Object>> DEFAULTS =
            Map.of("brennan", BrennanYear.DEFAULTS, "bandara", BandaraYear.DEFAULTS, "terui", TeruiYear.DEFAULTS);

    /** A paper's option values: the defaults, overridden by the user's settings. */
    record Options(Map<String, Object> values) {
        double number(String name) {
            return (Double) requireNonNull(values.get(name), name);
        }

        boolean isOn(String name) {
            return (Boolean) requireNonNull(values.get(name), name);
        }
    }

    private PaperYears() {}

    /** A paper's options, with their defaults. */
    public static SortedMap<String, Object> options(String paper) {
        return new TreeMap<>(requireNonNull(DEFAULTS.get(paper), paper));
    }

    /** Checks that the paper has the option and that the value fits its type, and returns it as a Boolean or Double. */
    public static Object check(String paper, String option, Object value) {
        Object byDefault = options(paper).get(option);
        if (byDefault == null) {
            throw new InputException(
                    "unknown key 'forcing.options." + option + "'; the nearest valid key is 'forcing.options."
                            + Spelling.nearest(option, options(paper).keySet()) + "'.");
        }
        if (byDefault instanceof Boolean && value instanceof Boolean) {
            return value;
        }
        if (byDefault instanceof Double && value instanceof Number number && Double.isFinite(number.doubleValue())) {
            return number.doubleValue();
        }
        throw new InputException("forcing.options." + option + " must be "
                + (byDefault instanceof Boolean ? "true or false." : "a number."));
    }

    public static Map<FieldRole, FieldSource> sources(PaperYear paper, Time time, double lat) {
        Map<String, Object> values = options(paper.name());
        values.putAll(paper.options());
        Options options = new Options(values);
        CalendarDate end = time.end();
        int years = 1
                + (end == null
                        ? time.years()
                        : Math.max(1, end.year() - time.start().year()));
        Function<Boolean, FormulaSource.Span> span =
                yearsDiffer -> new FormulaSource.Span(paper.name(), time.start().year(), yearsDiffer ? years : 0);
        return switch (paper.name()) {
            case "brennan" -> new BrennanYear(options, lat).sources(span.apply(false));
            case "bandara" ->
                new BandaraYear(options, lat).sources(span.apply(options.isOn("noise") || options.isOn("interannual")));
            default ->
                new TeruiYear(options, time.start().year())
                        .sources(span.apply(options.number("warming") != 0
                                && options.number("warming_from_year")
                                        > time.start().year()));
        };
    }
}
