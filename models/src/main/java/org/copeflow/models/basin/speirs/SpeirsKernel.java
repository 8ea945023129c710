package org.copeflow.models.basin.speirs;

import java.util.Arrays;
import org.copeflow.models.basin.BasinOutputs;
import org.copeflow.models.basin.BatchFrame;
import org.copeflow.models.basin.CellKernel;
import org.copeflow.models.common.Stage;

/**
 * Speirs's day in one cell, as docs/models/basin.md lists it, for every lane of a batch. Arrays are [class][lane] or
 * [stage][lane]. The two subclasses do the arithmetic, for one member or for a vector of them, with the same operations
 * in the same order, so a member's results do not depend on which steps it.
 *
 * <p>The rows are stepped in place. The biomass that crowds the animals is summed as the classes are passed over, from
 * the last down to the second. The first, which eggs join, and the adults are added to it when it is used.
 */
abstract class SpeirsKernel implements CellKernel {
    /** Rows of {@link #stock} beyond the juvenile stages. */
    static final int ADULTS = Stage.JUVENILES;

    static final int C5 = Stage.C5.index();
    static final int DIAPAUSERS = Stage.DIAPAUSE;
    static final int EGGS_LAID = DIAPAUSERS + 1;

    final BatchFrame sweep;
    final SpeirsLanes lanes;
    final SpeirsDailyRates rates;
    final float[] surface;
    final float[] deep;

    /** The density of each stage, and the eggs that are being laid in a day; kept only where they are recorded. */
    final float[] stock;

    /** The same, summed over the days that go to one tally. */
    final float[] summed;

    /** [distinct stage][lane]: the survival over part of a day. A row of ones follows. */
    final float[] survival;

    private final int width;

    /** By day: whether any member's tally changes after it. */
    private final boolean[] endsTally;

    SpeirsKernel(SpeirsDailyRates rates) {
        this.rates = rates;
        sweep = rates.sweep;
        lanes = rates.lanes;
        width = sweep.width;
        surface = new float[(lanes.classes + 1) * width];
        deep = new float[lanes.diapauseClasses * width];
        stock = new float[(EGGS_LAID + 1) * width];
        summed = stock.clone();

        survival = new float[(lanes.distinctStages.length + 1) * width];
        Arrays.fill(survival, 1);
        endsTally = new boolean[sweep.frame.days()];
        for (int day = 0; day < endsTally.length; day++) {
            for (int member = 0; member < sweep.members.size(); member++) {
                endsTally[day] |= endsTally(member, day);
            }
        }
    }

    /** Deaths, eggs and ticks. Between two days of a cell, only the first class and the adults may have changed. */
    abstract void passSurfaceDay(int day, float food);

    /** Deaths, progress and emergence. */
    abstract void passDiapauseDay(int day);

    /** Adds the end of a day to {@link #summed}. */
    abstract void sum(int day);

    /** Writes out the rows, without what has vanished. */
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
            surface[member] += (float) sweep.seedEggs(member, cell, day);
        }
    }

    @SuppressWarnings("ReferenceEquality") // the days of one tally share one object
    private boolean endsTally(int member, int day) {
        return day + 1 == endsTally.length || sweep.sums[member][day + 1] != sweep.sums[member][day];
    }

    private float weight(int stage) {
        return lanes.weight[stage == ADULTS ? lanes.classes : lanes.stageEnds[stage] - 1];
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
                    biomass += (double) summed[stage * width + member] * weight(stage);
                }
                for (int stage = 0; stage < ADULTS; stage++) {
                    sums.addStage(cell, stage, summed[stage * width + member]);
                }
                sums.addAdults(cell, summed[ADULTS * width + member], summed[EGGS_LAID * width + member], biomass);
                sums.addDiapausers(cell, summed[DIAPAUSERS * width + member], weight(C5));
            }
            for (int at = member; at < summed.length; at += width) {
                summed[at] = 0;
            }
        }
    }
}
