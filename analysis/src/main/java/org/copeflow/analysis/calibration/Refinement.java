package org.copeflow.analysis.calibration;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.analysis.calibration.CalibrationSettings.Range;
import org.jspecify.annotations.Nullable;

/**
 * Refines the best trial with Levenberg-Marquardt steps. The cost is a sum of squares, so one finite difference for
 * each parameter also gives its curvature, which CMA-ES needs hundreds of generations to learn. A step depends only on
 * the best trial and the step's number, so a refinement can resume from the journal.
 */
public final class Refinement {
    /** The number of dampings that a step tries at once: one batch of Speirs members. */
    private static final int DAMPINGS = 16;

    /** The range of dampings, as multiples of the cost for a step across a parameter's whole range. */
    private static final double MAX_DAMPING = 100;

    private static final double MIN_DAMPING = 0.003;

    /** The finite-difference step, as a fraction of the range: wide enough to smooth over the model's time steps. */
    private static final double PROBE = 0.01;

    /** A trial with the terms of its cost, which are empty if the model refused its parameters. */
    public record Result(TrialJournal.Trial trial, List<Misfit> misfits) {}

    private final CalibrationSettings settings;
    private final List<Range> ranges;

    private final Function<List<List<Double>>, List<Result>> model;

    /** The best result of the last step, kept to avoid running it again. */
    private @Nullable Result latest;

    /** The model function runs a batch of parameter sets, and returns their results in the same order. */
    public Refinement(CalibrationSettings settings, Function<List<List<Double>>, List<Result>> model) {
        this.settings = settings;
        ranges = settings.parameters();

        this.model = model;
    }

    /**
     * Counts the refinement steps in a journal. They begin at the first step's probes, which may lie beyond the {@code
     * searched} trials if an earlier calibration ran a longer search.
     */
    public int stepsDone(List<TrialJournal.Trial> trials, int searched) {
        List<List<Double>> values =
                trials.stream().map(TrialJournal.Trial::values).toList();
        int trialsPerStep = ranges.size() + DAMPINGS;
        for (int first = searched; first + trialsPerStep <= trials.size(); first++) {
            if (values.subList(first, first + ranges.size())
                    .equals(probes(
                            1, TrialJournal.best(trials.subList(0, first)).values()))) {
                return (trials.size() - first) / trialsPerStep;
            }
        }
        return 0;
    }

    /** Runs one step, and returns its trials: a probe of each parameter, then a move for each damping. */
    public List<TrialJournal.Trial> step(int number, List<Double> from) {
        Result centre = latest != null && latest.trial.values().equals(from)
                ? latest
                : model.apply(List.of(from)).get(0);
        List<Result> probes = model.apply(probes(number, from));
        LinearCost linear = new LinearCost(settings.normalise(from), centre.misfits, slopes(centre, probes));
        List<Result> moves = model.apply(IntStream.range(0, DAMPINGS)
                .mapToDouble(i -> MAX_DAMPING * Math.pow(MIN_DAMPING / MAX_DAMPING, i / (DAMPINGS - 1.0)))
                .mapToObj(damping -> settings.denormalise(linear.minimise(damping * centre.trial.cost())))
                .toList());
        List<Result> all = Stream.concat(probes.stream(), moves.stream()).toList();
        latest = Stream.concat(Stream.of(centre), all.stream())
                .min(Comparator.comparingDouble(result -> result.trial.cost()))
                .orElseThrow();
        return all.stream().map(Result::trial).toList();
    }

    private List<List<Double>> probes(int step, List<Double> from) {
        SplittableRandom random = new SplittableRandom(settings.effort().seed() + step);
        return IntStream.range(0, ranges.size())
                .mapToObj(i -> probe(from, i, random.nextBoolean()))
                .toList();
    }

    /** Perturbs one parameter up or down: the other way at a bound, and further if rounding would undo the change. */
    private List<Double> probe(List<Double> from, int parameter, boolean up) {
        Range range = ranges.get(parameter);
        double position = range.normalise(from.get(parameter));
        List<Double> values = new ArrayList<>(from);
        for (double move = PROBE; move < 2 && values.equals(from); move *= 2) {
            boolean rising = up ? position + move <= 1 : position - move < 0;
            values.set(parameter, range.denormalise(rising ? position + move : position - move));
        }
        return values;
    }

    /** The Jacobian as [misfit][normalised parameter]. A failed probe leaves zeros, so its parameter stays put. */
    private double[][] slopes(Result centre, List<Result> probes) {
        double[] here = settings.normalise(centre.trial.values());
        double[][] slopes = new double[centre.misfits.size()][here.length];
        for (int parameter = 0; parameter < here.length; parameter++) {
            Result probe = probes.get(parameter);
            double move = settings.normalise(probe.trial.values())[parameter] - here[parameter];
            for (int i = 0; move != 0 && probe.misfits.size() == slopes.length && i < slopes.length; i++) {
                slopes[i][parameter] =
                        (probe.misfits.get(i).value() - centre.misfits.get(i).value()) / move;
            }
        }
        return slopes;
    }
}
