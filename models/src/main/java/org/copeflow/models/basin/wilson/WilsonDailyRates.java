package org.copeflow.models.basin.wilson;

/** Wilson's rates in one cell on one day. It is filled in place, because a run needs hundreds of millions. */
abstract class WilsonDailyRates {
    /** The size class of today's eggs. */
    int born;
    /** g: the share of egg-to-adult development done in a day. */
    double development;
    /** gamma times the season, for developers and for adults. */
    double mortalityFactor;

    double adultMortalityFactor;
    /** Per day, of every active stage. */
    double warmthMortality;

    /** A bit for each stage in which any size class starves. */
    int starvingStages;
    /** beta, by size class. */
    final double[] eggsPerAdult;
    /** theta, by size class. */
    final double[] diapauseEntry;
    /** 1 / dur, by size class. */
    final double[] diapauseRate;

    WilsonDailyRates(int sizeClasses) {
        eggsPerAdult = new double[sizeClasses];
        diapauseEntry = new double[sizeClasses];
        diapauseRate = new double[sizeClasses];
    }

    /** Sets all but the mortality factors and that of warmth, which an empty cell does not need. */
    abstract void set(double temperature, double deepTemperature, double food);

    /** Per day. */
    abstract double starvation(int stage, int sizeClass);
}
