package org.copeflow.producer.papers;

import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import org.copeflow.models.common.LightUnits;
import org.copeflow.producer.papers.PaperYears.Options;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.series.Sun;
import org.copeflow.producer.settings.FieldRole;

/** Bandara's idealised high-latitude year, with optional six-hourly noise and an optional yearly anomaly u. */
record BandaraYear(Options options, double lat) {
    static final Map<String, Object> DEFAULTS = Map.ofEntries(
            Map.entry("noise", false),
            Map.entry("interannual", false),
            Map.entry("seed", 1.0),
            Map.entry("noise_range", 0.25),
            Map.entry("least_light_factor", 0.1),
            Map.entry("peak_temperature", 12.0),
            Map.entry("peak_temperature_day", 215.0),
            Map.entry("temperature_width", 50.0),
            Map.entry("temperature_per_anomaly", 3.0),
            Map.entry("temperature_gradient", 0.05),
            Map.entry("peak_food", 180.0),
            Map.entry("food_per_anomaly", 45.0),
            Map.entry("season_start", 60.0),
            Map.entry("season_peak", 115.0),
            Map.entry("season_end", 290.0),
            Map.entry("days_per_anomaly", 37.5),
            Map.entry("summer_mixed_layer", 5.0),
            Map.entry("winter_mixed_layer", 250.0),
            Map.entry("peak_light", 1000.0));

    private static final int PER_DAY = 4;

    private static final double MIDSUMMER_NOON = 171.5;
    private static final double FOOD_DEPTH = 250;
    private static final double MIXING_DAYS = 30;

    Map<FieldRole, FieldSource> sources(FormulaSource.Span span) {
        return FormulaSource.byRole(
                span.profile(FieldRole.TEMPERATURE, PER_DAY, this::temperature),
                span.profile(FieldRole.FOOD, PER_DAY, this::food),
                span.scalar(FieldRole.PAR, PER_DAY, this::light),
                span.scalar(FieldRole.MIXED_LAYER_DEPTH, PER_DAY, (year, day) -> mixedLayer(anomaly(year), day)),
                span.scalar(FieldRole.YEAR_ANOMALY, PER_DAY, (year, day) -> anomaly(year)));
    }

    /** A random number in [0, 1) that depends only on the seed, the stream and the time. */
    private double draw(int stream, int year, double day) {
        long key = new SplittableRandom(4 * Math.round(options.number("seed")) + stream).nextLong();
        return new SplittableRandom(key + Math.round((365.0 * year + day) * PER_DAY)).nextDouble();
    }

    private double anomaly(int year) {
        return options.isOn("interannual") && year > 0 ? 2 * draw(0, year, 0) - 1 : 0;
    }

    private double noise(int stream, int year, double day) {
        return options.isOn("noise") ? 1 + options.number("noise_range") * (2 * draw(stream, year, day) - 1) : 1;
    }

    private double seasonStart(double u) {
        return options.number("season_start") - options.number("days_per_anomaly") * u;
    }

    private double seasonEnd(double u) {
        return options.number("season_end") + options.number("days_per_anomaly") * u;
    }

    private double mixedLayer(double u, double day) {
        double outside = Math.max(0, Math.max(seasonStart(u) - day, day - seasonEnd(u)));
        double summer = options.number("summer_mixed_layer");
        return summer + (options.number("winter_mixed_layer") - summer) * Math.min(1, outside / MIXING_DAYS);
    }

    private DoubleUnaryOperator temperature(int year, double day) {
        double u = anomaly(year);
        double width =
                options.number("temperature_width") * (seasonEnd(u) - seasonStart(u)) / (seasonEnd(0) - seasonStart(0));
        DoubleUnaryOperator bell =
                d -> Math.exp(-Math.pow((d - options.number("peak_temperature_day")) / width, 2) / 2);
        double peak = options.number("peak_temperature") + options.number("temperature_per_anomaly") * u;
        double surface = peak * (bell.applyAsDouble(day) - bell.applyAsDouble(0)) / (1 - bell.applyAsDouble(0));
        double h = mixedLayer(u, day);
        double gradient = options.number("temperature_gradient");
        double noise = noise(1, year, day);
        return z -> noise * Math.max(0, surface - gradient * Math.max(0, z - h));
    }

    private DoubleUnaryOperator food(int year, double day) {
        double u = anomaly(year);
        double length = seasonEnd(u) - seasonStart(u);
        double x = (day - seasonStart(u)) / length;
        double xp = (options.number("season_peak") - options.number("season_start")) / length;
        double peak = options.number("peak_food") + options.number("food_per_anomaly") * u;
        double surface =
                x <= 0 || x >= 1 ? 0 : noise(2, year, day) * peak * x / xp * Math.pow((1 - x) / (1 - xp), 1 / xp - 1);
        return z -> {
            double left = Math.min(1, 1 - (z - 1) / (FOOD_DEPTH - 1));
            return left > 0 ? surface * left * left : 0;
        };
    }

    private double light(int year, double day) {
        double least = options.number("least_light_factor");
        double clouds = options.isOn("noise") ? least + (1 - least) * draw(3, year, day) : 1;
        return clouds
                * options.number("peak_light")
                / LightUnits.PHOTON_UMOL_PER_JOULE
                * irradiance(day)
                / irradiance(MIDSUMMER_NOON);
    }

    private double irradiance(double day) {
        double height = Sun.sinElevation(lat, day);
        return height <= 0
                ? 0
                : Math.pow(height, 1.179) * Math.exp(-0.0019 * Math.toDegrees(Math.asin(Math.min(1, height))));
    }
}
