package org.copeflow.models.basin;

import static org.copeflow.models.basin.FastMath.FLUSH;
import static org.copeflow.models.basin.SpeirsVectorMath.FLOATS;
import static org.copeflow.models.basin.SpeirsVectorMath.STEP;
import static org.copeflow.models.basin.SpeirsVectorMath.at;
import static org.copeflow.models.basin.SpeirsVectorMath.decay;

import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import org.copeflow.models.api.TransportMatrix;

/**
 * Tuned: steps a batch of Speirs members, one to a vector lane, with the operations of {@link SpeirsScalarKernel} in the
 * same order. A day goes in rounds, each a span of deaths and eggs and then the ticks that end it. Clocks tick at different
 * times in different lanes. A lane whose day is over lives on for no time, which multiplies by exactly 1 and adds exactly 0.
 */
final class SpeirsVectorKernel extends SpeirsKernel {
    private static final int WIDTH = Batch.LANES;

    /** In one round; any more are left to the next. */
    private static final int MOST_TICKS = 3;

    /** By lane: the days that are about to be lived. */
    private final float[] span = new float[WIDTH];

    /** By lane: the factor by which crowding raises the background mortality in them. */
    private final float[] crowding = new float[WIDTH];

    /** By lane: the ticks that follow them, and those that the day has after these. */
    private final float[] ticksNow = new float[WIDTH];

    private final float[] ticksLeft = new float[WIDTH];

    /** Where the adults are in the surface row, and the row of ones in the survivals. */
    private final int adults = lanes.classes * WIDTH;

    private final int ones = lanes.distinctStages.length * WIDTH;

    /** The lowest class from which a round's ticks can take an animal into diapause or adulthood. */
    private final int lowestLeaving = Math.max(1, lanes.firstEntryClass + 1 - MOST_TICKS);

    /** By class: where {@link #dieAndMoveUp} finds its survival. Those that {@link #dieAndLay} deals with get ones. */
    private final int[] survivalOfClass = IntStream.range(0, lanes.classes)
            .map(i -> i == 0 || i >= lowestLeaving ? ones : lanes.diesAs[i] * WIDTH)
            .toArray();

    private final SpeirsVectorTransport transport = new SpeirsVectorTransport();
    private final VectorPasses weighing = new VectorPasses(this::weighClasses);
    private final VectorPasses oneRound = new VectorPasses(
            this::planRound,
            this::beginSpan,
            this::hazards,
            () -> decay(survival, ones),
            this::dieAndLay,
            this::enterDiapauseAndMature,
            this::dieAndMoveUp);
    private final VectorPasses diapause = new VectorPasses(this::moveDiapausers, this::emerge);
    private final VectorPasses census = new VectorPasses(this::countStages, this::countOthers, this::addToSums);
    private final VectorPasses store =
            new VectorPasses(() -> copyLiving(surface, this.nextSurface), () -> copyLiving(deep, this.nextDeep));

    private float[] nextSurface = surface;
    private float[] nextDeep = deep;

    // What the passes work on: where today's rates start, and the day's round, from 0.
    private int today;
    private float round;
    private float food;

    /** The ticks that every lane has in this round, and the most that any has: as many, or one more. */
    private int fewestTicks;

    private int mostTicks;

    /** Whether any lane needs another round, or has more progress to make in diapause. */
    private boolean more;

    SpeirsVectorKernel(Sweep sweep, SpeirsLanes lanes) {
        super(new SpeirsVectorDays(sweep, lanes));
    }

    @Override
    public void gather(TransportMatrix matrix, int cell, float[][] densities, float[] arrivals) {
        transport.gather(matrix, cell, densities, arrivals);
    }

    @Override
    void weigh() {
        weighing.run();
    }

    private void weighClasses() {
        for (int lane = 0; lane != WIDTH; lane += STEP) {
            FloatVector biomass = FloatVector.broadcast(FLOATS, 0f);
            FloatVector others = biomass;
            for (int i = adults - WIDTH + lane; i != lane; i -= WIDTH) {
                FloatVector sum = biomass.add(at(surface, i).mul(lanes.weight[i / WIDTH]));
                biomass = others;
                others = sum;
            }
            biomass.add(others).intoArray(olderBiomass, lane);
        }
    }

    @Override
    void passSurfaceDay(int day, float food) {
        this.food = food;
        today = day * WIDTH;
        for (round = 0, more = true; more; round++) {
            oneRound.run();
        }
    }

    private void planRound() {
        float[] due = round == 0 ? rates.ticks : ticksLeft;
        int dueAt = round == 0 ? today : 0;
        int fewest = MOST_TICKS - 1;
        for (int lane = 0; lane != WIDTH; lane += STEP) {
            FloatVector left = at(due, dueAt + lane);
            FloatVector atOnce = at(lanes.ticksAtOnce, lane);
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
            mostTicks = further.anyTrue() ? fewest + 1 : mostTicks;
            more |= left.add(now.mul(at(rates.afterTicks, today + lane)))
                    .compare(VectorOperators.GT, 0f)
                    .anyTrue();
        }
    }

    /** Sets the span, and the crowding during it. */
    private void beginSpan() {
        for (int lane = 0; lane != WIDTH; lane += STEP) {
            at(olderBiomass, lane)
                    .add(at(surface, lane).mul(lanes.weight[0]))
                    .add(at(surface, adults + lane).mul(lanes.weight[lanes.classes]))
                    .mul(at(lanes.crowding, lane))
                    .add(1f)
                    .intoArray(crowding, lane);
        }
        if (round == 0) {
            System.arraycopy(rates.beforeTicks, today, span, 0, WIDTH);
            return;
        }
        for (int lane = 0; lane != WIDTH; lane += STEP) {
            FloatVector ticks = at(rates.ticks, today + lane);
            FloatVector.broadcast(FLOATS, 0f)
                    .blend(at(rates.afterTicks, today + lane), ticks.eq(round))
                    .blend(at(rates.betweenTicks, today + lane), ticks.compare(VectorOperators.GT, round))
                    .intoArray(span, lane);
        }
    }

    /** Over the span, in the place of the survivals. The last two rows are those of C5 and the adults. */
    private void hazards() {
        int c5 = ones - 2 * WIDTH;
        for (int from = 0, to = c5; from != ones; from = to, to += WIDTH) {
            float[] factors = to == ones ? rates.adultMortalityFactor : rates.mortalityFactor;
            float[] further = from == 0 ? rates.warmthMortality : rates.warmthAndShoalMortality;
            for (int lane = 0; lane != WIDTH; lane += STEP) {
                FloatVector days = at(span, lane);
                FloatVector background = at(factors, today + lane).mul(at(crowding, lane));
                FloatVector added = at(further, today + lane);
                for (int i = from + lane; i != to + lane; i += WIDTH) {
                    FloatVector hunger =
                            at(lanes.perStarvationFood, i).mul(-food).add(1f);
                    FloatVector others = at(lanes.starvationMortality, i)
                            .mul(hunger.reinterpretAsInts().max(0).reinterpretAsFloats())
                            .add(added);
                    background
                            .mul(at(lanes.baseMortality, i))
                            .add(others)
                            .mul(days)
                            .intoArray(survival, i);
                }
            }
        }
    }

    /** The deaths of the first class, of the adults and of those who may leave; the others die as they move up. */
    private void dieAndLay() {
        for (int lane = 0; lane != WIDTH; lane += STEP) {
            for (int i = lowestLeaving; i != lanes.classes; i++) {
                at(surface, i * WIDTH + lane)
                        .mul(at(survival, lanes.diesAs[i] * WIDTH + lane))
                        .intoArray(surface, i * WIDTH + lane);
            }
            FloatVector living = at(surface, adults + lane).mul(at(survival, ones - WIDTH + lane));
            living.intoArray(surface, adults + lane);
            FloatVector eggs =
                    at(rates.eggsPerAdult, today + lane).mul(at(span, lane)).mul(living);
            at(surface, lane).mul(at(survival, lane)).add(eggs).intoArray(surface, lane);
        }
    }

    /** No class has moved yet, so at each further tick the animals of a class are still one lower in the row. */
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

    /** One pass from the top down does the deaths, all of the round's moves and the weighing. */
    private void dieAndMoveUp() {
        float[] classes = surface;
        float[] weight = lanes.weight;
        int fewest = fewestTicks;
        int shift = fewest * WIDTH;
        int top = lanes.classes - 1 - fewest;
        for (int lane = 0; lane != WIDTH; lane += STEP) {
            VectorMask<Float> further = at(ticksNow, lane).compare(VectorOperators.GT, (float) fewest);
            FloatVector biomass = FloatVector.broadcast(FLOATS, 0f);
            FloatVector others = biomass;
            FloatVector own = at(classes, top * WIDTH + lane).mul(at(survival, survivalOfClass[top] + lane));
            for (int lower = top - 1; lower != -1; lower--) {
                int i = lower * WIDTH + lane;
                FloatVector below = at(classes, i).mul(at(survival, survivalOfClass[lower] + lane));
                FloatVector arriving = own.blend(below, further);
                arriving.intoArray(classes, i + WIDTH + shift);
                FloatVector sum = biomass.add(arriving.mul(weight[lower + 1 + fewest]));
                biomass = others;
                others = sum;
                own = below;
            }
            FloatVector youngest = own.blend(0f, further);
            youngest.intoArray(classes, shift + lane);
            biomass.add(youngest.mul(fewest == 0 ? 0f : weight[fewest]))
                    .add(others)
                    .intoArray(olderBiomass, lane);
        }
        for (int i = 0; i != shift; i += STEP) {
            FloatVector.broadcast(FLOATS, 0f).intoArray(classes, i);
        }
    }

    @Override
    void passDiapauseDay(int day) {
        today = day * WIDTH;
        for (round = 0, more = true; more; round++) {
            diapause.run();
        }
    }

    /** The day's deaths in the first round, and up to one class of its progress in each. */
    private void moveDiapausers() {
        float[] classes = deep;
        more = false;
        for (int lane = 0; lane != WIDTH; lane += STEP) {
            int last = classes.length - WIDTH + lane;

            FloatVector left = at(rates.diapauseProgress, today + lane);
            VectorMask<Float> further = left.compare(VectorOperators.GT, 1f);
            FloatVector share = left.blend(1f, further);
            FloatVector surviving =
                    at(round == 0 ? rates.diapauseSurvival : survival, round == 0 ? today + lane : ones);
            FloatVector arriving = FloatVector.broadcast(FLOATS, 0f);
            for (int j = lane; j < last; j += WIDTH) {
                FloatVector alive = at(classes, j).mul(surviving);
                FloatVector leaving = alive.mul(share);
                alive.sub(leaving).add(arriving).intoArray(classes, j);
                arriving = leaving;
            }
            at(classes, last).mul(surviving).add(arriving).intoArray(classes, last);

            left.sub(share).intoArray(rates.diapauseProgress, today + lane);
            more |= further.anyTrue();
        }
    }

    /** Once no progress is left. */
    private void emerge() {
        for (int lane = 0; !more && lane != WIDTH; lane += STEP) {
            int last = deep.length - WIDTH + lane;
            FloatVector waiting = at(deep, last);
            FloatVector emerging = waiting.mul(at(rates.emergingShare, today + lane));
            waiting.sub(emerging).intoArray(deep, last);
            at(surface, adults + lane).add(emerging).intoArray(surface, adults + lane);
        }
    }

    @Override
    void sum(int day) {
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
                sum.intoArray(stock, stage * WIDTH + lane);
            }
        }
    }

    private void countOthers() {
        for (int lane = 0; lane != WIDTH; lane += STEP) {
            FloatVector diapausers = FloatVector.broadcast(FLOATS, 0f);
            for (int j = lane; j != deep.length + lane; j += WIDTH) {
                diapausers = diapausers.add(at(deep, j));
            }
            diapausers.intoArray(stock, DIAPAUSERS * WIDTH + lane);
            at(surface, adults + lane).intoArray(stock, ADULTS * WIDTH + lane);
            at(rates.eggsPerAdult, today + lane)
                    .mul(at(surface, adults + lane))
                    .intoArray(stock, EGGS_LAID * WIDTH + lane);
        }
    }

    private void addToSums() {
        for (int i = 0; i != stock.length; i += STEP) {
            at(summed, i).add(at(stock, i)).intoArray(summed, i);
        }
    }

    @Override
    void store(float[] surfaceRow, float[] deepRow) {
        nextSurface = surfaceRow;
        nextDeep = deepRow;
        store.run();
    }

    private void copyLiving(float[] row, float[] into) {
        for (int i = 0; i < row.length; i += STEP) {
            FloatVector kept = at(row, i).add(FLUSH).sub(FLUSH);
            kept.blend(0f, kept.lt(at(lanes.extinctionDensity, i & (WIDTH - 1))))
                    .intoArray(into, i);
        }
    }
}
