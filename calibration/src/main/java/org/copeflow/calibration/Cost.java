package org.copeflow.calibration;

import static java.util.Objects.requireNonNull;

import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import org.copeflow.calibration.CalibrationSettings.Gear;
import org.copeflow.calibration.CalibrationSettings.Region;
import org.copeflow.errors.InputException;
import org.copeflow.sink.ScoringSink.Scored;
import org.copeflow.sink.observations.Counted;
import org.copeflow.sink.observations.SampleSeries;
import org.copeflow.sink.observations.Survey;
import org.copeflow.sink.skill.Matchup;
import org.copeflow.sink.skill.Scale;
import org.copeflow.sink.skill.Scores;
import org.copeflow.sink.skill.ShareMeans;
import org.copeflow.sink.skill.ShareSkill;
import org.copeflow.spacetime.Box;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;
import org.jspecify.annotations.Nullable;

/**
 * What the search makes small: the weighted mean of each file's square error on logs, plus the squared logs by which
 * regions miss their ranges, plus the priors. docs/calibration.md has the equation.
 */
public final class Cost {
    /** Added to both species' shares before the log of their ratio is taken, so that none is infinite. */
    private static final double SHARE_FLOOR = 0.02;

    /** The bounds of a file's own catchability, which is reported beside its gear's. */
    private static final List<Double> ANY_CATCHABILITY = List.of(1e-5, 1e3);

    private final CalibrationSettings settings;
    private final RepeatedSamples repeated;
    private final List<Survey> shareTables;
    private final @Nullable ShareMeans otherSpecies;
    private final IdentityHashMap<SampleSeries, TrainingSamples> training = new IdentityHashMap<>();

    /** @param otherSpecies a run of the species that shares are measured against; needed if there are {@link #shareTables} */
    public Cost(CalibrationSettings settings, List<Survey> surveys, @Nullable ShareMeans otherSpecies) {
        this.settings = settings;
        this.otherSpecies = otherSpecies;
        repeated = new RepeatedSamples(surveys, settings);
        shareTables = shareTables(surveys, settings);
    }

    /** The tables of species shares that are fitted. */
    public static List<Survey> shareTables(List<Survey> surveys, CalibrationSettings settings) {
        return surveys.stream()
                .filter(survey -> !survey.shares().isEmpty()
                        && settings.weighting().of(survey.settings().name()) > 0)
                .toList();
    }

    /** Of a member that was run with these values of the fitted parameters. */
    public Fit of(List<Double> values, Scored member) {
        List<Matchup> used = member.matchups().stream()
                .filter(each -> settings.weighting().quantities().contains(each.series.counted()))
                .toList();
        Map<String, DoubleUnaryOperator> errorsOfSets = errorsOfSets(used);
        Map<String, Double> catchability = new TreeMap<>();
        Map<String, Double> apart = new TreeMap<>();
        settings.gears().forEach(gear -> fitCatchability(gear, errorsOfSets, catchability, apart));

        Map<String, Double> errors = new LinkedHashMap<>();
        for (Matchup matchup : used) {
            String set = matchup.series.settings().name();
            DoubleUnaryOperator error = errorsOfSets.get(set);
            if (error != null) {
                errors.computeIfAbsent(
                        set,
                        unused -> error.applyAsDouble(catchability.getOrDefault(
                                set, matchup.series.settings().catchability())));
            }
        }
        List<Fit.Shares> shares = shareTables.stream()
                .map(table -> new Fit.Shares(shares(table, member, false), shares(table, member, true)))
                .toList();
        shares.stream()
                .map(Fit.Shares::training)
                .filter(skill -> skill.scores() != null)
                .forEach(skill -> errors.put(skill.observations(), error(skill)));

        Map<Region, Double> means = new LinkedHashMap<>();
        settings.regions().forEach(region -> means.put(region, mean(region, member)));
        Map<String, Number> named = settings.named(values);
        double cost = weightedMean(errors)
                + settings.regions().stream()
                        .mapToDouble(region -> miss(region, requireNonNull(means.get(region))))
                        .sum()
                + settings.priors().stream()
                        .mapToDouble(prior -> prior.cost(
                                requireNonNull(named.get(prior.parameter())).doubleValue()))
                        .sum();
        return new Fit(cost, catchability, apart, means, used, shares, settings.heldOut());
    }

    /** By file: the weighted mean of its quantities' errors, for any catchability. */
    private Map<String, DoubleUnaryOperator> errorsOfSets(List<Matchup> used) {
        Map<String, Map<Counted, DoubleUnaryOperator>> quantities = new LinkedHashMap<>();
        for (Matchup matchup : used) {
            training.computeIfAbsent(
                            matchup.series, series -> new TrainingSamples(matchup, settings, repeated.of(series)))
                    .error(matchup)
                    .ifPresent(error -> quantities
                            .computeIfAbsent(matchup.series.settings().name(), unused -> new LinkedHashMap<>())
                            .put(matchup.series.counted(), error));
        }
        Map<String, DoubleUnaryOperator> errors = new LinkedHashMap<>();
        quantities.forEach((set, own) -> errors.put(
                set,
                caught -> own.entrySet().stream()
                                .mapToDouble(each -> settings.weighting().of(each.getKey())
                                        * each.getValue().applyAsDouble(caught))
                                .sum()
                        / own.keySet().stream()
                                .mapToDouble(settings.weighting()::of)
                                .sum()));
        return errors;
    }

    /** A catchability does not change the run, so its best value is found for each member without running again. */
    private void fitCatchability(
            Gear gear, Map<String, DoubleUnaryOperator> errors, Map<String, Double> shared, Map<String, Double> apart) {
        List<String> sets = gear.sets().stream().filter(errors::containsKey).toList();
        if (sets.isEmpty()) {
            return;
        }
        boolean weightless = sets.stream().allMatch(set -> settings.weighting().of(set) == 0);
        double best = least(
                caught -> sets.stream()
                        .mapToDouble(
                                set -> (weightless ? 1 : settings.weighting().of(set))
                                        * requireNonNull(errors.get(set)).applyAsDouble(caught))
                        .sum(),
                gear.low(),
                gear.high());
        gear.sets().forEach(set -> shared.put(set, best));
        if (sets.size() > 1) {
            sets.forEach(set -> apart.put(
                    set, least(requireNonNull(errors.get(set)), ANY_CATCHABILITY.get(0), ANY_CATCHABILITY.get(1))));
        }
    }

    private static double least(DoubleUnaryOperator error, double low, double high) {
        double log = new BrentOptimizer(1e-6, 1e-6)
                .optimize(
                        new MaxEval(500),
                        new UnivariateObjectiveFunction(x -> error.applyAsDouble(Math.exp(x))),
                        GoalType.MINIMIZE,
                        new SearchInterval(Math.log(low), Math.log(high)))
                .getPoint();
        return CalibrationSettings.fourDigits(Math.exp(log));
    }

    private ShareSkill shares(Survey table, Scored member, boolean heldOut) {
        return ShareSkill.of(table, List.of(member.shares(), requireNonNull(otherSpecies)), share -> {
            Box box = share.box();
            return heldOut
                    == settings.heldOut()
                            .holds(share.year(), (box.south() + box.north()) / 2, (box.west() + box.east()) / 2);
        });
    }

    /** On the log of the ratio of the two species, so that it weighs like an error in abundance. */
    private static double error(ShareSkill skill) {
        DoubleUnaryOperator ratio = share -> Math.log10((share + SHARE_FLOOR) / (1 - share + SHARE_FLOOR));
        return skill.months().stream()
                .mapToDouble(month ->
                        Math.pow(ratio.applyAsDouble(month.model()) - ratio.applyAsDouble(month.observed()), 2))
                .average()
                .orElseThrow();
    }

    private double weightedMean(Map<String, Double> errors) {
        double weights =
                errors.keySet().stream().mapToDouble(settings.weighting()::of).sum();
        if (weights == 0) {
            throw new InputException(
                    "no set of observations has " + Scores.FEWEST_PAIRS + " training samples of " + settings.species()
                            + " that meet the run; see skill.csv of a plain run for why, and check what is held out.");
        }
        return errors.entrySet().stream()
                        .mapToDouble(set -> settings.weighting().of(set.getKey()) * set.getValue())
                        .sum()
                / weights;
    }

    private static double mean(Region region, Scored member) {
        double mean = requireNonNull(member.boxes().get(region.where())).inMonths(region.months());
        if (Double.isNaN(mean)) {
            throw new InputException(
                    "calibration.regions." + region.name()
                            + " has no sea cell of the run, or none of its months is written; move its box, or change its months.");
        }
        return mean;
    }

    private static double miss(Region region, double mean) {
        return region.weight()
                * Math.pow(
                        Scale.LOG.of(mean) - Scale.LOG.of(Math.max(region.least(), Math.min(region.most(), mean))), 2);
    }
}
