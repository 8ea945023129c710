package org.copeflow.models.basin.speirs;

import static org.copeflow.models.basin.simd.FloatLanes.FLOATS;
import static org.copeflow.models.basin.simd.FloatLanes.STEP;
import static org.copeflow.models.basin.simd.FloatLanes.at;
import static org.copeflow.models.basin.simd.LaneMath.FLOAT_ROUNDER;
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
import org.copeflow.models.basin.simd.LaneMath;
import org.copeflow.models.basin.simd.VectorPasses;

/** The SIMD version of {@link SpeirsScalarRates}: a batch's daily rates, with the same operations in the same order. */
final class SpeirsVectorRates extends SpeirsDailyRates {
    private static final int WIDTH = LaneBatch.LANES;

    private static final float[] ONES =
            SpeirsLanes.floats(DoubleStream.generate(() -> 1).limit(WIDTH).toArray());

    // [day][lane]: the forcing, which is the same in every lane.
    private final float[] food = new float[days * WIDTH];
    private final float[] minusDeepTemperature = food.clone();

    // [day][lane]: scratch arrays. Each pass says what it reads and writes.
    private final float[] x = food.clone();
    private final float[] y = food.clone();

    // [lane]: the bottom depth, and exp(-bottom / hS).
    private final float[] seaDepth = new float[WIDTH];
    private final float[] bankFactor = seaDepth.clone();

    // [lane]: the surface clock, and the parameters of development, for members with daily deaths.
    private final float[] clock = new float[WIDTH];
    private final float[] developmentAt0C = SpeirsLanes.floats(lanes.developmentAt0C);
    private final float[] perTemperatureScale = SpeirsLanes.floats(lanes.perTemperatureScale);
    private final float[] negativeDevelopmentExponent = SpeirsLanes.floats(
            Arrays.stream(lanes.developmentExponent).map(z -> -z).toArray());
    private final float[] perFoodScale = SpeirsLanes.floats(lanes.perFoodScale);

    private final float[] chainFractionAt0C = SpeirsLanes.floats(lanes.diapausePaceAt0C);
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
    private final VectorPasses chain = diapauseWarmth.then(this::chainFraction);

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

    SpeirsVectorRates(BatchFrame batch, SpeirsLanes lanes) {
        super(batch, lanes);
        // The survival for a constant mortality; setOtherRates overwrites it if the mortality varies.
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
                clock[lane] = (float) batch.clocks[2 * cell * WIDTH + lane];
            }
            dailyClock.run();
            for (int lane = 0; lane < WIDTH; lane++) {
                batch.clocks[2 * cell * WIDTH + lane] = clock[lane];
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
            FloatVector surface = FloatVector.broadcast(FLOATS, batch.forcing.temperature[day][cell]);
            FloatVector warmLayer = FloatVector.broadcast(FLOATS, warmLayer(day, cell));
            FloatVector foodToday = FloatVector.broadcast(FLOATS, batch.forcing.food[day][cell]);
            FloatVector cold = FloatVector.broadcast(FLOATS, -batch.forcing.deepTemperature[day][cell]);
            for (int lane = 0; lane != WIDTH; lane += STEP) {
                surface.sub(at(lanes.avoidance, lane).mul(warmLayer)).intoArray(temperature, day * WIDTH + lane);
                foodToday.intoArray(food, day * WIDTH + lane);
                cold.intoArray(minusDeepTemperature, day * WIDTH + lane);
            }
        }
    }

    /** Advances the single-precision surface clock, given the temperature factor in x and exp(-F / Fg) in y. */
    private void runDailyClock() {
        FloatVector one = FloatVector.broadcast(FLOATS, 1f);
        float fastest = (float) fastestDevelopment();
        boolean tooFast = false;
        for (int i = 0; i != x.length; i += STEP) {
            FloatVector rate = at(developmentAt0C, lane(i)).mul(at(x, i)).mul(one.sub(at(y, i)));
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

    /** Sets a diapause chain's daily progress, given its temperature factor in x. */
    private void chainFraction() {
        for (int i = 0; i != x.length; i += STEP) {
            at(chainFractionAt0C, lane(i)).mul(at(x, i)).intoArray(diapauseProgress, i);
        }
    }

    /** Sets the surface mortality terms, given (T' / Tc)^z in x. */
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
            FloatVector foodToday = at(food, i);
            FloatVector saturated =
                    at(lanes.eggSlope, lane(i)).mul(at(temperature, i)).add(at(lanes.eggIntercept, lane(i)));
            saturated
                    .blend(0f, saturated.lt(0f))
                    .mul(foodToday.div(at(lanes.halfSaturation, lane(i)).add(foodToday)))
                    .intoArray(eggsPerAdult, i);
        }
    }

    /** Replaces the temperature factor in x with muD'. The bank term is recomputed only if the bottom depth changes. */
    private void diapauseMortality() {
        for (int day = 0; day != days; day++) {
            float depth = batch.forcing.seaDepth(day, cell);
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

    /** Writes to x the days since the emergence window last opened. */
    private void daysSinceOpening() {
        float year = batch.frame.yearLength();
        for (int i = 0; i < x.length; i += STEP) {
            int day = i / WIDTH;
            FloatVector first = at(firstDayAt0C, lane(i))
                    .sub(at(lanes.emergenceShift, lane(i)).mul(at(minusDeepTemperature, i)));
            FloatVector elapsed = FloatVector.broadcast(FLOATS, (float) (batch.frame.dayOfYear() + day))
                    .sub(first);
            FloatVector years = elapsed.div(year);
            FloatVector nearest = years.add(FLOAT_ROUNDER).sub(FLOAT_ROUNDER);
            elapsed.sub(nearest.blend(nearest.sub(1f), years.lt(nearest)).mul(year))
                    .intoArray(x, i);
        }
    }

    /** Sets the fraction that emerges, given the days since the window opened in x. */
    private void emergence() {
        float year = batch.frame.yearLength();
        for (int i = 0; i < x.length; i += STEP) {
            FloatVector since = at(x, i);
            FloatVector left = at(lanes.windowLength, lane(i)).sub(since);
            FloatVector opening = since.sub(year - 1);
            FloatVector open = left.blend(0f, left.lt(0f)).add(opening.blend(0f, opening.lt(0f)));
            at(lanes.emergenceRate, lane(i))
                    .mul(open.blend(1f, open.compare(VectorOperators.GT, 1f)))
                    .intoArray(emergingFraction, i);
        }
    }
}
