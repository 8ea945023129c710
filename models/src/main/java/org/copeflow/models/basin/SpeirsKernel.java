package org.copeflow.models.basin;

import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.copeflow.models.parts.Stage;

/**
 * Speirs's day in one cell, as docs/models/basin.md lists it, for every lane of a batch. Arrays are [class][lane] or
 * [stage][lane]. The two subclasses do the arithmetic, for one member or for a vector of them, with the same operations
 * in the same order, so a member's results do not depend on which steps it.
 *
 * <p>Between ticks, deaths change only each stage's stock and its pending survival. That reaches the classes at the next
 * tick, in the pass that moves them on. The first class, which eggs join, and the adults are always up to date.
 */
abstract class SpeirsKernel implements Kernel {
    /** Rows of {@link #stock} beyond the juvenile stages. */
    static final int ADULTS = Stage.JUVENILES;

    static final int DIAPAUSERS = Stage.DIAPAUSE;
    static final int EGGS_LAID = DIAPAUSERS + 1;

    final Sweep sweep;
    final SpeirsLanes lanes;
    final SpeirsDays rates;
    final float[] surface;
    final float[] deep;

    /** The density of each stage, and the eggs that are being laid in a day. */
    final float[] stock;

    /** The same, summed over the days that go to one tally. */
    final float[] summed;

    /** By juvenile stage, and then a row of ones. */
    final float[] pending;

    /** By class, and then for the adults: the row of {@link #pending}. The first and the last have the row of ones. */
    final int[] pendingOfClass;

    /** By juvenile stage: its lowest class that another moves into, and that other's row of {@link #pending}. */
    final int[] lowestClass;

    final int[] pendingBelow;

    private final int width;

    /** By day: whether any member's tally changes after it. */
    private final boolean[] endsTally;

    SpeirsKernel(Sweep sweep, BiFunction<Sweep, SpeirsLanes, SpeirsDays> rates) {
        this.sweep = sweep;
        width = sweep.width;
        lanes = new SpeirsLanes(sweep);
        this.rates = rates.apply(sweep, lanes);
        surface = new float[(lanes.classes + 1) * width];
        deep = new float[lanes.diapauseClasses * width];
        stock = new float[(EGGS_LAID + 1) * width];
        summed = stock.clone();
        pending = new float[(ADULTS + 1) * width];
        pendingOfClass = IntStream.rangeClosed(0, lanes.classes)
                .map(i -> i == 0 || i == lanes.classes
                        ? ADULTS
                        : lanes.members.get(0).shared().stageOfClass(i))
                .toArray();
        lowestClass = IntStream.range(0, ADULTS)
                .map(stage -> stage == 0 ? 1 : lanes.stageEnds[stage - 1])
                .toArray();
        pendingBelow = IntStream.of(lowestClass).map(i -> pendingOfClass[i - 1]).toArray();
        endsTally = new boolean[sweep.frame.days()];
        for (int day = 0; day < endsTally.length; day++) {
            for (int member = 0; member < sweep.members.size(); member++) {
                endsTally[day] |= endsTally(member, day);
            }
        }
    }

    /** Sets the stocks from the rows, with nothing pending. */
    abstract void load();

    /** Deaths, eggs and ticks. */
    abstract void passSurfaceDay(int day, float food);

    /** Deaths, progress and emergence. */
    abstract void passDiapauseDay(int day);

    /** Adds the end of a day to {@link #summed}. */
    abstract void sum(int day);

    /** Writes out the rows, with what is pending. */
    abstract void store(float[] surfaceRow, float[] deepRow);

    @Override
    public final float[] surfaceRow() {
        return surface;
    }

    @Override
    public final float[] deepRow() {
        return deep;
    }

    @Override
    public final void runClocks(int cell) {
        rates.runClocks(cell);
    }

    @Override
    public final void step(int cell, float[] surfaceRow, float[] deepRow) {
        rates.runClocks(cell);
        rates.setRates(cell);
        load();
        boolean seeded = sweep.isSeeded(cell);
        boolean recorded = sweep.recorded.get(cell);
        for (int day = 0; day < endsTally.length; day++) {
            if (seeded) {
                seed(cell, day);
            }
            passSurfaceDay(day, sweep.forcing.food[day][cell]);
            passDiapauseDay(day);
            if (recorded) {
                sum(day);
                if (endsTally[day]) {
                    record(cell, day);
                }
            }
        }
        store(surfaceRow, deepRow);
    }

    private void seed(int cell, int day) {
        for (int member = 0; member < sweep.members.size(); member++) {
            float eggs = (float) sweep.seedEggs(member, cell, day);
            surface[member] += eggs;
            stock[member] += eggs;
        }
    }

    @SuppressWarnings("ReferenceEquality") // the days of one tally share one object
    private boolean endsTally(int member, int day) {
        return day + 1 == endsTally.length || sweep.sums[member][day + 1] != sweep.sums[member][day];
    }

    /** Hands the sums of the members whose tally ends with a day to those tallies. */
    private void record(int cell, int day) {
        for (int member = 0; member < sweep.members.size(); member++) {
            if (!endsTally(member, day)) {
                continue;
            }
            BasinOutputs.Sums sums = sweep.sums[member][day];
            if (sums != null) {
                double biomass = 0;
                for (int stage = 0; stage <= ADULTS; stage++) {
                    biomass += (double) summed[stage * width + member] * lanes.weight[stage * width + member];
                }
                for (int stage = 0; stage < ADULTS; stage++) {
                    sums.addStage(cell, stage, summed[stage * width + member]);
                }
                sums.addAdults(cell, summed[ADULTS * width + member], summed[EGGS_LAID * width + member], biomass);
                sums.addDiapausers(
                        cell, summed[DIAPAUSERS * width + member], lanes.weight[Stage.C5.index() * width + member]);
            }
            for (int at = member; at < summed.length; at += width) {
                summed[at] = 0;
            }
        }
    }
}
