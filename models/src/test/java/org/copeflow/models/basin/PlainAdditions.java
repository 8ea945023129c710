package org.copeflow.models.basin;

import java.util.stream.IntStream;
import org.copeflow.models.api.Parameters;

/** The equations of docs/models/seasonal.md, written out again from the page and not through {@link SeasonalRates}. */
record PlainAdditions(Parameters p, boolean wilson) {
    double temperature(double t, double t60) {
        return t - p.number("warm_layer_avoidance") * Math.max(t - t60, 0);
    }

    double season(int day, boolean adult) {
        double amplitude =
                p.number("seasonal_mortality_amplitude") * (adult ? p.number("seasonal_mortality_adult_share") : 1);
        return Math.exp(amplitude * Math.cos(2 * Math.PI * (day - p.number("seasonal_mortality_peak_day")) / 365));
    }

    double warmth(double t) {
        return p.number("warm_mortality") * Math.pow(Math.max(t, 0) / 10, 2);
    }

    double diapauseMortality(double td, double bottom) {
        return p.number("diapause_mortality") * Math.pow(p.number("diapause_mortality_q10"), td / 10)
                + p.number("bank_mortality") * Math.exp(-bottom / p.number("bank_depth_scale"));
    }

    boolean hasWindow() {
        return !wilson || p.isOn("emergence_window");
    }

    boolean waits() {
        return hasWindow() || p.isOn("diapause_chain") || p.number("emergence_rate") < 1;
    }

    /** The overlap of the day with this year's window and those of the years around it. */
    double emerging(int day, double lat, double td) {
        double first = p.number("emergence_first_day")
                + p.number("emergence_latitude_shift") * (lat - 45)
                + p.number("emergence_temperature_shift") * td;
        int length = p.whole("emergence_days") > 0
                ? p.whole("emergence_days")
                : Math.floorMod(p.whole("emergence_last_day") - p.whole("emergence_first_day"), 365) + 1;
        double open = IntStream.rangeClosed(-2, 2)
                .mapToDouble(year ->
                        Math.max(0, Math.min(day + 1, first + 365 * year + length) - Math.max(day, first + 365 * year)))
                .sum();
        return p.number("emergence_rate") * (hasWindow() ? Math.min(open, 1) : 1);
    }
}
