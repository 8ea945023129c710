package org.copeflow.models.basin.speirs;

import static org.copeflow.models.basin.FastMath.FLUSH;
import static org.copeflow.models.basin.simd.FloatLanes.FLOATS;
import static org.copeflow.models.basin.simd.FloatLanes.STEP;
import static org.copeflow.models.basin.simd.FloatLanes.at;
import static org.copeflow.models.basin.speirs.SpeirsVectorMath.PAIR;
import static org.copeflow.models.basin.speirs.SpeirsVectorMath.SECOND;
import static org.copeflow.models.basin.speirs.SpeirsVectorMath.survivals;

import java.util.Arrays;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import org.copeflow.models.api.TransportMatrix;
import org.copeflow.models.basin.BatchFrame;
import org.copeflow.models.basin.LaneBatch;
import org.copeflow.models.basin.simd.VectorPasses;
import org.copeflow.models.basin.simd.VectorTransport;

/**
 * The SIMD kernel: steps a batch of Speirs members, one in each vector lane, with the operations of
 * {@link SpeirsScalarKernel} in the same order. Read {@link VectorPasses} before changing it.
 *
 * <p>A day is split into rounds: a time span of deaths and eggs, then the ticks that end it. Clocks tick at different
 * times in different lanes, so a lane that has finished its day gets a span of zero, which multiplies by exactly 1 and
 * adds exactly 0.
 */
final class SpeirsVectorKernel extends SpeirsKernel {
    private static final int WIDTH = LaneBatch.LANES;

    /** The most ticks in one round; any more are left to the next. */
    private static final int MAX_TICKS = 3;

    /** By lane: the length of this round, in days. */
    private final float[] span = new float[WIDTH];

    /** [group][lane]: this round's hazard (mortality times span) is base mortality * exposure + otherHazards. */
    private final float[] exposure = new float[lanes.starvationMortality.length];

    private final float[] otherHazards = exposure.clone();

    /** By lane: the biomass of all juvenile classes except the first, in ug m-2. */
    private final float[] olderBiomass = new float[WIDTH];

    /** By lane: the ticks that end this round, and the day's remaining ticks. */
    private final float[] ticksNow = new float[WIDTH];

    private final float[] ticksLeft = new float[WIDTH];

    /** By lane: the fraction of each diapause class that advances in this round, and the fraction that survives it. */
    private final float[] movingFraction = new float[WIDTH];

    private final float[] deepSurvival = new float[WIDTH];

    /** The offsets of the adults in {@link #surface}, and of the row of ones in {@link #survival}. */
    private final int adults = lanes.classes * WIDTH;

    private final int ones = lanes.distinctStages.length * WIDTH;

    /** The lowest class from which a round's ticks can take an animal into diapause or adulthood. */
    private final int lowestLeaving = Math.max(1, lanes.firstEntryClass + 1 - MAX_TICKS);

    /** By class: its offset in {@link #survival}. Classes that {@link #dieAndLay} handles point at the row of ones. */
    private final int[] survivalOfClass = IntStream.range(0, lanes.classes)
            .map(i -> i == 0 || i >= lowestLeaving ? ones : lanes.survivalRow[i] * WIDTH)
            .toArray();

    /** [ticks][class]: the class's weight after that many ticks. It saves {@link #movingUpPass} a scarce register. */
    private final float[][] weightAfterTicks = IntStream.rangeClosed(0, MAX_TICKS)
            .mapToObj(ticks -> Arrays.copyOfRange(lanes.weight, ticks, ticks + lanes.classes))
            .toArray(float[][]::new);

    private final VectorTransport transport = new VectorTransport();
    private final VectorPasses weighing = new VectorPasses(this::weighClasses);
    private final VectorPasses surfaceRound = new VectorPasses(
            this::planningPass,
            this::hazardsPass,
            this::survivalsPass,
            this::layingPass,
            this::movingUpPass,
            this::moveYoungestUp);
    private final VectorPasses diapause = lanes.chain
            ? new VectorPasses(this::chainPass)
            : new VectorPasses(this::planDiapause, this::moveAllDiapausers, this::emerge);
    private final VectorPasses census = new VectorPasses(this::countStages, this::countOthers, this::addToSums);
    private final VectorPasses storing = new VectorPasses(this::storeLanes);

    /** The layer that is being stored, and its row. */
    private float[] storedLayer = surface;

    private float[] storedRow = surface;

    // The passes' arguments: today's offset in the [day][lane] rates, the round within the day (from 0), and the food.
    private int today;
    private float round;
    private float food;

    /** The fewest and the most ticks of any lane in this round. They differ by at most one. */
    private int fewestTicks;

    private int mostTicks;

    /** Whether any lane needs another round, or has more progress to make in diapause. */
    private boolean more;

    SpeirsVectorKernel(BatchFrame batch, SpeirsLanes lanes) {
        super(new SpeirsVectorRates(batch, lanes));
    }

    @Override
    void gather(TransportMatrix matrix, int cell, float[][] densities, float[] arrivals) {
        transport.setRange(0, arrivals.length, 0);
        transport.gather(matrix, cell, densities, arrivals);
    }

    private void weighClasses() {
        for (int lane = 0; lane != WIDTH; lane += PAIR) {
            FloatVector first = FloatVector.broadcast(FLOATS, 0f);
            FloatVector second = first;
            for (int i = lanes.classes - 1; i > 0; i--) {
                first = first.add(at(surface, i * WIDTH + lane).mul(lanes.weight[i]));
                second = second.add(at(surface, i * WIDTH + lane + SECOND).mul(lanes.weight[i]));
            }
            first.intoArray(olderBiomass, lane);
            second.intoArray(olderBiomass, lane + SECOND);
        }
    }

    @Override
    void stepSurfaceDay(int day, float food) {
        if (day == 0) {
            weighing.run();
        }
        this.food = food;
        today = day * WIDTH;
        for (round = 0, more = true; more; round++) {
            if (VectorPasses.CALLED_DIRECTLY) {
                planningPass();
                hazardsPass();
                survivalsPass();
                layingPass();
                movingUpPass();
                moveYoungestUp();
            } else {
                surfaceRound.run();
            }
        }
    }

    private void planningPass() {
        if (lanes.dailyDeaths) {
            planWholeDay();
        } else {
            planToNextTick();
        }
    }

    /** Plans a round with daily deaths: the first spans the whole day, and each takes as many ticks as one pass can. */
    private void planWholeDay() {
        float[] due = round == 0 ? rates.ticks : ticksLeft;
        int dueAt = round == 0 ? today : 0;
        int fewest = MAX_TICKS - 1;
        for (int lane = 0; lane != WIDTH; lane += STEP) {
            FloatVector left = at(due, dueAt + lane);
            FloatVector atOnce = FloatVector.broadcast(FLOATS, (float) MAX_TICKS);
            FloatVector wanted = left.blend(atOnce, atOnce.lt(left));
            while (fewest != 0 && wanted.lt((float) fewest).anyTrue()) {
                fewest--;
            }
            wanted.intoArray(ticksNow, lane);
        }
        fewestTicks = fewest;
        mostTicks = fewest;
        more = false;
        for (int lane = 0; lane != WIDTH; lane += STEP) {
            FloatVector wanted = at(ticksNow, lane);
            VectorMask<Float> further = wanted.compare(VectorOperators.GT, (float) fewest);
            FloatVector now = wanted.blend(fewest + 1f, further);
            FloatVector left = at(due, dueAt + lane).sub(now);
            now.intoArray(ticksNow, lane);
            left.intoArray(ticksLeft, lane);
            FloatVector.broadcast(FLOATS, round == 0 ? 1f : 0f).intoArray(span, lane);
            mostTicks = further.anyTrue() ? fewest + 1 : mostTicks;
            more |= left.compare(VectorOperators.GT, 0f).anyTrue();
        }
    }

    /** Plans a round of the published model: it lasts until each lane's next tick, or else to the end of the day. */
    private void planToNextTick() {
        FloatVector none = FloatVector.broadcast(FLOATS, 0f);
        float[] untilTick = round == 0 ? rates.beforeTicks : rates.betweenTicks;
        float[] untilEnd = round == 0 ? rates.beforeTicks : rates.afterTicks;
        more = false;
        for (int lane = 0; lane != WIDTH; lane += STEP) {
            FloatVector ticks = at(rates.ticks, today + lane);
            VectorMask<Float> ticking = ticks.compare(VectorOperators.GT, round);
            none.blend(at(untilEnd, today + lane), ticks.eq(round))
                    .blend(at(untilTick, today + lane), ticking)
                    .intoArray(span, lane);
            none.blend(1f, ticking).intoArray(ticksNow, lane);
            more |= ticking.anyTrue();
        }
        mostTicks = more ? 1 : 0;
    }

    /** Sets each group's exposure and other hazards over the span. */
    private void hazardsPass() {
        for (int lane = 0; lane != WIDTH; lane += STEP) {
            FloatVector days = at(span, lane);
            FloatVector crowdedDays = at(olderBiomass, lane)
                    .add(at(surface, lane).mul(lanes.weight[0]))
                    .add(at(surface, adults + lane).mul(lanes.weight[lanes.classes]))
                    .mul(at(lanes.crowding, lane))
                    .add(1f)
                    .mul(days);
            FloatVector ofJuveniles = at(rates.mortalityFactor, today + lane).mul(crowdedDays);
            FloatVector warmth = at(rates.warmthMortality, today + lane);
            for (int i = lane; i != exposure.length + lane; i += WIDTH) {
                FloatVector foodDeficit =
                        at(lanes.perStarvationFood, i).mul(-food).add(1f);
                at(lanes.starvationMortality, i)
                        .mul(foodDeficit.reinterpretAsInts().max(0).reinterpretAsFloats())
                        .add(warmth)
                        .mul(days)
                        .intoArray(otherHazards, i);
                ofJuveniles.intoArray(exposure, i);
            }
            at(rates.adultMortalityFactor, today + lane)
                    .mul(crowdedDays)
                    .intoArray(exposure, exposure.length - WIDTH + lane);
        }
    }

    private void survivalsPass() {
        survivals(lanes.groupStarts, lanes.baseMortality, exposure, otherHazards, survival);
    }

    private void layingPass() {
        dieAndLay();
        enterDiapauseAndMature();
    }

    /**
     * Lays eggs, and applies mortality to the first class, the adults and the classes that may enter diapause or
     * mature. {@link #movingUpPass} applies it to the rest.
     */
    private void dieAndLay() {
        for (int lane = 0; lane != WIDTH; lane += STEP) {
            for (int i = lowestLeaving; i != lanes.classes; i++) {
                at(surface, i * WIDTH + lane)
                        .mul(at(survival, lanes.survivalRow[i] * WIDTH + lane))
                        .intoArray(surface, i * WIDTH + lane);
            }
            FloatVector living = at(surface, adults + lane).mul(at(survival, ones - WIDTH + lane));
            living.intoArray(surface, adults + lane);
            FloatVector eggs =
                    at(rates.eggsPerAdult, today + lane).mul(at(span, lane)).mul(living);
            at(surface, lane).mul(at(survival, lane)).add(eggs).intoArray(surface, lane);
        }
    }

    /** The row has not been shifted yet, so each further tick finds a class's animals one position lower. */
    private void enterDiapauseAndMature() {
        for (int tick = 0; tick != mostTicks; tick++) {
            for (int lane = 0; lane != WIDTH; lane += STEP) {
                VectorMask<Float> resting = at(ticksNow, lane).compare(VectorOperators.LE, (float) tick);
                FloatVector share = at(lanes.entryFraction, lane).blend(0f, resting);
                for (int i = Math.max(0, lanes.firstEntryClass - tick); i <= lanes.lastEntryClass - tick; i++) {
                    FloatVector held = at(surface, i * WIDTH + lane);
                    FloatVector entering = held.mul(share);
                    held.sub(entering).intoArray(surface, i * WIDTH + lane);
                    at(deep, lane).add(entering).intoArray(deep, lane);
                }
                FloatVector maturing =
                        at(surface, adults - (tick + 1) * WIDTH + lane).blend(0f, resting);
                at(surface, adults + lane).add(maturing).intoArray(surface, adults + lane);
            }
        }
    }

    /** Applies mortality, shifts the classes by the round's ticks and sums their biomass, in one descending loop. */
    private void movingUpPass() {
        float[] classes = surface;
        float[] survival = this.survival;
        int[] survivalOfClass = this.survivalOfClass;
        int fewest = fewestTicks;
        float[] weightAbove = weightAfterTicks[fewest + 1];
        int shift = fewest * WIDTH;
        int top = lanes.classes - 1 - fewest;
        for (int lane = 0; lane != WIDTH; lane += PAIR) {
            VectorMask<Float> further = at(ticksNow, lane).compare(VectorOperators.GT, (float) fewest);
            VectorMask<Float> further2 = at(ticksNow, lane + SECOND).compare(VectorOperators.GT, (float) fewest);
            FloatVector biomass = FloatVector.broadcast(FLOATS, 0f);
            FloatVector biomass2 = biomass;
            FloatVector own = at(classes, top * WIDTH + lane).mul(at(survival, survivalOfClass[top] + lane));
            FloatVector own2 =
                    at(classes, top * WIDTH + lane + SECOND).mul(at(survival, survivalOfClass[top] + lane + SECOND));
            for (int lower = top - 1; lower >= 0; lower--) {
                int i = lower * WIDTH + lane;
                int dying = survivalOfClass[lower] + lane;
                FloatVector below = at(classes, i).mul(at(survival, dying));
                FloatVector below2 = at(classes, i + SECOND).mul(at(survival, dying + SECOND));
                FloatVector arriving = own.blend(below, further);
                FloatVector arriving2 = own2.blend(below2, further2);
                arriving.intoArray(classes, i + WIDTH + shift);
                arriving2.intoArray(classes, i + WIDTH + shift + SECOND);
                FloatVector each = FloatVector.broadcast(FLOATS, weightAbove[lower]);
                biomass = biomass.add(arriving.mul(each));
                biomass2 = biomass2.add(arriving2.mul(each));
                own = below;
                own2 = below2;
            }
            biomass.intoArray(olderBiomass, lane);
            biomass2.intoArray(olderBiomass, lane + SECOND);
        }
    }

    /** Shifts the first class, which {@link #movingUpPass} leaves out because no class lies below it. */
    private void moveYoungestUp() {
        int shift = fewestTicks * WIDTH;
        for (int lane = 0; lane != WIDTH; lane += STEP) {
            FloatVector youngest =
                    at(surface, lane).blend(0f, at(ticksNow, lane).compare(VectorOperators.GT, (float) fewestTicks));
            youngest.intoArray(surface, shift + lane);
            at(olderBiomass, lane)
                    .add(youngest.mul(shift == 0 ? 0f : lanes.weight[fewestTicks]))
                    .intoArray(olderBiomass, lane);
        }
        Arrays.fill(surface, 0, shift, 0);
    }

    @Override
    void stepDiapauseDay(int day) {
        today = day * WIDTH;
        for (round = 0, more = true; more; round++) {
            if (VectorPasses.CALLED_DIRECTLY && lanes.chain) {
                chainPass();
            } else {
                diapause.run();
            }
        }
    }

    /** Plans a round of diapause: up to one class of progress, and in the first round the day's mortality. */
    private void planDiapause() {
        float dying = round == 0 ? 1 : 0;
        more = false;
        for (int lane = 0; lane != WIDTH; lane += STEP) {
            FloatVector left = at(rates.diapauseProgress, today + lane);
            VectorMask<Float> further = left.compare(VectorOperators.GT, 1f);
            FloatVector share = left.blend(1f, further);
            share.intoArray(movingFraction, lane);
            left.sub(share).intoArray(rates.diapauseProgress, today + lane);
            // Exactly the survival in round 0, else 1. Java 17 would box a vector loaded from a choice of two arrays.
            at(rates.diapauseSurvival, today + lane).mul(dying).add(1 - dying).intoArray(deepSurvival, lane);
            more |= further.anyTrue();
        }
    }

    /**
     * A round of a diapause chain in one pass: plans as {@link #planDiapause} does, advances, then calls
     * {@link #emerge}.
     */
    private void chainPass() {
        float[] classes = deep;
        float dying = round == 0 ? 1 : 0;
        boolean unfinished = false;
        for (int lane = 0; lane != WIDTH; lane += STEP) {
            FloatVector left = at(rates.diapauseProgress, today + lane);
            VectorMask<Float> further = left.compare(VectorOperators.GT, 1f);
            FloatVector share = left.blend(1f, further);
            left.sub(share).intoArray(rates.diapauseProgress, today + lane);
            unfinished |= further.anyTrue();
            FloatVector surviving =
                    at(rates.diapauseSurvival, today + lane).mul(dying).add(1 - dying);
            FloatVector arriving = FloatVector.broadcast(FLOATS, 0f);
            int last = classes.length - WIDTH + lane;
            for (int j = lane; j != last; j += WIDTH) {
                FloatVector alive = at(classes, j).mul(surviving);
                FloatVector leaving = alive.mul(share);
                alive.sub(leaving).add(arriving).intoArray(classes, j);
                arriving = leaving;
            }
            at(classes, last).mul(surviving).add(arriving).intoArray(classes, last);
        }
        more = unfinished;
        emerge();
    }

    /** With a clock the fraction is 0 or 1, so a blend equals the scalar arithmetic. The last class stays put. */
    private void moveAllDiapausers() {
        float[] classes = deep;
        int last = classes.length - WIDTH;
        for (int lane = 0; lane != WIDTH; lane += PAIR) {
            VectorMask<Float> ticks = at(movingFraction, lane).eq(1f);
            VectorMask<Float> ticks2 = at(movingFraction, lane + SECOND).eq(1f);
            FloatVector surviving = at(deepSurvival, lane);
            FloatVector surviving2 = at(deepSurvival, lane + SECOND);
            FloatVector none = FloatVector.broadcast(FLOATS, 0f);
            FloatVector below = none;
            FloatVector below2 = none;
            for (int j = lane; j < last; j += WIDTH) {
                FloatVector own = at(classes, j).mul(surviving);
                FloatVector own2 = at(classes, j + SECOND).mul(surviving2);
                own.blend(below, ticks).intoArray(classes, j);
                own2.blend(below2, ticks2).intoArray(classes, j + SECOND);
                below = own;
                below2 = own2;
            }
            FloatVector finished = at(classes, last + lane).mul(surviving).add(none.blend(below, ticks));
            at(classes, last + lane + SECOND)
                    .mul(surviving2)
                    .add(none.blend(below2, ticks2))
                    .intoArray(classes, last + lane + SECOND);
            finished.intoArray(classes, last + lane);
        }
    }

    /** Moves emerging animals to the adults, in the day's last round only. */
    private void emerge() {
        for (int lane = 0; !more && lane != WIDTH; lane += STEP) {
            int last = deep.length - WIDTH + lane;
            FloatVector waiting = at(deep, last);
            FloatVector emerging = waiting.mul(at(rates.emergingFraction, today + lane));
            waiting.sub(emerging).intoArray(deep, last);
            at(surface, adults + lane).add(emerging).intoArray(surface, adults + lane);
        }
    }

    @Override
    void accumulate(int day) {
        today = day * WIDTH;
        census.run();
    }

    private void countStages() {
        for (int lane = 0; lane != WIDTH; lane += STEP) {
            for (int stage = 0, i = lane; stage < ADULTS; stage++) {
                FloatVector sum = FloatVector.broadcast(FLOATS, 0f);
                for (int end = lanes.stageEnds[stage] * WIDTH + lane; i != end; i += WIDTH) {
                    sum = sum.add(at(surface, i));
                }
                sum.intoArray(totals, stage * WIDTH + lane);
            }
        }
    }

    private void countOthers() {
        for (int lane = 0; lane != WIDTH; lane += STEP) {
            FloatVector diapausers = FloatVector.broadcast(FLOATS, 0f);
            for (int j = lane; j != deep.length + lane; j += WIDTH) {
                diapausers = diapausers.add(at(deep, j));
            }
            diapausers.intoArray(totals, DIAPAUSERS * WIDTH + lane);
            at(surface, adults + lane).intoArray(totals, ADULTS * WIDTH + lane);
            at(rates.eggsPerAdult, today + lane)
                    .mul(at(surface, adults + lane))
                    .intoArray(totals, EGGS_LAID * WIDTH + lane);
        }
    }

    private void addToSums() {
        for (int i = 0; i != totals.length; i += STEP) {
            at(periodSums, i).add(at(totals, i)).intoArray(periodSums, i);
        }
    }

    @Override
    void copyAboveExtinction(float[] layer, float[] row) {
        storedLayer = layer;
        storedRow = row;
        storing.run();
    }

    private void storeLanes() {
        float[] row = storedLayer, into = storedRow;
        for (int i = 0; i < row.length; i += STEP) {
            FloatVector kept = at(row, i).add(FLUSH).sub(FLUSH);
            kept.blend(0f, kept.lt(at(lanes.extinctionDensity, i & (WIDTH - 1))))
                    .intoArray(into, i);
        }
    }
}
