package org.copeflow.models.basin;

import java.util.function.Supplier;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.basin.simd.VectorSupport;

/** The biology of one ensemble member, as the basin engine sees it: its rates, its state's shape and its kernel. */
public abstract class BasinBiology {
    /** A block of diapausers slides into the padding before it, a slot for each tick. Few frames have more than this. */
    private static final int USUAL_DIAPAUSE_TICKS = 12;

    public final SharedRates shared;
    public final SeasonalRates seasonal;
    public final int sizeClasses;

    public final RowLayout surfaceLayout;
    public final RowLayout deepLayout;

    /** @param vectorsOfClasses whether the kernel puts classes in the lanes of vectors, so that blocks need padding */
    protected BasinBiology(
            Parameters parameters, int sizeClasses, boolean hasEmergenceWindow, boolean vectorsOfClasses) {
        shared = new SharedRates(parameters);
        seasonal = new SeasonalRates(parameters, hasEmergenceWindow);
        this.sizeClasses = sizeClasses;
        surfaceLayout =
                RowLayout.surface(sizeClasses, shared.classes, vectorsOfClasses ? VectorSupport.MOST_FLOATS : 1);
        deepLayout = vectorsOfClasses
                ? RowLayout.deep(sizeClasses, shared.diapauseClasses, USUAL_DIAPAUSE_TICKS, VectorSupport.floats())
                : RowLayout.deep(sizeClasses, shared.diapauseClasses, 0, 1);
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

    /** A cell has one surface clock (q), followed by a diapause clock (qd) for each size class. */
    public final int clocksPerCell() {
        return 1 + sizeClasses;
    }
}
