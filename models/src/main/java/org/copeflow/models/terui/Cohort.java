package org.copeflow.models.terui;

import java.io.IOException;
import java.util.List;
import java.util.stream.DoubleStream;
import org.copeflow.models.common.StateStream;
import org.jspecify.annotations.Nullable;

/** The animals born on one day. A probe cohort has zero density: it traces a life history and affects nothing. */
final class Cohort {
    /** The paper's "solid" C5, which rests at depth, is labelled diapause as in the other models. */
    static final List<String> STAGES = List.of("E", "nauplius", "C1", "C2", "C3", "C4", "C5", "diapause", "adult");

    static final int EGG = 0;
    static final int NAUPLIUS = 1;
    static final int C1 = 2;
    static final int C5 = 6;
    static final int SOLID = 7;
    static final int ADULT = 8;
    /** The index in {@link #entryTimes} of the first spawning, which follows those of the stages. */
    static final int FIRST_EGGS = 9;

    boolean probe;
    int stage;
    double density; // N, per m3
    double weight; // W, in mg C
    int age; // steps spent in this stage
    int poorSteps; // consecutive steps with growth below the starvation threshold
    int clutches;
    double growth; // g: the latest specific growth rate, per day
    double feedingDays; // days spent as a copepodite
    double summedGrowth; // g integrated over those days
    double eaten; // mg C ingested by one animal over those days
    /** When it entered each stage and first spawned, in days since the first step; NaN until then. */
    final double[] entryTimes =
            DoubleStream.generate(() -> Double.NaN).limit(FIRST_EGGS + 1).toArray();

    /** Why the cohort ended; null while it lives. */
    @Nullable
    String fate;

    boolean isCopepodite() {
        return stage >= C1 && stage <= C5;
    }

    void saveOrRestore(StateStream state) throws IOException {
        probe = state.sync(probe);
        stage = state.sync(stage);
        density = state.sync(density);
        weight = state.sync(weight);
        age = state.sync(age);
        poorSteps = state.sync(poorSteps);
        clutches = state.sync(clutches);
        growth = state.sync(growth);
        feedingDays = state.sync(feedingDays);
        summedGrowth = state.sync(summedGrowth);
        eaten = state.sync(eaten);
        state.syncAll(entryTimes);
    }
}
