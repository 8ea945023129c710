package org.copeflow.models.basin;

import static org.copeflow.models.basin.FastMath.FLUSH;
import static org.copeflow.models.basin.SpeirsVectorMath.FLOATS;
import static org.copeflow.models.basin.SpeirsVectorMath.STEP;
import static org.copeflow.models.basin.SpeirsVectorMath.at;
import static org.copeflow.models.basin.SpeirsVectorMath.decay;

import java.util.Arrays;
import java.util.stream.IntStream;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import org.copeflow.models.api.TransportMatrix;

/**
 * Tuned: steps a batch of Speirs members, one to a vector lane, with the operations of {@link SpeirsScalarKernel} in the
 * same order. Clocks tick at different times in different lanes. A lane whose day is over lives on for no time, which
 * multiplies by exactly 1 and adds exactly 0.
 */
final class SpeirsVectorKernel extends SpeirsKernel {
    private static final int WIDTH = Batch.LANES;

    /** By lane: the days that are about to be lived. */
    private final float[] span = new float[WIDTH];

    /** By lane: what crowding multiplies background mortality by. */
    private final float[] crowding = new float[WIDTH];

    /** The stages that do not die as the one before does. */
    private final int[] distinctStages = IntStream.rangeClosed(0, ADULTS)
            .filter(stage -> !lanes.diesAsPrevious[stage])
            .toArray();

    /** By stage: which of those it dies as. */
    private final int[] diesAs = IntStream.rangeClosed(0, ADULTS)
            .map(stage -> (int) IntStream.of(distinctStages)
                            .filter(first -> first <= stage)
                            .count()
                    - 1)
            .toArray();

    /** [distinct stage][lane]: the hazard over the span, and then the survival. */
    private final float[] survival = new float[distinctStages.length * WIDTH];

    private final SpeirsVectorTransport transport = new SpeirsVectorTransport(Math.max(surface.length, deep.length));
    private final VectorPasses nextSpan = new VectorPasses(this::setSpan);
    private final VectorPasses live =
            new VectorPasses(this::crowd, this::hazards, () -> decay(survival, this.lane, WIDTH), this::dieAndLay);
    private final VectorPasses moveOn = new VectorPasses(this::enterDiapause, this::mature, this::moult, this::hatch);
    private final VectorPasses diapause = new VectorPasses(this::moveDiapausers, this::emerge);

    private final VectorPasses store = new VectorPasses(this::storeSurface, this::storeDeep);

    private float[] nextSurface = surface;
    private float[] nextDeep = deep;

    // What the passes work on: a vector's first lane, its place in today's rates, and the day's next tick, from 0.
    private int lane;
    private int today;
    private float tick;
    private float food;

    /** Whether any lane of the vector has that tick, or has more progress to make in diapause. */
    private boolean more;

    /** Whether any has some of the day to live before it. */
    private boolean living;

    SpeirsVectorKernel(Sweep sweep) {
        super(sweep, SpeirsVectorDays::new);
    }

    @Override
    public void gather(TransportMatrix matrix, int cell, float[][] densities, float[] arrivals) {
        transport.gather(matrix, cell, densities, arrivals);
    }

    @Override
    void load() {
        Arrays.fill(pending, 1);
        for (int lane = 0; lane < WIDTH; lane += STEP) {
            for (int stage = 0, i = lane; stage < ADULTS; stage++) {
                FloatVector sum = FloatVector.broadcast(FLOATS, 0f);
                for (int end = lanes.stageEnds[stage] * WIDTH + lane; i != end; i += WIDTH) {
                    sum = sum.add(at(surface, i));
                }
                sum.intoArray(stock, stage * WIDTH + lane);
            }
        }
        System.arraycopy(surface, lanes.classes * WIDTH, stock, ADULTS * WIDTH, WIDTH);
    }

    @Override
    void passSurfaceDay(int day, float food) {
        this.food = food;
        for (lane = 0; lane < WIDTH; lane += STEP) {
            today = day * WIDTH + lane;
            for (tick = 0, more = true; more; tick++) {
                nextSpan.run();
                if (living) {
                    live.run();
                }
                if (more) {
                    moveOn.run();
                }
            }
        }
    }

    private void crowd() {
        FloatVector biomass = FloatVector.broadcast(FLOATS, 0f);
        for (int stage = 0; stage <= ADULTS; stage++) {
            biomass = biomass.add(at(stock, stage * WIDTH + lane).mul(at(lanes.weight, stage * WIDTH + lane)));
        }
        at(lanes.crowding, lane).mul(biomass).add(1f).intoArray(crowding, lane);
    }

    /** Up to the tick. */
    private void setSpan() {
        FloatVector ticks = at(rates.ticks, today);
        VectorMask<Float> ticking = ticks.compare(VectorOperators.GT, tick);
        FloatVector days = FloatVector.broadcast(FLOATS, 0f)
                .blend(at(rates.afterTicks, today), ticks.eq(tick))
                .blend(at(tick == 0 ? rates.beforeTicks : rates.betweenTicks, today), ticking);
        days.intoArray(span, lane);
        living = days.compare(VectorOperators.GT, 0f).anyTrue();
        more = ticking.anyTrue();
    }

    private void hazards() {
        FloatVector one = FloatVector.broadcast(FLOATS, 1f);
        FloatVector days = at(span, lane);
        FloatVector crowded = at(crowding, lane);
        FloatVector warmth = at(rates.warmthMortality, today);
        for (int row = 0; row != distinctStages.length; row++) {
            int i = distinctStages[row] * WIDTH + lane;
            FloatVector factor =
                    at(distinctStages[row] == ADULTS ? rates.adultMortalityFactor : rates.mortalityFactor, today);
            FloatVector hunger = one.sub(at(lanes.perStarvationFood, i).mul(food));
            FloatVector others = at(lanes.starvationMortality, i)
                    .mul(hunger.blend(0f, hunger.lt(0f)))
                    .add(warmth);
            factor.mul(at(lanes.baseMortality, i))
                    .mul(crowded)
                    .add(others)
                    .mul(days)
                    .intoArray(survival, row * WIDTH + lane);
        }
    }

    private void dieAndLay() {
        for (int stage = 0; stage < ADULTS; stage++) {
            int i = stage * WIDTH + lane;
            FloatVector survivors = at(survival, diesAs[stage] * WIDTH + lane);
            at(stock, i).mul(survivors).intoArray(stock, i);
            at(pending, i).mul(survivors).intoArray(pending, i);
        }
        FloatVector adults = at(stock, ADULTS * WIDTH + lane).mul(at(survival, diesAs[ADULTS] * WIDTH + lane));
        adults.intoArray(stock, ADULTS * WIDTH + lane);
        FloatVector eggs = at(rates.eggsPerAdult, today).mul(at(span, lane)).mul(adults);
        at(surface, lane).mul(at(survival, lane)).add(eggs).intoArray(surface, lane);
        at(stock, lane).add(eggs).intoArray(stock, lane);
    }

    private void enterDiapause() {
        FloatVector share =
                at(lanes.entryFraction, lane).blend(0f, at(rates.ticks, today).compare(VectorOperators.LE, tick));
        for (int i = lanes.firstEntryClass; i <= lanes.lastEntryClass; i++) {
            FloatVector held = at(surface, i * WIDTH + lane);
            FloatVector entering = held.mul(share);
            held.sub(entering).intoArray(surface, i * WIDTH + lane);
            at(deep, lane)
                    .add(entering.mul(at(pending, pendingOfClass[i] * WIDTH + lane)))
                    .intoArray(deep, lane);
        }
    }

    private VectorMask<Float> ticking() {
        return at(rates.ticks, today).compare(VectorOperators.GT, tick);
    }

    private void mature() {
        FloatVector adults = at(stock, ADULTS * WIDTH + lane);
        FloatVector maturing =
                at(surface, (lanes.classes - 1) * WIDTH + lane).mul(at(pending, (ADULTS - 1) * WIDTH + lane));
        adults.blend(adults.add(maturing), ticking()).intoArray(stock, ADULTS * WIDTH + lane);
    }

    private void moult() {
        float[] classes = surface;
        VectorMask<Float> ticking = ticking();
        for (int stage = ADULTS - 1, i = (lanes.classes - 1) * WIDTH + lane; i != lane; stage--, i -= WIDTH) {
            int own = stage * WIDTH + lane;
            FloatVector sum = FloatVector.broadcast(FLOATS, 0f);
            for (int lowest = lowestClass[stage] * WIDTH + lane; i != lowest; i -= WIDTH) {
                FloatVector moving = at(classes, i - WIDTH).mul(at(pending, own));
                at(classes, i).blend(moving, ticking).intoArray(classes, i);
                sum = sum.add(moving);
            }
            FloatVector moulting = at(classes, i - WIDTH).mul(at(pending, pendingBelow[stage] * WIDTH + lane));
            at(classes, i).blend(moulting, ticking).intoArray(classes, i);
            at(stock, own).blend(sum.add(moulting), ticking).intoArray(stock, own);
            at(pending, own).blend(1f, ticking).intoArray(pending, own);
        }
    }

    private void hatch() {
        at(surface, lane).blend(0f, ticking()).intoArray(surface, lane);
        if (lanes.stageEnds[0] == 1) {
            at(stock, lane).blend(0f, ticking()).intoArray(stock, lane);
        }
    }

    @Override
    void passDiapauseDay(int day) {
        for (lane = 0; lane < WIDTH; lane += STEP) {
            today = day * WIDTH + lane;
            do {
                diapause.run();
            } while (more);
        }
    }

    /** Uses up the day's survival, and up to one class of its progress. */
    private void moveDiapausers() {
        float[] classes = deep;
        int last = classes.length - WIDTH + lane;
        float[] survivors = rates.diapauseSurvival;
        FloatVector left = at(rates.diapauseProgress, today);
        VectorMask<Float> further = left.compare(VectorOperators.GT, 1f);
        FloatVector share = left.blend(1f, further);
        FloatVector arriving = FloatVector.broadcast(FLOATS, 0f);
        for (int j = lane; j != last; j += WIDTH) {
            FloatVector alive = at(classes, j).mul(at(survivors, today));
            FloatVector leaving = alive.mul(share);
            alive.sub(leaving).add(arriving).intoArray(classes, j);
            arriving = leaving;
        }
        at(classes, last).mul(at(survivors, today)).add(arriving).intoArray(classes, last);
        FloatVector.broadcast(FLOATS, 1f).intoArray(survivors, today);
        left.sub(share).intoArray(rates.diapauseProgress, today);
        more = further.anyTrue();
    }

    /** Once no progress is left. */
    private void emerge() {
        if (more) {
            return;
        }
        int last = deep.length - WIDTH + lane;
        FloatVector waiting = at(deep, last);
        FloatVector emerging = waiting.mul(at(rates.emergingShare, today));
        waiting.sub(emerging).intoArray(deep, last);
        at(stock, ADULTS * WIDTH + lane).add(emerging).intoArray(stock, ADULTS * WIDTH + lane);
    }

    @Override
    void sum(int day) {
        for (int lane = 0; lane < WIDTH; lane += STEP) {
            FloatVector diapausers = FloatVector.broadcast(FLOATS, 0f);
            for (int j = lane; j < deep.length; j += WIDTH) {
                diapausers = diapausers.add(at(deep, j));
            }
            diapausers.intoArray(stock, DIAPAUSERS * WIDTH + lane);
            at(rates.eggsPerAdult, day * WIDTH + lane)
                    .mul(at(stock, ADULTS * WIDTH + lane))
                    .intoArray(stock, EGGS_LAID * WIDTH + lane);
        }
        for (int i = 0; i < stock.length; i += STEP) {
            at(summed, i).add(at(stock, i)).intoArray(summed, i);
        }
    }

    @Override
    void store(float[] surfaceRow, float[] deepRow) {
        nextSurface = surfaceRow;
        nextDeep = deepRow;
        System.arraycopy(stock, ADULTS * WIDTH, surface, lanes.classes * WIDTH, WIDTH);
        store.run();
    }

    private void storeSurface() {
        float[] row = nextSurface;
        for (int i = 0; i < row.length; i += STEP) {
            int own = i & (WIDTH - 1);
            FloatVector kept = at(surface, i)
                    .mul(at(pending, pendingOfClass[i / WIDTH] * WIDTH + own))
                    .add(FLUSH)
                    .sub(FLUSH);
            kept.blend(0f, kept.lt(at(lanes.extinctionDensity, own))).intoArray(row, i);
        }
    }

    private void storeDeep() {
        float[] row = nextDeep;
        for (int i = 0; i < row.length; i += STEP) {
            FloatVector kept = at(deep, i).add(FLUSH).sub(FLUSH);
            kept.blend(0f, kept.lt(at(lanes.extinctionDensity, i & (WIDTH - 1))))
                    .intoArray(row, i);
        }
    }
}
