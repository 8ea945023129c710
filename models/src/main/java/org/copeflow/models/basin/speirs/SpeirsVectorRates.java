package org.copeflow.models.basin.speirs;

import static org.copeflow.models.basin.speirs.LaneMath.FLOAT_ROUNDER;
import static org.copeflow.models.basin.speirs.SpeirsVectorMath.FLOATS;
import static org.copeflow.models.basin.speirs.SpeirsVectorMath.STEP;
import static org.copeflow.models.basin.speirs.SpeirsVectorMath.at;
import static org.copeflow.models.basin.speirs.SpeirsVectorMath.decay;
import static org.copeflow.models.basin.speirs.SpeirsVectorMath.lane;
import static org.copeflow.models.basin.speirs.SpeirsVectorMath.log;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import org.copeflow.models.basin.BatchFrame;
import org.copeflow.models.basin.LaneBatch;

/** Tuned: the daily rates of a batch, with the operations of {@link SpeirsScalarRates} in the same order. */
final class SpeirsVectorRates extends SpeirsDailyRates {
    private static final int WIDTH = LaneBatch.LANES;

    private static final float[] ONES =
            SpeirsLanes.floats(DoubleStream.generate(() -> 1).limit(WIDTH).toArray());

    // [day][lane]: the forcing, which is the same in every lane.
    private final float[] food = new float[days * WIDTH];
    private final float[] minusDeepTemperature = food.clone();

    // [day][lane]: whatever is being worked out.
    private final float[] x = food.clone();
    private final float[] y = food.clone();

    // [lane]: the sea's depth, and the share of bank_mortality that it leaves.
    private final float[] seaDepth = new float[WIDTH];
    private final float[] bankFactor = seaDepth.clone();

    // [lane]: the surface clock, and the parameters of development, for members with daily deaths.
    private final float[] clock = new float[WIDTH];
    private final float[] coldDevelopment = SpeirsLanes.floats(lanes.coldDevelopment);
    private final float[] perTemperatureScale = SpeirsLanes.floats(lanes.perTemperatureScale);
    private final float[] negativeDevelopmentExponent = SpeirsLanes.floats(
            Arrays.stream(lanes.developmentExponent).map(z -> -z).toArray());
    private final float[] perFoodScale = SpeirsLanes.floats(lanes.perFoodScale);

    private final float[] coldChainShare = SpeirsLanes.floats(lanes.coldDiapausePace);
    private final SpeirsVectorClocks exactClocks = new SpeirsVectorClocks(this);

    private int cell;

    private final VectorPasses forcing = new VectorPasses(this::spreadForcing);

    private final VectorPasses dailyClock = new VectorPasses(
            () -> log(temperature, perTemperatureScale, 1, x),
            () -> decay(x, negativeDevelopmentExponent, x),
            () -> decay(food, perFoodScale, y),
            this::runDailyClock);

    private final VectorPasses diapauseWarmth =
            new VectorPasses(() -> decay(minusDeepTemperature, lanes.diapausePaceSlope, x));
    private final VectorPasses chain = diapauseWarmth.then(this::chainShare);

    private final VectorPasses otherRates = new VectorPasses(
            () -> log(temperature, lanes.perReferenceTemperature, 0, x),
            () -> decay(x, lanes.negativeMortalityExponent, x),
            this::mortality,
            this::eggs,
            this::daysSinceOpening,
            this::emergence);

    private final VectorPasses diapauseDeaths = new VectorPasses(
            () -> decay(minusDeepTemperature, lanes.diapauseMortalitySlope, x),
            this::diapauseMortality,
            () -> decay(x, ONES, diapauseSurvival));

    private final VectorPasses banks = new VectorPasses(() -> decay(seaDepth, lanes.perBankDepth, bankFactor));

    SpeirsVectorRates(BatchFrame sweep, SpeirsLanes lanes) {
        super(sweep, lanes);
        // This holds unless it varies.
        for (int i = 0; i < diapauseSurvival.length; i++) {
            diapauseSurvival[i] = LaneMath.decay(lanes.diapauseMortality[lane(i)]);
        }
    }

    @Override
    void runClocks(int cell) {
        this.cell = cell;
        forcing.run();
        if (lanes.dailyDeaths) {
            for (int lane = 0; lane < WIDTH; lane++) {
                clock[lane] = (float) sweep.clocks[2 * cell * WIDTH + lane];
            }
            dailyClock.run();
            for (int lane = 0; lane < WIDTH; lane++) {
                sweep.clocks[2 * cell * WIDTH + lane] = clock[lane];
            }
        } else {
            exactClocks.runSurface(cell);
        }
        if (!lanes.chain) {
            diapauseWarmth.run();
            exactClocks.runDiapause(cell, x);
        }
    }

    @Override
    void setOtherRates(int cell) {
        otherRates.run();
        if (lanes.chain) {
            chain.run();
        }
        if (lanes.diapauseMortalityVaries) {
            diapauseDeaths.run();
        }
    }

    /** Sets T', and copies the food and the deep temperature to every lane. */
    private void spreadForcing() {
        for (int day = 0; day != days; day++) {
            FloatVector surface = FloatVector.broadcast(FLOATS, sweep.forcing.temperature[day][cell]);
            FloatVector warmLayer = FloatVector.broadcast(FLOATS, warmLayer(day, cell));
            FloatVector eaten = FloatVector.broadcast(FLOATS, sweep.forcing.food[day][cell]);
            FloatVector cold = FloatVector.broadcast(FLOATS, -sweep.forcing.deepTemperature[day][cell]);
            for (int lane = 0; lane != WIDTH; lane += STEP) {
                surface.sub(at(lanes.avoidance, lane).mul(warmLayer)).intoArray(temperature, day * WIDTH + lane);
                eaten.intoArray(food, day * WIDTH + lane);
                cold.intoArray(minusDeepTemperature, day * WIDTH + lane);
            }
        }
    }

    /** From the factors of warmth in x and of hunger in y. */
    private void runDailyClock() {
        FloatVector one = FloatVector.broadcast(FLOATS, 1f);
        float fastest = (float) fastestDevelopment();
        boolean tooFast = false;
        for (int i = 0; i != x.length; i += STEP) {
            FloatVector rate = at(coldDevelopment, lane(i)).mul(at(x, i)).mul(one.sub(at(y, i)));
            rate.intoArray(x, i);
            tooFast |= rate.compare(VectorOperators.GT, fastest).anyTrue();
            FloatVector moved = at(clock, lane(i)).add(rate);
            FloatVector nearest = moved.add(FLOAT_ROUNDER).sub(FLOAT_ROUNDER);
            FloatVector ticked = nearest.blend(nearest.sub(one), moved.lt(nearest));
            ticked.intoArray(ticks, i);
            moved.sub(ticked).intoArray(clock, lane(i));
        }
        for (int i = 0; tooFast && i < x.length; i++) {
            checkDevelopment(x[i], i);
        }
    }

    /** From the factor of warmth in x. */
    private void chainShare() {
        for (int i = 0; i != x.length; i += STEP) {
            at(coldChainShare, lane(i)).mul(at(x, i)).intoArray(diapauseProgress, i);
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
            FloatVector eaten = at(food, i);
            FloatVector saturated =
                    at(lanes.eggSlope, lane(i)).mul(at(temperature, i)).add(at(lanes.eggIntercept, lane(i)));
            saturated
                    .blend(0f, saturated.lt(0f))
                    .mul(eaten.div(at(lanes.halfSaturation, lane(i)).add(eaten)))
                    .intoArray(eggsPerAdult, i);
        }
    }

    /** From the factor of warmth in x, to the mortality in x. The sea's depth may change, but seldom does. */
    private void diapauseMortality() {
        for (int day = 0; day != days; day++) {
            float depth = sweep.forcing.seaDepth(day, cell);
            if (day == 0 || depth != seaDepth[0]) {
                Arrays.fill(seaDepth, depth);
                banks.run();
            }
            for (int lane = 0; lane != WIDTH; lane += STEP) {
                at(lanes.diapauseMortality, lane)
                        .mul(at(x, day * WIDTH + lane))
                        .add(at(lanes.bankMortality, lane).mul(at(bankFactor, lane)))
                        .intoArray(x, day * WIDTH + lane);
            }
        }
    }

    /** Since the emergence window last opened; into x. */
    private void daysSinceOpening() {
        float year = sweep.frame.yearLength();
        for (int i = 0; i < x.length; i += STEP) {
            int day = i / WIDTH;
            FloatVector first = at(coldFirstDay, lane(i))
                    .sub(at(lanes.emergenceShift, lane(i)).mul(at(minusDeepTemperature, i)));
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
