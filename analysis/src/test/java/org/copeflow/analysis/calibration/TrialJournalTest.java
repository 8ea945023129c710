package org.copeflow.analysis.calibration;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TrialJournalTest {
    private static final CalibrationSettings SETTINGS = new CalibrationSettings(
            "finmarchicus",
            List.of(
                    new CalibrationSettings.Range("a", 0, 1, 0.5, false),
                    new CalibrationSettings.Range("b", 1, 100, 10, false)),
            new CalibrationSettings.Weighting(Map.of(), Map.of(), null, 1, 0),
            List.of(),
            new CalibrationSettings.HeldOut(List.of(), null),
            List.of(),
            List.of(),
            new CalibrationSettings.Effort(3, 4, 1, 0.25, 0, 0));

    /** The fixture has two generations, with a + b as the cost. The search refuses trials that it would not have made. */
    @Test
    void aCalibrationOfFormatOneResumes() {
        TrialJournal journal =
                new TrialJournal(Path.of("src/test/resources/v1"), List.of("model = 1"), SETTINGS, false);
        assertThat(journal.trials()).hasSize(9).first().isEqualTo(new TrialJournal.Trial(List.of(0.5, 10.0), 10.5));
        assertThat(new CmaesSearch(SETTINGS).next(journal.trials())).hasSize(4);
    }
}
