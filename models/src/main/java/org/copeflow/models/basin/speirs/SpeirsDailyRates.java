package org.copeflow.models.basin.speirs;

import java.util.Arrays;
import org.copeflow.models.basin.BatchFrame;
import org.copeflow.models.basin.CellKernel;

/**
 * One cell's rates on each day of a sweep, as [day][lane]. They depend on the forcing and the clocks, and not on the
 * animals, so a whole frame's are worked out before any animal is touched.
 */
abstract class SpeirsDailyRates {
    final BatchFrame sweep;
    final SpeirsLanes lanes;
    final int width;
    final int days;

    /** How often the surface clock ticks. */
    final float[] ticks;
    /** In days: until the first tick (the whole day if there is none), between two, and after the last. */
    final float[] beforeTicks;

    final float[] betweenTicks;
    final float[] afterTicks;

    /** gamma times the season, for developers and for adults. */
    final float[] mortalityFactor;

    final float[] adultMortalityFactor;
    /** What is added to the mortality of every active stage. */
    final float[] warmthMortality;

    final float[] eggsPerAdult;
    final float[] diapauseSurvival;
    /** In classes: the diapause clock's ticks, or a chain's share. */
    final float[] diapauseProgress;

    final float[] emergingShare;

    /** By lane, for the cell's latitude. */
    final float[] coldFirstDay;

    /** T', in degC. */
    final float[] temperature;

    private double latitude = Double.NaN;

    SpeirsDailyRates(BatchFrame sweep, SpeirsLanes lanes) {
        this.sweep = sweep;
        this.lanes = lanes;
        width = sweep.width;
        days = sweep.frame.days();
        ticks = new float[days * width];
        beforeTicks = ticks.clone();
        betweenTicks = ticks.clone();
        afterTicks = ticks.clone();
        Arrays.fill(beforeTicks, 1);
        mortalityFactor = ticks.clone();
        adultMortalityFactor = ticks.clone();
        warmthMortality = ticks.clone();

        eggsPerAdult = ticks.clone();
        diapauseSurvival = ticks.clone();
        diapauseProgress = ticks.clone();
        emergingShare = ticks.clone();
        coldFirstDay = new float[width];
        temperature = ticks.clone();
    }

    /**
     * Runs a cell's clocks through the days, and fills in T', the ticks and the times between them. A chain has no clock,
     * so its progress is left to {@link #setRates}. With daily deaths, single precision is enough for development.
     *
     * @throws InvalidInputException if development is impossibly fast
     */
    abstract void runClocks(int cell);

    /** After {@link #runClocks}: fills in the rest. */
    final void setRates(int cell) {
        double lat = sweep.cells.get(cell).lat();
        for (int lane = 0; lat != latitude && lane < width; lane++) {
            coldFirstDay[lane] = (float) lanes.members.get(lane).seasonal.coldFirstDay(lat, sweep.frame.yearLength());
        }
        latitude = lat;
        setOtherRates(cell);
    }

    abstract void setOtherRates(int cell);

    /** How much warmer the surface is than the water below it, or 0. */
    final float warmLayer(int day, int cell) {
        float excess = sweep.forcing.temperature[day][cell] - sweep.forcing.subsurfaceTemperature[day][cell];
        return excess > 0 ? excess : 0;
    }

    /** The first lane's factor of warmth in development, (1 + T' / scale)^exponent. */
    final double developmentWarmth(int day) {
        double base = temperature[day * width] * lanes.perTemperatureScale[0] + 1;
        return LaneMath.exp(LaneMath.log(base) * lanes.developmentExponent[0]);
    }

    /** In classes a day. */
    final double fastestDevelopment() {
        return CellKernel.FASTEST_DEVELOPMENT * lanes.classes;
    }

    /** Refuses an impossible rate, in classes a day, at an index in [day][lane]. */
    final void checkDevelopment(double rate, int index) {
        if (rate > fastestDevelopment()) {
            throw CellKernel.impossibleDevelopment(rate / lanes.classes, temperature[index]);
        }
    }
}
