package org.copeflow.models.basin;

/** What the engine needs from a model's rate functions. Size classes and development classes count from 0. */
interface Biology {
    SharedRates shared();

    int sizeClasses();

    /** What multiplies the nominal weight of every juvenile stage in a size class. */
    double weightFactor(int sizeClass);

    /** In ug. */
    double adultWeight(int sizeClass);

    /** Adult length in mm by size class; empty if the model has no lengths. */
    double[] lengths();

    /** The first of the development classes that lose animals to diapause. */
    int firstDiapauseClass();

    int lastDiapauseClass();

    /** Whether animals at the end of diapause wait there for {@link DayRates#emerging}. */
    boolean waitsToEmerge();

    /** A holder of daily rates, for one thread. */
    DayRates newDayRates();
}
