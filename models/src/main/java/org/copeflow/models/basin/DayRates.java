package org.copeflow.models.basin;

/** The rates of one cell on one day. It is filled in place, because a run needs hundreds of millions. */
final class DayRates {
    /** The size class of today's eggs. */
    int born;
    /** g: the share of egg-to-adult development done in a day. */
    double development;
    /** Whether animals waiting at the end of diapause emerge today. */
    boolean emerging;
    /** beta, by size class. */
    final double[] eggsPerAdult;
    /** theta, by size class. */
    final double[] diapauseEntry;
    /** 1 / dur, by size class. */
    final double[] diapauseRate;
    /** By stage: whether any size class starves. */
    final boolean[] starving = new boolean[Stage.JUVENILES + 1];
    /** Per day, by stage and size class; read only for starving stages. */
    final double[][] starvation;

    DayRates(int sizeClasses) {
        eggsPerAdult = new double[sizeClasses];
        diapauseEntry = new double[sizeClasses];
        diapauseRate = new double[sizeClasses];
        starvation = new double[Stage.JUVENILES + 1][sizeClasses];
    }
}
