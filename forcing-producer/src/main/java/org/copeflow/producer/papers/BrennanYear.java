package org.copeflow.producer.papers;

import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.copeflow.producer.papers.PaperYears.Options;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.series.Sun;
import org.copeflow.producer.settings.FieldRole;

/** An idealised year in the Anticosti Gyre. The three food levels were fitted to Brennan's results. */
record BrennanYear(Options options, double lat) {
    static final Map<String, Object> DEFAULTS = Map.of(
            "winter_food",
            27.0,
            "bloom_food",
            150.0,
            "summer_food",
            55.0,
            "bottom_temperature",
            4.4,
            "warming",
            0.0,
            "overhead_par",
            280.0,
            "ice_light_factor",
            0.3,
            "ice_until_day",
            90.0);

    private static final int PROFILES_PER_DAY = 12;
    private static final int LIGHTS_PER_DAY = 48;

    Map<FieldRole, FieldSource> sources(FormulaSource.Span span) {
        return FormulaSource.byRole(
                new FormulaSource(FieldRole.TEMPERATURE, span, PROFILES_PER_DAY, true, (year, day) -> temperature(day)),
                new FormulaSource(FieldRole.FOOD, span, PROFILES_PER_DAY, true, (year, day) -> food(day)),
                new FormulaSource(
                        FieldRole.MIXED_LAYER_DEPTH,
                        span,
                        PROFILES_PER_DAY,
                        false,
                        (year, day) -> z -> mixedLayer(day)),
                new FormulaSource(FieldRole.PAR, span, LIGHTS_PER_DAY, false, (year, day) -> z -> light(day)));
    }

    /** Linear between knots given as x, y, x, y, and constant beyond them. */
    private static double knots(double x, double... points) {
        int i = 0;
        while (i < points.length && points[i] < x) {
            i += 2;
        }
        if (i == 0 || i == points.length) {
            return points[i == 0 ? 1 : i - 1];
        }
        return points[i - 1] + (points[i + 1] - points[i - 1]) * (x - points[i - 2]) / (points[i] - points[i - 2]);
    }

    private static double mixedLayer(double day) {
        return knots(day, 90, 50, 115, 12, 260, 12, 330, 50);
    }

    private DoubleUnaryOperator temperature(double day) {
        double surface = knots(
                day, 0, 0.5, 30, -1.3, 80, -1.5, 100, -0.5, 135, 1.5, 182, 5.5, 225, 10, 270, 7.5, 320, 3, 365, 0.5);
        double h = mixedLayer(day);
        double[] profile = {h, surface, h + 25, 0, 80, 0, 150, 3, 250, options.number("bottom_temperature")};
        double warming = options.number("warming");
        return z -> warming + knots(z, profile);
    }

    private DoubleUnaryOperator food(double day) {
        double winter = options.number("winter_food");
        double summer = options.number("summer_food");
        double[] profile = {
            30,
            knots(
                    day,
                    75,
                    winter,
                    90,
                    30,
                    98,
                    80,
                    112,
                    options.number("bloom_food"),
                    135,
                    summer,
                    300,
                    summer,
                    365,
                    winter),
            80,
            0
        };
        return z -> knots(z, profile);
    }

    private double light(double day) {
        double ice = day < options.number("ice_until_day") ? options.number("ice_light_factor") : 1;
        return options.number("overhead_par") * ice * Math.max(0, Sun.height(lat, day));
    }
}
