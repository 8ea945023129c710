package org.copeflow.models.basin;

import java.util.List;
import org.copeflow.models.api.Parameters;

/**
 * The seasonal processes, which are in neither paper: one function for each equation of docs/models/seasonal.md. With
 * the default parameters none of them changes anything. Temperatures are in degC, depths in m and rates per day.
 */
public final class SeasonalRates {
    /** The latitude at which the window opens on emergence_first_day, if the deep water is at 0 degC. */
    static final double REFERENCE_LATITUDE = 45;

    /** The temperature at which the added mortality equals warm_mortality. */
    static final double WARM_REFERENCE = 10;

    private static final int YEAR = 365;

    public final double avoidance; // rho
    public final double warmMortality; // muW
    public final double diapauseMortality; // muD
    public final double logDiapauseMortalityQ10; // ln QD
    public final double bankMortality; // muS
    public final double bankDepthScale; // hS

    public final double emergenceRate; // re
    public final double daysPerDegreeOfWarmth; // eT
    public final float extinctionDensity;
    public final boolean chain; // whether diapause advances by a fraction of each class a day, with no clock
    public final boolean dailyDeaths; // whether deaths and eggs are applied once a day, before its ticks
    final boolean hasWindow; // whether diapausers emerge only in a window of the year
    final List<String> warnings;

    private final double amplitude; // a
    private final double adultAmplitudeShare; // sA
    private final double peakDay; // dpeak
    private final int firstDay; // e0
    private final int lastDay;
    private final int windowDays; // ne
    private final double daysPerDegreeNorth; // elat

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
        warnings = moved && !hasWindow
                ? List.of("The emergence window's days are set, but have no effect without emergence_window = true.")
                : List.of();
    }

    /** The temperature in every surface rate: T' = T - rho max(T - T60, 0). */
    public double experiencedTemperature(double temperature, double subsurfaceTemperature) {
        return temperature - avoidance * Math.max(temperature - subsurfaceTemperature, 0);
    }

    /** The factor on juveniles' background mortality: season = exp(a cos(2 pi (d - dpeak) / 365)). */
    public double season(int dayOfYear) {
        return StrictMath.exp(amplitude * StrictMath.cos(2 * Math.PI * (dayOfYear - peakDay) / YEAR));
    }

    /** The factor on adults' background mortality: season^sA. */
    public double adultSeason(int dayOfYear) {
        return StrictMath.pow(season(dayOfYear), adultAmplitudeShare);
    }

    /** The mortality that warm water adds in every active stage: muW (max(T', 0) / 10)^2. */
    public double warmthMortality(double temperature) {
        double warmth = Math.max(temperature, 0) / WARM_REFERENCE;
        return warmMortality * warmth * warmth;
    }

    /** Whether {@link #mortalityInDiapause} is muD everywhere. */
    public boolean isDiapauseMortalityConstant() {
        return logDiapauseMortalityQ10 == 0 && bankMortality == 0;
    }

    /** Mortality in diapause: muD' = muD QD^(Td/10) + muS exp(-bottom / hS). */
    public double mortalityInDiapause(double deepTemperature, double seaDepth) {
        return diapauseMortality * Math.exp(logDiapauseMortalityQ10 * deepTemperature / 10)
                + bankMortality * Math.exp(-seaDepth / bankDepthScale);
    }

    /** The fraction of each class of a diapause chain that advances in a day: (M - 1) / dur. */
    public static double chainFraction(int classes, double diapauseRate) {
        return (classes - 1) * diapauseRate;
    }

    /** Whether animals that have finished diapause can be kept waiting in its last class. */
    public boolean waitsToEmerge() {
        return hasWindow || chain || emergenceRate < 1;
    }

    /** The first day of the emergence window if the deep water is at 0 degC: e0 + elat (latitude - 45). */
    public double firstDayAt0C(double latitude, int yearLength) {
        return Math.min(firstDay, yearLength + 1) + daysPerDegreeNorth * (latitude - REFERENCE_LATITUDE);
    }

    /**
     * The window's length in days: ne if that is set, or else from the first day to the last, across new year if need
     * be.
     */
    public int windowLength(int yearLength) {
        if (windowDays > 0) {
            return windowDays;
        }
        int days = Math.min(lastDay, yearLength) + 1 - Math.min(firstDay, yearLength + 1);
        return firstDay <= lastDay ? days : days + yearLength;
    }

    /**
     * The fraction of waiting diapausers that emerges today: re times the part of the day that lies in the window,
     * which opens on day e0 + elat (latitude - 45) + eT Td.
     */
    public double emergingFraction(int dayOfYear, int yearLength, double latitude, double deepTemperature) {
        if (!hasWindow) {
            return emergenceRate;
        }
        double sinceFirst = dayOfYear - (firstDayAt0C(latitude, yearLength) + daysPerDegreeOfWarmth * deepTemperature);
        sinceFirst -= yearLength * Math.floor(sinceFirst / yearLength);
        double open = Math.max(windowLength(yearLength) - sinceFirst, 0) + Math.max(sinceFirst - (yearLength - 1), 0);
        return emergenceRate * Math.min(open, 1);
    }
}
