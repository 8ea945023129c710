package org.copeflow.analysis.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A fitted value, and its span ({@code least} to {@code most}) over the trials that fit almost as well as the best. */
public record ParameterEstimate(CalibrationSettings.Range range, double value, double least, double most) {
    /** A trial fits almost as well as the best if it costs no more than this many times as much. */
    private static final double NEAR_BEST_FACTOR = 1.02;

    /** A value is not pinned down if it can move by this fraction of its range and still fit almost as well. */
    private static final double MAX_SPAN = 0.2;

    /** A value is on a bound if it lies within this fraction of its range from it. */
    private static final double BOUND_MARGIN = 0.02;

    /** Sensitivity trials that move one parameter at a time from the best, where a converged search no longer looks. */
    public static List<List<Double>> probes(CalibrationSettings settings, TrialJournal.Trial best) {
        List<List<Double>> probes = new ArrayList<>();
        for (int i = 0; i < best.values().size(); i++) {
            CalibrationSettings.Range range = settings.parameters().get(i);
            double position = range.normalise(best.values().get(i));
            // Go a little beyond the threshold, since values are rounded.
            for (double moved : List.of(position - 1.25 * MAX_SPAN, position + 1.25 * MAX_SPAN)) {
                List<Double> values = new ArrayList<>(best.values());
                values.set(i, range.denormalise(moved));
                if (!values.equals(best.values())) {
                    probes.add(values);
                }
            }
        }
        return probes;
    }

    /** An estimate for each parameter, from the search's trials and the probes. */
    public static List<ParameterEstimate> all(
            CalibrationSettings settings, TrialJournal.Trial best, List<TrialJournal.Trial> trials) {
        List<TrialJournal.Trial> good = trials.stream()
                .filter(trial -> trial.cost() <= NEAR_BEST_FACTOR * best.cost())
                .toList();
        return IntStream.range(0, best.values().size())
                .mapToObj(i -> {
                    var values = good.stream()
                            .mapToDouble(trial -> trial.values().get(i))
                            .summaryStatistics();
                    return new ParameterEstimate(
                            settings.parameters().get(i), best.values().get(i), values.getMin(), values.getMax());
                })
                .toList();
    }

    boolean isOnBound() {
        return range.normalise(value) <= BOUND_MARGIN || range.normalise(value) >= 1 - BOUND_MARGIN;
    }

    boolean isPinnedDown() {
        return Math.max(range.normalise(most) - range.normalise(value), range.normalise(value) - range.normalise(least))
                < MAX_SPAN;
    }

    /** What a user should know before trusting the value; empty if nothing. */
    public String caution() {
        String bound = isOnBound() ? "AT ITS BOUND" : "";
        String loose = isPinnedDown() ? "" : "NOT PINNED DOWN: " + least + " to " + most + " fit almost as well";
        return bound.isEmpty() || loose.isEmpty() ? bound + loose : bound + "; " + loose;
    }
}
