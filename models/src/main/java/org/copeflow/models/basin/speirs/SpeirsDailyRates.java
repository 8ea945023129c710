package org.copeflow.models.basin.speirs;

import java.util.Arrays;
import org.copeflow.models.basin.BatchFrame;
import org.copeflow.models.basin.CellKernel;
import org.copeflow.models.basin.simd.LaneMath;

/**
 * One cell's rates on each day of a frame, as [day][lane]. They depend on the forcing and the clocks but not on the
 * animals, so the whole frame's rates are computed before the population is stepped.
 */
abstract class SpeirsDailyRates {
    final BatchFrame batch;
    final SpeirsLanes lanes;
    final int width;
    final int days;

    final float[] ticks; // of the surface clock
    final float[] beforeTicks; // days until the first tick; 1 if there is none
    final float[] betweenTicks; // days between two ticks
    final float[] afterTicks; // days after the last tick

    final float[] mortalityFactor; // gamma times the seasonal factor, for juveniles
    final float[] adultMortalityFactor; // the same for adults
    final float[] warmthMortality; // per day, added in every active stage
    final float[] eggsPerAdult; // beta
    final float[] diapauseSurvival; // exp(-muD')
    final float[] diapauseProgress; // in classes: the diapause clock's ticks, or a chain's fraction
    final float[] emergingFraction;

    final float[] firstDayAt0C; // of the emergence window at the cell's latitude; [lane] only

    final float[] temperature; // T', in degC
    private double latitude = Double.NaN;

    SpeirsDailyRates(BatchFrame batch, SpeirsLanes lanes) {
        this.batch = batch;
        this.lanes = lanes;
        width = batch.width;
        days = batch.frame.days();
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
        emergingFraction = ticks.clone();
        firstDayAt0C = new float[width];
        temperature = ticks.clone();
    }

    /**
     * Advances a cell's clocks through the frame, and fills in T', the ticks and the times between them. A diapause
     * chain has no clock, so {@link #setRates} sets its progress. With daily deaths, single precision suffices for
     * development.
     *
     * @throws InvalidInputException if development is impossibly fast
     */
    abstract void runClocks(int cell);

    /** Fills in the remaining rates. Call it after {@link #runClocks}. */
    final void setRates(int cell) {
        double lat = batch.cells.get(cell).lat();
        for (int lane = 0; lat != latitude && lane < width; lane++) {
            firstDayAt0C[lane] = (float) lanes.members.get(lane).seasonal.firstDayAt0C(lat, batch.frame.yearLength());
        }
        latitude = lat;
        setOtherRates(cell);
    }

    abstract void setOtherRates(int cell);

    /** Returns max(T - T60, 0): how much warmer the surface is than the water below it. */
    final float warmLayer(int day, int cell) {
        float excess = batch.forcing.temperature[day][cell] - batch.forcing.subsurfaceTemperature[day][cell];
        return excess > 0 ? excess : 0;
    }

    /** The temperature factor of development in the first lane, (1 + T' / scale)^exponent. */
    final double developmentWarmth(int day) {
        double base = temperature[day * width] * lanes.perTemperatureScale[0] + 1;
        return LaneMath.exp(LaneMath.log(base) * lanes.developmentExponent[0]);
    }

    /** {@link CellKernel#FASTEST_DEVELOPMENT} in classes a day. */
    final double fastestDevelopment() {
        return CellKernel.FASTEST_DEVELOPMENT * lanes.classes;
    }

    /** Throws if a development rate, in classes a day, is impossible. {@code index} is its place in [day][lane]. */
    final void checkDevelopment(double rate, int index) {
        if (rate > fastestDevelopment()) {
            throw CellKernel.impossibleDevelopment(rate / lanes.classes, temperature[index]);
        }
    }
}
