package org.copeflow.models.basin;

import static org.copeflow.models.basin.LaneMath.FLOAT_ROUNDER;
import static org.copeflow.models.basin.LaneMath.ROUNDER;
import static org.copeflow.models.basin.SpeirsVectorMath.DOUBLES;
import static org.copeflow.models.basin.SpeirsVectorMath.DOUBLE_STEP;
import static org.copeflow.models.basin.SpeirsVectorMath.FLOATS;
import static org.copeflow.models.basin.SpeirsVectorMath.STEP;
import static org.copeflow.models.basin.SpeirsVectorMath.at;
import static org.copeflow.models.basin.SpeirsVectorMath.decay;
import static org.copeflow.models.basin.SpeirsVectorMath.exp;
import static org.copeflow.models.basin.SpeirsVectorMath.log;
import static org.copeflow.models.basin.SpeirsVectorMath.narrow;
import static org.copeflow.models.basin.SpeirsVectorMath.widen;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;

/** Tuned: the daily rates of a batch, with the operations of {@link SpeirsScalarDays} in the same order. */
final class SpeirsVectorDays extends SpeirsDays {
    private static final int WIDTH = Batch.LANES;

    // All are [day][lane], and hold whatever is being worked out.
    private final double[] a = new double[days * WIDTH];
    private final double[] b = a.clone();
    private final double[] c = a.clone();
    private final double[] d = a.clone();
    private final float[] x = new float[days * WIDTH];
    private final float[] y = x.clone();

    private int cell;

    private final VectorPasses surfaceClock = new VectorPasses(
            this::prepareDevelopment,
            () -> log(a),
            this::timesDevelopmentExponent,
            () -> exp(a),
            () -> exp(b),
            this::developmentRate,
            () -> narrow(c, temperature),
            this::runSurfaceClock,
            () -> narrow(b, ticks));

    private final VectorPasses spans = new VectorPasses(this::timesBetweenTicks, () -> {
        narrow(b, afterTicks);
        narrow(c, beforeTicks);
        narrow(d, betweenTicks);
    });

    private final VectorPasses diapauseClock = new VectorPasses(
            () -> timesCold(lanes.diapausePaceSlope),
            () -> decay(x),
            () -> widen(x, a),
            this::runDiapauseClock,
            () -> narrow(a, diapauseProgress));

    private final VectorPasses otherRates = new VectorPasses(
            this::relativeTemperature,
            () -> log(x),
            this::timesMortalityExponent,
            () -> decay(x),
            this::mortality,
            this::eggs,
            this::daysSinceOpening,
            this::emergence);

    private final VectorPasses shoals =
            new VectorPasses(() -> timesSeaDepth(lanes.perShoalDepth), () -> decay(y), this::shoalMortality);

    private final VectorPasses diapauseDeaths = new VectorPasses(
            () -> timesCold(lanes.diapauseMortalitySlope),
            () -> decay(x),
            () -> timesSeaDepth(lanes.perBankDepth),
            () -> decay(y),
            this::diapauseMortality,
            () -> decay(diapauseSurvival));

    SpeirsVectorDays(Sweep sweep, SpeirsLanes lanes) {
        super(sweep, lanes);
        // This holds unless it varies.
        for (int i = 0; i < diapauseSurvival.length; i++) {
            diapauseSurvival[i] = LaneMath.decay(lanes.diapauseMortality[lane(i)]);
        }
    }

    @Override
    void runClocks(int cell) {
        this.cell = cell;
        surfaceClock.run();
        if (!lanes.allDieDaily) {
            spans.run();
        }
        diapauseClock.run();
    }

    @Override
    void setOtherRates(int cell) {
        otherRates.run();
        if (lanes.anyShoalMortality) {
            shoals.run();
        }
        if (lanes.diapauseMortalityVaries) {
            diapauseDeaths.run();
        }
    }

    /** The lane of an index in [day][lane]. */
    private static int lane(int index) {
        return index & (WIDTH - 1);
    }

    /** Sets a = 1 + T' / scale, b = -F / Fg and c = T'. */
    private void prepareDevelopment() {
        for (int i = 0; i < a.length; i += DOUBLE_STEP) {
            int day = i / WIDTH;
            DoubleVector t = DoubleVector.broadcast(DOUBLES, (double) sweep.forcing.temperature[day][cell])
                    .sub(at(lanes.avoidance, lane(i)).mul(warmLayer(day, cell)));
            t.mul(at(lanes.perTemperatureScale, lane(i))).add(1.0).intoArray(a, i);
            at(lanes.perFoodScale, lane(i))
                    .mul((double) -sweep.forcing.food[day][cell])
                    .intoArray(b, i);
            t.intoArray(c, i);
        }
    }

    private void timesDevelopmentExponent() {
        for (int i = 0; i < a.length; i += DOUBLE_STEP) {
            at(a, i).mul(at(lanes.developmentExponent, lane(i))).intoArray(a, i);
        }
    }

    /** From the factors of warmth in a and of hunger in b, to the rate in a. */
    private void developmentRate() {
        DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
        double fastest = fastestDevelopment();
        boolean tooFast = false;
        for (int i = 0; i < a.length; i += DOUBLE_STEP) {
            DoubleVector rate = at(lanes.coldDevelopment, lane(i)).mul(at(a, i)).mul(one.sub(at(b, i)));
            rate.intoArray(a, i);
            tooFast |= rate.compare(VectorOperators.GT, fastest).anyTrue();
        }
        for (int i = 0; tooFast && i < a.length; i++) {
            if (a[i] > fastest) {
                throw Kernel.impossibleDevelopment(a[i] / lanes.classes, c[i]);
            }
        }
    }

    /** From the rate in a, to the ticks in b and the clock at the day's start in c. */
    private void runSurfaceClock() {
        for (int lane = 0; lane != WIDTH; lane += DOUBLE_STEP) {
            int own = 2 * cell * WIDTH + lane;
            DoubleVector clock = at(sweep.clocks, own);
            for (int i = lane; i != a.length + lane; i += WIDTH) {
                DoubleVector moved = clock.add(at(a, i));
                DoubleVector nearest = moved.add(ROUNDER).sub(ROUNDER);
                DoubleVector ticked = nearest.blend(nearest.sub(1.0), moved.lt(nearest));
                ticked.intoArray(b, i);
                clock.intoArray(c, i);
                clock = moved.sub(ticked);
            }
            clock.intoArray(sweep.clocks, own);
        }
    }

    /** From those, to the times after, before and between the ticks in b, c and d. */
    private void timesBetweenTicks() {
        DoubleVector one = DoubleVector.broadcast(DOUBLES, 1.0);
        for (int i = 0; i < a.length; i += DOUBLE_STEP) {
            VectorMask<Double> atOnce = at(lanes.dailyDeaths, lane(i)).eq(one);
            DoubleVector rate = at(a, i);
            DoubleVector ticked = at(b, i);
            DoubleVector clock = at(c, i);
            VectorMask<Double> none = ticked.eq(0.0);
            DoubleVector between = one.div(rate).blend(0.0, atOnce);
            clock.add(rate).sub(ticked).mul(between).blend(0.0, none).intoArray(b, i);
            one.sub(clock).mul(between).blend(one, atOnce).blend(one, none).intoArray(c, i);
            between.intoArray(d, i);
        }
    }

    /** Sets x to a slope times minus the deep temperature. */
    private void timesCold(float[] slope) {
        for (int i = 0; i < x.length; i += STEP) {
            at(slope, lane(i))
                    .mul(-sweep.forcing.deepTemperature[i / WIDTH][cell])
                    .intoArray(x, i);
        }
    }

    /** From the factor of warmth in a, to the progress in a. */
    private void runDiapauseClock() {
        int own = (2 * cell + 1) * WIDTH;
        for (int i = 0; i < a.length; i += DOUBLE_STEP) {
            VectorMask<Double> chain = at(lanes.chain, lane(i)).eq(1.0);
            DoubleVector pace = at(lanes.coldDiapausePace, lane(i)).mul(at(a, i));
            if (chain.allTrue()) {
                pace.intoArray(a, i);
                continue;
            }
            DoubleVector clock = at(sweep.clocks, own + lane(i));
            DoubleVector moved = clock.add(pace);
            DoubleVector nearest = moved.add(ROUNDER).sub(ROUNDER);
            DoubleVector ticked = nearest.blend(nearest.sub(1.0), moved.lt(nearest));
            ticked.blend(pace, chain).intoArray(a, i);
            moved.sub(ticked).blend(clock, chain).intoArray(sweep.clocks, own + lane(i));
        }
    }

    /** Sets x = T' / Tc. */
    private void relativeTemperature() {
        for (int i = 0; i < x.length; i += STEP) {
            at(temperature, i).mul(at(lanes.perReferenceTemperature, lane(i))).intoArray(x, i);
        }
    }

    private void timesMortalityExponent() {
        for (int i = 0; i < x.length; i += STEP) {
            at(x, i).mul(at(lanes.mortalityExponent, lane(i))).neg().intoArray(x, i);
        }
    }

    /** From (T' / Tc)^z in x. */
    private void mortality() {
        FloatVector one = FloatVector.broadcast(FLOATS, 1f);
        for (int i = 0; i < x.length; i += STEP) {
            FloatVector t = at(temperature, i);
            VectorMask<Float> freezing = t.compare(VectorOperators.LE, 0f);
            FloatVector cold = at(lanes.coldFraction, lane(i));
            FloatVector gamma = one.sub(cold)
                    .mul(at(x, i).blend(at(lanes.powerOfZero, lane(i)), freezing))
                    .add(cold);
            gamma.mul(at(lanes.season, i)).intoArray(mortalityFactor, i);
            gamma.mul(at(lanes.adultSeason, i)).intoArray(adultMortalityFactor, i);
            at(lanes.warmMortality, lane(i)).mul(t).mul(t).blend(0f, freezing).intoArray(warmthMortality, i);
        }
    }

    private void eggs() {
        for (int i = 0; i < x.length; i += STEP) {
            FloatVector food = FloatVector.broadcast(FLOATS, sweep.forcing.food[i / WIDTH][cell]);
            FloatVector saturated =
                    at(lanes.eggSlope, lane(i)).mul(at(temperature, i)).add(at(lanes.eggIntercept, lane(i)));
            saturated
                    .blend(0f, saturated.lt(0f))
                    .mul(food.div(at(lanes.halfSaturation, lane(i)).add(food)))
                    .intoArray(eggsPerAdult, i);
        }
    }

    /** From the factor of shoals in y. */
    private void shoalMortality() {
        for (int i = 0; i < y.length; i += STEP) {
            at(lanes.shoalMortality, lane(i))
                    .mul(at(y, i))
                    .add(at(warmthMortality, i))
                    .intoArray(warmthAndShoalMortality, i);
        }
    }

    /** Sets y = bottom / a depth scale. */
    private void timesSeaDepth(float[] perScale) {
        for (int i = 0; i < y.length; i += STEP) {
            at(perScale, lane(i)).mul(sweep.forcing.seaDepth(i / WIDTH, cell)).intoArray(y, i);
        }
    }

    /** From the factors of warmth in x and of banks in y, to the mortality, in the place of the survival. */
    private void diapauseMortality() {
        for (int i = 0; i < x.length; i += STEP) {
            at(lanes.diapauseMortality, lane(i))
                    .mul(at(x, i))
                    .add(at(lanes.bankMortality, lane(i)).mul(at(y, i)))
                    .intoArray(diapauseSurvival, i);
        }
    }

    /** Since the emergence window last opened; into x. */
    private void daysSinceOpening() {
        float year = sweep.frame.yearLength();
        for (int i = 0; i < x.length; i += STEP) {
            int day = i / WIDTH;
            FloatVector first = at(lanes.emergenceShift, lane(i))
                    .mul(sweep.forcing.deepTemperature[day][cell])
                    .add(at(coldFirstDay, lane(i)));
            FloatVector elapsed = FloatVector.broadcast(FLOATS, (float) (sweep.frame.dayOfYear() + day))
                    .sub(first);
            FloatVector years = elapsed.div(year);
            FloatVector nearest = years.add(FLOAT_ROUNDER).sub(FLOAT_ROUNDER);
            elapsed.sub(nearest.blend(nearest.sub(1f), years.lt(nearest)).mul(year))
                    .intoArray(x, i);
        }
    }

    /** From those days in x. */
    private void emergence() {
        float year = sweep.frame.yearLength();
        for (int i = 0; i < x.length; i += STEP) {
            FloatVector since = at(x, i);
            FloatVector left = at(lanes.windowLength, lane(i)).sub(since);
            FloatVector opening = since.sub(year - 1);
            FloatVector open = left.blend(0f, left.lt(0f)).add(opening.blend(0f, opening.lt(0f)));
            at(lanes.emergenceRate, lane(i))
                    .mul(open.blend(1f, open.compare(VectorOperators.GT, 1f)))
                    .intoArray(emergingShare, i);
        }
    }
}
