package org.copeflow.analysis.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.copeflow.analysis.calibration.CalibrationSettings.Range;
import org.junit.jupiter.api.Test;

class RefinementTest {
    private static final CalibrationSettings SETTINGS = new CalibrationSettings(
            "finmarchicus",
            List.of(
                    new Range("stock", 100, 100_000, 3000, false),
                    new Range("mortality", 0, 0.2, 0.1, false),
                    new Range("day", 0, 30, 15, true)),
            new CalibrationSettings.Weighting(Map.of(), Map.of(), null, 1, 0),
            List.of(),
            new CalibrationSettings.HeldOut(List.of(), null),
            List.of(),
            List.of(),
            new CalibrationSettings.Effort(0, 8, 1, 0.2, 0, 0));

    /** The log of a stock that starts to die on some day, beside 100 animals that never do. */
    private static double stock(List<Double> values, int day) {
        return Math.log10(100 + values.get(0) * Math.exp(-values.get(1) * Math.max(0, day - values.get(2))));
    }

    private static List<Misfit> against(List<Double> truth, List<Double> values) {
        return IntStream.range(0, 80)
                .mapToObj(day -> Misfit.of(stock(values, day) - stock(truth, day), 1.0 / 80))
                .toList();
    }

    private static Refinement refinement(Function<List<Double>, List<Misfit>> model) {
        return new Refinement(
                SETTINGS,
                batch -> batch.stream()
                        .map(values -> {
                            List<Misfit> misfits = model.apply(values);
                            double cost = misfits.isEmpty() ? TrialJournal.FAILED : Misfit.cost(misfits);
                            return new Refinement.Result(new TrialJournal.Trial(values, cost), misfits);
                        })
                        .toList());
    }

    private static List<Double> refined(Function<List<Double>, List<Misfit>> model) {
        Refinement refinement = refinement(model);
        List<TrialJournal.Trial> trials =
                new ArrayList<>(List.of(new TrialJournal.Trial(SETTINGS.start(), TrialJournal.FAILED)));
        for (int step = 1; step <= 8; step++) {
            List<Double> from = TrialJournal.best(trials).values();
            List<TrialJournal.Trial> added = refinement.step(step, from);
            assertThat(added)
                    .as("a step is the same after resuming")
                    .isEqualTo(refinement(model).step(step, from));
            trials.addAll(added);
            assertThat(refinement.stepsDone(trials, 1)).isEqualTo(step);
        }
        return TrialJournal.best(trials).values();
    }

    @Test
    void knownValuesAreFoundInAFewSteps() {
        Random random = new Random(1);
        for (int i = 0; i < 10; i++) {
            List<Double> truth = List.of(
                    random.nextDouble(1000, 50_000), random.nextDouble(0.03, 0.18), (double) random.nextInt(5, 25));
            List<Double> found = refined(values -> against(truth, values));
            assertThat(found.get(0) / truth.get(0)).isCloseTo(1, within(0.1));
            assertThat(found.get(1) / truth.get(1)).isCloseTo(1, within(0.05));
            assertThat(found.get(2)).isCloseTo(truth.get(2), within(1.0));
        }
    }

    @Test
    void trialsLeftOverFromALongerSearchDoNotCountAsSteps() {
        Refinement refinement = refinement(values -> against(List.of(20_000.0, 0.05, 15.0), values));
        List<TrialJournal.Trial> trials = new ArrayList<>();
        IntStream.range(0, 100)
                .forEach(i -> trials.add(new TrialJournal.Trial(List.of(1000.0 + i, 0.1, 15.0), 200 - i)));
        assertThat(refinement.stepsDone(trials, 9)).isZero();
        trials.addAll(refinement.step(1, TrialJournal.best(trials).values()));
        assertThat(refinement.stepsDone(trials, 9)).isEqualTo(1);
    }

    @Test
    void aValueStopsAtItsBoundWhileTheOthersGoOn() {
        List<Double> found = refined(values -> List.of(
                Misfit.of(values.get(1) - 0.5, 100), Misfit.of(Math.log10(values.get(0)) - 20 * values.get(1), 1)));
        assertThat(found.get(1)).isEqualTo(0.2);
        assertThat(found.get(0)).isCloseTo(10_000, within(100.0));
    }

    @Test
    void aRangeHoldsBackOnlyWhatWouldLeaveIt() {
        List<Double> found = refined(values -> List.of(
                Misfit.of(values.get(1) - 0.15, 100),
                Misfit.of(Math.log10(values.get(0)) - 4, 1),
                new Misfit(values.get(1), 0, 0.11, 300),
                new Misfit(Math.log10(values.get(0)), 2, 4.5, 300)));
        assertThat(found.get(1)).isCloseTo((100 * 0.15 + 300 * 0.11) / 400, within(0.001));
        assertThat(found.get(0)).isCloseTo(10_000, within(100.0));
    }

    @Test
    void aParameterThatTheModelRefusesToMoveStaysWhereItIs() {
        List<Double> truth = List.of(20_000.0, 0.05, 15.0);
        List<Double> found = refined(values -> values.get(2) == 15 ? against(truth, values) : List.of());
        assertThat(found.get(0)).isCloseTo(20_000, within(200.0));
        assertThat(found.get(2)).isEqualTo(15);
    }
}
