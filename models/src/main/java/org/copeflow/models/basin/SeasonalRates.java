package org.copeflow.models.basin;

import java.util.List;
import org.copeflow.models.api.Parameters;

/**
 * The seasonal processes, which are in neither paper: one function for each equation of docs/models/seasonal.md. With the
 * default parameters none of them changes anything. Temperatures are in degC, depths in m and rates per day.
 */
public final class SeasonalRates {
    /** Where emergence starts on emergence_first_day, in water at 0 degC. */
    static final double REFERENCE_LATITUDE = 45;

    /** The temperature at which warm_mortality holds. */
    static final double WARM = 10;

    private static final int YEAR = 365;

    public final double avoidance;
    public final double warmMortality;
    public final double diapauseMortality;
    public final double logDiapauseMortalityQ10;
    public final double bankMortality;
    public final double bankDepthScale;

    public final double emergenceRate;
    public final double daysPerDegreeOfWarmth;
    public final float extinctionDensity;
    public final boolean chain;
    public final boolean dailyDeaths;
    final boolean hasWindow;

    private final double amplitude;
    private final double adultAmplitudeShare;
    private final double peakDay;
    private final int firstDay;
    private final int lastDay;
    private final int windowDays;
    private final double daysPerDegreeNorth;
    private final List<String> unused;

    /** @param hasWindow whether diapausers emerge only in a window of the year */
    public SeasonalRates(Parameters p, boolean hasWindow) {
        this.hasWindow = hasWindow;
        avoidance = p.number("warm_layer_avoidance");
        warmMortality = p.number("warm_mortality");
        amplitude = p.number("seasonal_mortality_amplitude");
        adultAmplitudeShare = p.number("seasonal_mortality_adult_share");
        peakDay = p.number("seasonal_mortality_peak_day");
        diapauseMortality = p.number("diapause_mortality");
        logDiapauseMortalityQ10 = Math.log(p.number("diapause_mortality_q10"));
        bankMortality = p.number("bank_mortality");
        bankDepthScale = p.number("bank_depth_scale");

        chain = p.isOn("diapause_chain");
        dailyDeaths = p.isOn("daily_deaths");
        extinctionDensity = (float) p.number("extinction_density");
        firstDay = p.whole("emergence_first_day");
        lastDay = p.whole("emergence_last_day");
        windowDays = p.whole("emergence_days");
        daysPerDegreeNorth = p.number("emergence_latitude_shift");
        daysPerDegreeOfWarmth = p.number("emergence_temperature_shift");
        emergenceRate = p.number("emergence_rate");
        boolean moved = firstDay != SharedParameters.FIRST_EMERGENCE_DAY
                || lastDay != SharedParameters.LAST_EMERGENCE_DAY
                || windowDays != 0
                || daysPerDegreeNorth != 0
                || daysPerDegreeOfWarmth != 0;
        unused = moved && !hasWindow
                ? List.of("The emergence window's days are set, but have no effect without emergence_window = true.")
                : List.of();
    }

    List<String> warnings() {
        return unused;
    }

    /** T' = T - rho max(T - T60, 0), which replaces T in every surface rate */
    public double experiencedTemperature(double temperature, double subsurfaceTemperature) {
        return temperature - avoidance * Math.max(temperature - subsurfaceTemperature, 0);
    }

    /** season = exp(a cos(2 pi (d - dpeak) / 365)), which multiplies the background mortality of developers */
    public double season(int dayOfYear) {
        return StrictMath.exp(amplitude * StrictMath.cos(2 * Math.PI * (dayOfYear - peakDay) / YEAR));
    }

    /** season^sA, which multiplies that of adults */
    public double adultSeason(int dayOfYear) {
        return StrictMath.pow(season(dayOfYear), adultAmplitudeShare);
    }

    /** muW (max(T', 0) / 10)^2, which is added to the mortality of every active stage */
    public double warmthMortality(double temperature) {
        double warmth = Math.max(temperature, 0) / WARM;
        return warmMortality * warmth * warmth;
    }

    /** Whether {@link #mortalityInDiapause} is muD everywhere. */
    public boolean isDiapauseMortalityConstant() {
        return logDiapauseMortalityQ10 == 0 && bankMortality == 0;
    }

    /** muD' = muD QD^(Td/10) + muS exp(-bottom / hS) */
    public double mortalityInDiapause(double deepTemperature, double seaDepth) {
        return diapauseMortality * Math.exp(logDiapauseMortalityQ10 * deepTemperature / 10)
                + bankMortality * Math.exp(-seaDepth / bankDepthScale);
    }

    /** (M - 1) / dur: the share of each class of a chain that moves on in a day */
    public static double chainShare(int classes, double diapauseRate) {
        return (classes - 1) * diapauseRate;
    }

    /** Whether animals that have finished diapause can be kept waiting in its last class. */
    public boolean waitsToEmerge() {
        return hasWindow || chain || emergenceRate < 1;
    }

    /** e0 + elat (latitude - 45): the window's first day, where the overwintering water is at 0 degC */
    public double coldFirstDay(double latitude, int yearLength) {
        return Math.min(firstDay, yearLength + 1) + daysPerDegreeNorth * (latitude - REFERENCE_LATITUDE);
    }

    /** ne, or else the days from the first to the last, which may span new year */
    public int windowLength(int yearLength) {
        if (windowDays > 0) {
            return windowDays;
        }
        int days = Math.min(lastDay, yearLength) + 1 - Math.min(firstDay, yearLength + 1);
        return firstDay <= lastDay ? days : days + yearLength;
    }

    /** re times the part of the day that lies in the window, which opens on day e0 + elat (latitude - 45) + eT Td */
    public double emergingShare(int dayOfYear, int yearLength, double latitude, double deepTemperature) {
        if (!hasWindow) {
            return emergenceRate;
        }
        double sinceFirst = dayOfYear - (coldFirstDay(latitude, yearLength) + daysPerDegreeOfWarmth * deepTemperature);
        sinceFirst -= yearLength * Math.floor(sinceFirst / yearLength);
        double open = Math.max(windowLength(yearLength) - sinceFirst, 0) + Math.max(sinceFirst - (yearLength - 1), 0);
        return emergenceRate * Math.min(open, 1);
    }
}
