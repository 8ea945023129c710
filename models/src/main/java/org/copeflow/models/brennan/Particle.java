package org.copeflow.models.brennan;

import java.io.IOException;
import java.util.List;
import org.copeflow.models.common.StateStream;
import org.jspecify.annotations.Nullable;

/** A super-individual: so many identical animals per m2. Masses are each animal's, in ug C. */
final class Particle {
    enum Activity {
        ACTIVE,
        DORMANT,
        GONAD,
        SPAWNING
    }

    private static final List<Activity> ACTIVITIES = List.of(Activity.values());

    /** Keys its random numbers. */
    long id;

    double abundance;
    int stage;
    double moultFraction;
    double structure;
    double greatestStructure;
    double lipid;
    double depth;
    Activity activity = Activity.ACTIVE;
    /** Set for dormancy by its lipid. */
    boolean flagged;

    double entryLipid;
    double massLimit;
    /** Whether it has spent a dormancy as C4. */
    boolean winteredAsC4;
    /** Whether it is on its way to, or in, its second reproduction. */
    boolean spawnedOnce;
    /** Steps since the flag, or in the present activity. */
    int clock;

    double unlaidEggs;
    /** In the present spawning, laid or not. */
    double eggsMade;
    /** Its place in the ranges of entry and exit thresholds, from 0 to 1. */
    double entryDraw;

    double exitDraw;
    /** Its number among the life histories, or 0. */
    int history;

    /** Why it is gone; null while it lives. */
    @Nullable
    String fate;

    void exchange(StateStream state) throws IOException {
        id = state.of(id);
        abundance = state.of(abundance);
        stage = state.of(stage);
        moultFraction = state.of(moultFraction);
        structure = state.of(structure);
        greatestStructure = state.of(greatestStructure);
        lipid = state.of(lipid);
        depth = state.of(depth);
        activity = ACTIVITIES.get(state.of(ACTIVITIES.indexOf(activity)));
        flagged = state.of(flagged);
        entryLipid = state.of(entryLipid);
        massLimit = state.of(massLimit);
        winteredAsC4 = state.of(winteredAsC4);
        spawnedOnce = state.of(spawnedOnce);
        clock = state.of(clock);
        unlaidEggs = state.of(unlaidEggs);
        eggsMade = state.of(eggsMade);
        entryDraw = state.of(entryDraw);
        exitDraw = state.of(exitDraw);
        history = state.of(history);
    }
}
