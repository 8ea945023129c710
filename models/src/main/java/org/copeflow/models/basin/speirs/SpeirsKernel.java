package org.copeflow.models.basin.speirs;

import java.util.Arrays;
import org.copeflow.models.api.TransportMatrix;
import org.copeflow.models.basin.BasinOutputs;
import org.copeflow.models.basin.BatchFrame;
import org.copeflow.models.basin.CellKernel;
import org.copeflow.models.basin.WorkingRow;
import org.copeflow.models.common.Stage;

/**
 * The daily step of Speirs's model ("One day in one cell" in docs/models/basin.md) for every lane of a batch. Arrays
 * are [class][lane] or [stage][lane]. The scalar and vector subclasses do the same operations in the same order, so a
 * member's results do not depend on which of them steps it.
 *
 * <p>Rows are updated in place. Both subclasses must sum the biomass W for density dependence in this order: from the
 * last class down to the second, then the first (which receives the eggs), then the adults.
 */
abstract class SpeirsKernel implements CellKernel {
    /** Row indices in {@link #totals}, where the juvenile stages come first. */
    static final int ADULTS = Stage.JUVENILES;

    static final int C5 = Stage.C5.index();
    static final int DIAPAUSERS = Stage.DIAPAUSE;
    static final int EGGS_LAID = DIAPAUSERS + 1;

    final BatchFrame batch;
    final SpeirsLanes lanes;
    final SpeirsDailyRates rates;
    final float[] surface;
    final float[] deep;

    /** Today's density of each stage, and the daily egg production; computed only in recorded cells. */
    final float[] totals;

    /** {@link #totals} summed over the days of the current output period. */
    final float[] periodSums;

    /** Survival over part of a day, as [distinct stage][lane], followed by a row of ones. */
    final float[] survival;

    /** The cell that is being stepped. */
    int currentCell;

    private final int width;
    private final WorkingRow surfaceRow;
    private final WorkingRow deepRow;

    /** By day: whether it is the last of an output period, or of the frame, for any member. */
    private final boolean[] endsTally;

    SpeirsKernel(SpeirsDailyRates rates) {
        this.rates = rates;
        batch = rates.batch;
        lanes = rates.lanes;
        width = batch.width;
        surface = new float[(lanes.classes + 1) * width];
        deep = new float[lanes.diapauseClasses * width];
        surfaceRow = new Layer(surface);
        deepRow = new Layer(deep);
        totals = new float[(EGGS_LAID + 1) * width];
        periodSums = totals.clone();

        survival = new float[(lanes.distinctStages.length + 1) * width];
        Arrays.fill(survival, 1);
        endsTally = new boolean[batch.frame.days()];
        for (int day = 0; day < endsTally.length; day++) {
            for (int member = 0; member < batch.members.size(); member++) {
                endsTally[day] |= batch.endsPeriod(member, day);
            }
        }
    }

    /** Applies a day's deaths, eggs and ticks. Between a cell's days, only the first class and adults may change. */
    abstract void stepSurfaceDay(int day, float food);

    /** Applies a day's deaths, progress and emergence to the diapausers. */
    abstract void stepDiapauseDay(int day);

    /** Adds the state at the end of a day to {@link #periodSums}. */
    abstract void accumulate(int day);

    /** Copies a layer's new state to a stored row, zeroing densities that are negligible or below extinction_density. */
    abstract void copyAboveExtinction(float[] layer, float[] row);

    /** Calls {@link TransportMatrix#gather}, or a faster version with the same results. */
    void gather(TransportMatrix matrix, int cell, float[][] densities, float[] arrivals) {
        matrix.gather(cell, densities, arrivals);
    }

    @Override
    public final WorkingRow surface() {
        return surfaceRow;
    }

    @Override
    public final WorkingRow deep() {
        return deepRow;
    }

    @Override
    public final void runClocks(int cell) {
        rates.runClocks(cell);
    }

    @Override
    public final void step(int cell) {
        rates.setRates(cell);
        currentCell = cell;
        boolean seeded = batch.isSeeded(cell);
        boolean recorded = batch.recorded.get(cell);
        for (int day = 0; day < endsTally.length; day++) {
            if (seeded) {
                seed(cell, day);
            }
            stepSurfaceDay(day, batch.forcing.food[day][cell]);
            stepDiapauseDay(day);
            if (recorded) {
                accumulate(day);
                if (endsTally[day]) {
                    record(cell, day);
                }
            }
        }
    }

    /** With one size class, a working row is laid out like a stored one. */
    private final class Layer extends WorkingRow {
        private final float[] densities;
        private final float[] zeros;

        Layer(float[] densities) {
            this.densities = densities;
            zeros = new float[densities.length];
        }

        @Override
        protected void load(float[] row) {
            System.arraycopy(row, 0, densities, 0, densities.length);
        }

        @Override
        protected void gather(TransportMatrix matrix, int cell, float[][] rows) {
            SpeirsKernel.this.gather(matrix, cell, rows, densities);
        }

        @Override
        protected void store(float[] row) {
            copyAboveExtinction(densities, row);
            firstSize = 0;
            endSize = Arrays.equals(row, zeros) ? 0 : 1;
        }
    }

    private void seed(int cell, int day) {
        for (int member = 0; member < batch.members.size(); member++) {
            surface[member] += (float) batch.seedEggs(member, cell, day);
        }
    }

    private float weight(int stage) {
        return lanes.weight[stage == ADULTS ? lanes.classes : lanes.stageEnds[stage] - 1];
    }

    /** For each member whose output period ends on this day, moves {@link #periodSums} into its tally. */
    private void record(int cell, int day) {
        for (int member = 0; member < batch.members.size(); member++) {
            if (!batch.endsPeriod(member, day)) {
                continue;
            }
            BasinOutputs.Sums sums = batch.sums[member][day];
            if (sums != null) {
                double biomass = 0;
                for (int stage = 0; stage <= ADULTS; stage++) {
                    biomass += (double) periodSums[stage * width + member] * weight(stage);
                }
                for (int stage = 0; stage < ADULTS; stage++) {
                    sums.addStage(cell, stage, periodSums[stage * width + member]);
                }
                sums.addAdults(
                        cell, periodSums[ADULTS * width + member], periodSums[EGGS_LAID * width + member], biomass);
                double diapausers = periodSums[DIAPAUSERS * width + member];
                sums.addDiapausers(cell, diapausers, diapausers * weight(C5));
            }
            for (int at = member; at < periodSums.length; at += width) {
                periodSums[at] = 0;
            }
        }
    }
}
