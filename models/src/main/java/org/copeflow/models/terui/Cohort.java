package org.copeflow.models.terui;

import java.io.IOException;
import java.util.List;
import java.util.stream.DoubleStream;
import org.copeflow.models.common.StateStream;
import org.jspecify.annotations.Nullable;

/** The animals born on one day: a density per m3, and one weight in mg C. A probe has no animals. */
final class Cohort {
    /** The solid C5, which rests at depth, is called diapause as in every other model. */
    static final List<String> STAGES = List.of("E", "nauplius", "C1", "C2", "C3", "C4", "C5", "diapause", "adult");

    static final int EGG = 0;
    static final int NAUPLIUS = 1;
    static final int C1 = 2;
    static final int C5 = 6;
    static final int SOLID = 7;
    static final int ADULT = 8;
    /** After the stages, in {@link #reached}. */
    static final int FIRST_EGGS = 9;

    boolean probe;
    int stage;
    double density;
    double weight;
    /** Steps in this stage. */
    int age;
    /** Unbroken steps of poor growth. */
    int poorSteps;

    int clutches;
    /** The latest specific growth, per day. */
    double growth;
    /** Over its time as a copepodite: days, and growth and mg C eaten summed over them. */
    double feedingDays;

    double summedGrowth;
    double eaten;
    /** When it entered each stage and first spawned, in days since the first step; NaN until then. */
    final double[] reached =
            DoubleStream.generate(() -> Double.NaN).limit(FIRST_EGGS + 1).toArray();

    /** Why it is gone; null while it lives. */
    @Nullable
    String fate;

    boolean isCopepodite() {
        return stage >= C1 && stage <= C5;
    }

    void exchange(StateStream state) throws IOException {
        probe = state.of(probe);
        stage = state.of(stage);
        density = state.of(density);
        weight = state.of(weight);
        age = state.of(age);
        poorSteps = state.of(poorSteps);
        clutches = state.of(clutches);
        growth = state.of(growth);
        feedingDays = state.of(feedingDays);
        summedGrowth = state.of(summedGrowth);
        eaten = state.of(eaten);
        state.all(reached);
    }
}
