package org.copeflow.analysis.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.copeflow.analysis.calibration.CalibrationSettings.Range;
import org.junit.jupiter.api.Test;

class CmaesSearchTest {
    /** The minimum is at 0.3 in the first parameter and above the second's upper bound; the third has no effect. */
    private static TrialJournal.Trial trial(List<Double> values) {
        return new TrialJournal.Trial(
                values, 1 + 20 * Math.pow(values.get(0) - 0.3, 2) + Math.pow(values.get(1) - 1.5, 2));
    }

    private static CalibrationSettings settings(int generations, int restarts) {
        return new CalibrationSettings(
                "finmarchicus",
                Stream.of("sharp", "bounded", "idle")
                        .map(name -> new Range(name, 0, 1, 0.6, false))
                        .toList(),
                new CalibrationSettings.Weighting(Map.of(), Map.of(), null, 1, 0),
                List.of(),
                new CalibrationSettings.HeldOut(List.of(), null),
                List.of(),
                List.of(),
                new CalibrationSettings.Effort(generations, 8, 1, 0.2, restarts, 0));
    }

    private static List<TrialJournal.Trial> search(CalibrationSettings settings, List<TrialJournal.Trial> before) {
        List<TrialJournal.Trial> trials = new ArrayList<>(before);
        CmaesSearch search = new CmaesSearch(settings);
        for (List<List<Double>> next = search.next(trials); !next.isEmpty(); next = search.next(trials)) {
            next.forEach(values -> trials.add(trial(values)));
        }
        return trials;
    }

    @Test
    void aRestartBeginsAtTheBestSoFarAndCanBeAddedOrResumed() {
        List<TrialJournal.Trial> first = search(settings(3, 0), List.of());
        List<TrialJournal.Trial> all = search(settings(3, 2), List.of());
        assertThat(all).hasSize(3 * 25).startsWith(first.toArray(TrialJournal.Trial[]::new));
        assertThat(all.get(25)).isEqualTo(TrialJournal.best(first));
        assertThat(all.get(26).values()).isNotEqualTo(all.get(1).values());
        assertThat(search(settings(3, 2), first))
                .isEqualTo(search(settings(3, 2), all.subList(0, 42)))
                .isEqualTo(all);
        assertThatThrownBy(() -> search(settings(4, 2), all)).hasMessageContaining("not those of this search");
    }

    @Test
    void valuesOnABoundOrNotPinnedDownAreToldApartFromTheRest() {
        CalibrationSettings settings = settings(30, 0);
        List<TrialJournal.Trial> trials = search(settings, List.of());
        TrialJournal.Trial best = TrialJournal.best(trials);
        ParameterEstimate.probes(settings, best).forEach(values -> trials.add(trial(values)));
        List<ParameterEstimate> estimates = ParameterEstimate.all(settings, best, trials);
        assertThat(estimates.get(0).value()).isCloseTo(0.3, within(0.01));
        assertThat(estimates.get(0).caution()).isEmpty();
        assertThat(estimates.get(1).caution()).isEqualTo("AT ITS BOUND");
        assertThat(estimates.get(2).caution()).contains("NOT PINNED DOWN");
    }
}
