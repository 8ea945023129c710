package org.copeflow.models.basin.speirs;

import static org.copeflow.models.basin.speirs.LaneMath.ROUNDER;
import static org.copeflow.models.basin.speirs.SpeirsVectorMath.DOUBLES;
import static org.copeflow.models.basin.speirs.SpeirsVectorMath.DOUBLE_STEP;
import static org.copeflow.models.basin.speirs.SpeirsVectorMath.at;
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

/** Tuned: the published clocks of a batch, in double precision, with the operations of {@link SpeirsScalarRates}. */
final class SpeirsVectorClocks {
    private static final int WIDTH = LaneBatch.LANES;

    private final SpeirsDailyRates rates;
    private final SpeirsLanes lanes;
    private final double[] clocks;

    // All are [day][lane], and hold whatever is being worked out.
    private final double[] a;
    private final double[] b;
    private final double[] c;
    private final double[] d;

    private final VectorPasses surface;
    private final VectorPasses diapause;

    private int cell;
    private float[] diapauseWarmth = new float[0];

    /** @param rates has the temperatures, and gets the ticks */
    SpeirsVectorClocks(SpeirsDailyRates rates) {
        this.rates = rates;
        lanes = rates.lanes;
        clocks = rates.sweep.clocks;
        a = new double[rates.days * WIDTH];
        b = a.clone();
        c = a.clone();
        d = a.clone();
        VectorPasses warmth = lanes.warmthActsAlike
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

    /** Fills in the progress of diapause, given the factor by which warmth speeds it up. */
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

    /** From T' in a, to 1 + T' / scale. */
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
                    .mul((double) -rates.sweep.forcing.food[i / WIDTH][cell])
                    .intoArray(b, i);
        }
    }

    /** From the factors of warmth in a and of hunger in b, to the rate in a. */
    private void developmentRate() {
        DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
        double fastest = rates.fastestDevelopment();
        boolean tooFast = false;
        for (int i = 0; i < a.length; i += DOUBLE_STEP) {
            DoubleVector rate = at(lanes.coldDevelopment, lane(i)).mul(at(a, i)).mul(one.sub(at(b, i)));
            rate.intoArray(a, i);
            tooFast |= rate.compare(VectorOperators.GT, fastest).anyTrue();
        }
        for (int i = 0; tooFast && i < a.length; i++) {
            rates.checkDevelopment(a[i], i);
        }
    }

    /** From the rate in a, to the ticks in b and the clock at the day's start in c. */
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

    /** From those, to the times after, before and between the ticks in b, c and d. */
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

    /** From the factor of warmth in a, to the ticks in a. */
    private void runDiapauseClock() {
        int own = (2 * cell + 1) * WIDTH;
        for (int i = 0; i < a.length; i += DOUBLE_STEP) {
            DoubleVector moved = at(clocks, own + lane(i))
                    .add(at(lanes.coldDiapausePace, lane(i)).mul(at(a, i)));
            DoubleVector nearest = moved.add(ROUNDER).sub(ROUNDER);
            DoubleVector ticked = nearest.blend(nearest.sub(1.0), moved.lt(nearest));
            ticked.intoArray(a, i);
            moved.sub(ticked).intoArray(clocks, own + lane(i));
        }
    }
}
