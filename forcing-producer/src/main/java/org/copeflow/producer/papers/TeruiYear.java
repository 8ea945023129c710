package org.copeflow.producer.papers;

import java.util.Map;
import org.copeflow.models.common.LightUnits;
import org.copeflow.producer.papers.PaperYears.Options;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.settings.FieldRole;

/** The idealised year of the NEMURO box at station A7, optionally warmer from a given year on. */
record TeruiYear(Options options, int firstYear) {
    static final Map<String, Object> DEFAULTS = Map.ofEntries(
            Map.entry("mean_temperature", 6.0),
            Map.entry("temperature_amplitude", 4.0),
            Map.entry("warmest_fraction", 0.65),
            Map.entry("warming", 0.0),
            Map.entry("warming_from_year", 0.0),
            Map.entry("mean_light", 0.1),
            Map.entry("light_amplitude", 0.3),
            Map.entry("brightest_fraction", 0.5));

    private static final int PER_DAY = 24;

    Map<FieldRole, FieldSource> sources(FormulaSource.Span span) {
        var everyYear = new FormulaSource.Span(span.paper(), firstYear, 0);
        return FormulaSource.byRole(
                span.scalar(FieldRole.TEMPERATURE, PER_DAY, this::temperature),
                everyYear
                        .scalar(FieldRole.PAR, PER_DAY, (year, day) -> light(day))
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
        return LightUnits.WATTS_PER_LANGLEY_MINUTE
                * options.number("mean_light")
                * (1 + options.number("light_amplitude") * season(day, "brightest_fraction"));
    }
}
