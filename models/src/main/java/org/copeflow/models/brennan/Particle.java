package org.copeflow.models.brennan;

import java.io.IOException;
import java.util.List;
import org.copeflow.models.common.StateStream;
import org.jspecify.annotations.Nullable;

/** A super-individual: a number of identical animals per m2. Masses are per animal, in ug C. */
final class Particle {
    enum Activity {
        ACTIVE,
        DORMANT,
        GONAD,
        SPAWNING
    }

    private static final List<Activity> ACTIVITIES = List.of(Activity.values());

    long id; // the key of its random numbers
    double abundance; // N
    int stage;
    double moultFraction; // MCF: the completed fraction of the moult cycle
    double structure; // M
    double greatestStructure; // Mx
    double lipid; // L
    double depth;
    Activity activity = Activity.ACTIVE;
    boolean flagged; // whether it has stored enough lipid to be committed to dormancy
    double entryLipid; // L0: the lipid on entering dormancy
    double massLimit; // a female's greatest allowed structure
    boolean winteredAsC4; // whether it has been dormant as C4
    boolean spawnedOnce; // whether it has finished its first reproduction
    int clock; // steps since it was flagged, or since its activity began
    double unlaidEggs;
    double eggsMade; // in the current spawning, released or not
    double entryDraw; // ui: its position in the range of dormancy entry thresholds, from 0 to 1
    double exitDraw; // uo: the same for exit thresholds
    int history; // its number in the "histories" ledger, or 0 if it is not followed

    /** Why the particle ended; null while it lives. */
    @Nullable
    String fate;

    void saveOrRestore(StateStream state) throws IOException {
        id = state.sync(id);
        abundance = state.sync(abundance);
        stage = state.sync(stage);
        moultFraction = state.sync(moultFraction);
        structure = state.sync(structure);
        greatestStructure = state.sync(greatestStructure);
        lipid = state.sync(lipid);
        depth = state.sync(depth);
        activity = ACTIVITIES.get(state.sync(ACTIVITIES.indexOf(activity)));
        flagged = state.sync(flagged);
        entryLipid = state.sync(entryLipid);
        massLimit = state.sync(massLimit);
        winteredAsC4 = state.sync(winteredAsC4);
        spawnedOnce = state.sync(spawnedOnce);
        clock = state.sync(clock);
        unlaidEggs = state.sync(unlaidEggs);
        eggsMade = state.sync(eggsMade);
        entryDraw = state.sync(entryDraw);
        exitDraw = state.sync(exitDraw);
        history = state.sync(history);
    }
}
