package org.copeflow.models.basin.speirs;

import static org.copeflow.models.basin.simd.DoubleLanes.DOUBLES;
import static org.copeflow.models.basin.simd.DoubleLanes.DOUBLE_STEP;
import static org.copeflow.models.basin.simd.DoubleLanes.at;
import static org.copeflow.models.basin.simd.FloatLanes.at;
import static org.copeflow.models.basin.simd.LaneMath.ROUNDER;
import static org.copeflow.models.basin.speirs.SpeirsVectorMath.exp;
import static org.copeflow.models.basin.speirs.SpeirsVectorMath.lane;
import static org.copeflow.models.basin.speirs.SpeirsVectorMath.log;
import static org.copeflow.models.basin.speirs.SpeirsVectorMath.narrow;
import static org.copeflow.models.basin.speirs.SpeirsVectorMath.widen;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import org.copeflow.models.basin.LaneBatch;
import org.copeflow.models.basin.simd.VectorPasses;

/** The SIMD version of the double-precision clocks in {@link SpeirsScalarRates}, with the same operations. */
final class SpeirsVectorClocks {
    private static final int WIDTH = LaneBatch.LANES;

    private final SpeirsDailyRates rates;
    private final SpeirsLanes lanes;
    private final double[] clocks;

    // Scratch arrays, all [day][lane]. Each pass says what it reads and writes.
    private final double[] a;
    private final double[] b;
    private final double[] c;
    private final double[] d;

    private final VectorPasses surface;
    private final VectorPasses diapause;

    private int cell;
    private float[] diapauseWarmth = new float[0];

    /** Reads the temperatures from {@code rates}, and writes the ticks to it. */
    SpeirsVectorClocks(SpeirsDailyRates rates) {
        this.rates = rates;
        lanes = rates.lanes;
        clocks = rates.batch.clocks;
        a = new double[rates.days * WIDTH];
        b = a.clone();
        c = a.clone();
        d = a.clone();
        VectorPasses warmth = lanes.sameTemperatureResponse
                ? new VectorPasses(this::sharedWarmth)
                : new VectorPasses(
                        () -> widen(rates.temperature, a),
                        this::scaleTemperature,
                        () -> log(a),
                        this::timesExponent,
                        () -> exp(a));
        surface = warmth.then(
                this::scaleFood,
                () -> exp(b),
                this::developmentRate,
                this::runSurfaceClock,
                () -> narrow(b, rates.ticks),
                this::timesBetweenTicks,
                () -> {
                    narrow(b, rates.afterTicks);
                    narrow(c, rates.beforeTicks);
                    narrow(d, rates.betweenTicks);
                });
        diapause = new VectorPasses(
                () -> widen(diapauseWarmth, a), this::runDiapauseClock, () -> narrow(a, rates.diapauseProgress));
    }

    /** Fills in the ticks, and the times before, between and after them. */
    void runSurface(int cell) {
        this.cell = cell;
        surface.run();
    }

    /** Fills in the progress of diapause, given its temperature factor. */
    void runDiapause(int cell, float[] warmth) {
        this.cell = cell;
        diapauseWarmth = warmth;
        diapause.run();
    }

    private void sharedWarmth() {
        for (int day = 0; day < rates.days; day++) {
            Arrays.fill(a, day * WIDTH, (day + 1) * WIDTH, rates.developmentWarmth(day));
        }
    }

    /** Replaces T' in a with 1 + T' / scale. */
    private void scaleTemperature() {
        for (int i = 0; i < a.length; i += DOUBLE_STEP) {
            at(a, i).mul(at(lanes.perTemperatureScale, lane(i))).add(1.0).intoArray(a, i);
        }
    }

    private void timesExponent() {
        for (int i = 0; i < a.length; i += DOUBLE_STEP) {
            at(a, i).mul(at(lanes.developmentExponent, lane(i))).intoArray(a, i);
        }
    }

    /** Sets b = -F / Fg. */
    private void scaleFood() {
        for (int i = 0; i < b.length; i += DOUBLE_STEP) {
            at(lanes.perFoodScale, lane(i))
                    .mul((double) -rates.batch.forcing.food[i / WIDTH][cell])
                    .intoArray(b, i);
        }
    }

    /** Reads the temperature factor from a and exp(-F / Fg) from b; writes the development rate to a. */
    private void developmentRate() {
        DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
        double fastest = rates.fastestDevelopment();
        boolean tooFast = false;
        for (int i = 0; i < a.length; i += DOUBLE_STEP) {
            DoubleVector rate = at(lanes.developmentAt0C, lane(i)).mul(at(a, i)).mul(one.sub(at(b, i)));
            rate.intoArray(a, i);
            tooFast |= rate.compare(VectorOperators.GT, fastest).anyTrue();
        }
        for (int i = 0; tooFast && i < a.length; i++) {
            rates.checkDevelopment(a[i], i);
        }
    }

    /** Reads the rate from a; writes the ticks to b, and the clock at the start of each day to c. */
    private void runSurfaceClock() {
        for (int lane = 0; lane != WIDTH; lane += DOUBLE_STEP) {
            int own = 2 * cell * WIDTH + lane;
            DoubleVector clock = at(clocks, own);
            for (int i = lane; i != a.length + lane; i += WIDTH) {
                DoubleVector moved = clock.add(at(a, i));
                DoubleVector nearest = moved.add(ROUNDER).sub(ROUNDER);
                DoubleVector ticked = nearest.blend(nearest.sub(1.0), moved.lt(nearest));
                ticked.intoArray(b, i);
                clock.intoArray(c, i);
                clock = moved.sub(ticked);
            }
            clock.intoArray(clocks, own);
        }
    }

    /** Reads rate, ticks and clock from a, b and c; writes the times after, before and between ticks to b, c and d. */
    private void timesBetweenTicks() {
        DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
        for (int i = 0; i < a.length; i += DOUBLE_STEP) {
            DoubleVector rate = at(a, i);
            DoubleVector ticked = at(b, i);
            DoubleVector clock = at(c, i);
            VectorMask<Double> none = ticked.eq(0.0);
            DoubleVector between = one.div(rate);
            clock.add(rate).sub(ticked).mul(between).blend(0.0, none).intoArray(b, i);
            one.sub(clock).mul(between).blend(one, none).intoArray(c, i);
            between.intoArray(d, i);
        }
    }

    /** Replaces the temperature factor in a with the diapause clock's ticks. */
    private void runDiapauseClock() {
        int own = (2 * cell + 1) * WIDTH;
        for (int i = 0; i < a.length; i += DOUBLE_STEP) {
            DoubleVector moved = at(clocks, own + lane(i))
                    .add(at(lanes.diapausePaceAt0C, lane(i)).mul(at(a, i)));
            DoubleVector nearest = moved.add(ROUNDER).sub(ROUNDER);
            DoubleVector ticked = nearest.blend(nearest.sub(1.0), moved.lt(nearest));
            ticked.intoArray(a, i);
            moved.sub(ticked).intoArray(clocks, own + lane(i));
        }
    }
}
