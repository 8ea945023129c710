package org.copeflow.models.basin;

import java.util.function.Supplier;
import org.copeflow.models.api.Parameters;

/** The biology of one ensemble member, as the basin engine sees it: its rates, its state's shape and its kernel. */
public abstract class BasinBiology {
    public final SharedRates shared;
    public final SeasonalRates seasonal;
    public final int sizeClasses;

    protected BasinBiology(Parameters parameters, int sizeClasses, boolean hasEmergenceWindow) {
        shared = new SharedRates(parameters);
        seasonal = new SeasonalRates(parameters, hasEmergenceWindow);
        this.sizeClasses = sizeClasses;
    }

    /** Whether adults have a length to report. */
    protected boolean hasLengths() {
        return false;
    }

    /** Whether this member and another can be stepped in the same {@link LaneBatch}. */
    protected boolean sharesLanesWith(BasinBiology other) {
        return false;
    }

    /** A factory of kernels that step all the members of a batch. It is called on the first member's biology. */
    protected abstract Supplier<CellKernel> kernels(BatchFrame batch);

    /** The length of a member's row of surface animals: [development class, then adults][size class]. */
    public final int surfaceRowLength() {
        return (shared.classes + 1) * sizeClasses;
    }

    /** The length of a member's row of diapausers: [size class][diapause class]. */
    public final int deepRowLength() {
        return shared.diapauseClasses * sizeClasses;
    }

    /** A cell has one surface clock (q), followed by a diapause clock (qd) for each size class. */
    public final int clocksPerCell() {
        return 1 + sizeClasses;
    }
}
