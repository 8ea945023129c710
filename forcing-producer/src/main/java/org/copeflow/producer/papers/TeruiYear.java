package org.copeflow.producer.papers;

import java.util.Map;
import org.copeflow.producer.papers.PaperYears.Options;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.settings.FieldRole;

/** The idealised year of the NEMURO box at station A7, optionally warmer from a given year on. */
record TeruiYear(Options options, int firstYear) {
    static final Map<String, Object> DEFAULTS = Map.of(
            "mean_temperature",
            6.0,
            "temperature_amplitude",
            4.0,
            "warmest_fraction",
            0.65,
            "warming",
            0.0,
            "warming_from_year",
            0.0,
            "mean_light",
            0.1,
            "light_amplitude",
            0.3,
            "brightest_fraction",
            0.5);

    private static final int PER_DAY = 24;
    private static final double WATTS_PER_LANGLEY_MINUTE = 697.8;

    Map<FieldRole, FieldSource> sources(FormulaSource.Span span) {
        return FormulaSource.byRole(
                new FormulaSource(
                        FieldRole.TEMPERATURE, span, PER_DAY, false, (year, day) -> z -> temperature(year, day)),
                new FormulaSource(
                                FieldRole.PAR,
                                new FormulaSource.Span(span.paper(), firstYear, 0),
                                PER_DAY,
                                false,
                                (year, day) -> z -> light(day))
                        .asRunningDailyMean());
    }

    private double season(double day, String peak) {
        return Math.cos(2 * Math.PI * (day / 365 - options.number(peak)));
    }

    private double temperature(int year, double day) {
        double warming = firstYear + year >= options.number("warming_from_year") ? options.number("warming") : 0;
        return options.number("mean_temperature")
                + options.number("temperature_amplitude") * season(day, "warmest_fraction")
                + warming;
    }

    private double light(double day) {
        return WATTS_PER_LANGLEY_MINUTE
                * options.number("mean_light")
                * (1 + options.number("light_amplitude") * season(day, "brightest_fraction"));
    }
}
