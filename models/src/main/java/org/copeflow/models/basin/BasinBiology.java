package org.copeflow.models.basin;

import java.util.function.Supplier;

/** What the engine needs from a model's rate functions. Size classes and development classes count from 0. */
public interface BasinBiology {
    SharedRates shared();

    SeasonalRates added();

    int sizeClasses();

    /** What multiplies the nominal weight of every juvenile stage in a size class. */
    double weightFactor(int sizeClass);

    /** Adult length in mm by size class; empty if the model has no lengths. */
    double[] lengths();

    /** Whether a member with another biology can take a lane beside one with this. */
    boolean sharesLanesWith(BasinBiology other);

    /** Makes kernels, each for one thread, which step all the members of a sweep. This is the biology of the first. */
    Supplier<CellKernel> kernels(BatchFrame sweep);

    /** The length of a member's row of surface animals: [development class, then adults][size class]. */
    default int surfaceRowLength() {
        return (shared().classes + 1) * sizeClasses();
    }

    /** The length of a member's row of diapausers: [size class][diapause class]. */
    default int deepRowLength() {
        return shared().diapauseClasses * sizeClasses();
    }

    /** A cell has a surface clock, and then a diapause clock for each size class. */
    default int clocksPerCell() {
        return 1 + sizeClasses();
    }
}
