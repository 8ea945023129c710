package org.copeflow.models.brennan;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import org.copeflow.models.api.Ledger;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.common.Stage;
import org.copeflow.models.common.StateStream;

/** Writes the "histories" ledger: a daily row for each of a few particles, which it follows from the egg. */
final class LifeHistories {
    static final Ledger LEDGER =
            Ledger.of("histories", "particle stage activity reproduction abundance structure lipid depth eggs_made");

    private final int wanted;
    private final int spacing;
    private int chosen;
    private long nextChoice;

    LifeHistories(Parameters p) {
        wanted = p.whole("history_particles");
        spacing = p.whole("history_spacing");
        nextChoice = p.whole("history_first_day");
    }

    /** Chooses eggs to follow and writes today's rows. A particle that died today shows its fate as its activity. */
    void record(List<Particle> particles, long daysStepped, Recorder recorder, int day) {
        for (Particle p : particles) {
            if (p.history == 0 && p.stage == 0 && chosen < wanted && daysStepped >= nextChoice) {
                p.history = ++chosen;
                nextChoice = daysStepped + spacing;
            }
            if (p.history > 0) {
                recorder.row(
                        LEDGER,
                        day,
                        List.of(
                                p.history,
                                Stage.ALL.get(p.stage).label(),
                                p.fate != null ? p.fate : p.activity.name().toLowerCase(Locale.ROOT),
                                p.stage < Stage.JUVENILES ? "" : DailyEvents.REPRODUCTIONS.get(p.spawnedOnce ? 1 : 0),
                                p.abundance,
                                p.structure,
                                p.lipid,
                                p.depth,
                                p.eggsMade));
            }
        }
    }

    void saveOrRestore(StateStream state) throws IOException {
        chosen = state.sync(chosen);
        nextChoice = state.sync(nextChoice);
    }
}
