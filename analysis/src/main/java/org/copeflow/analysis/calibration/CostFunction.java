package org.copeflow.analysis.calibration;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.copeflow.analysis.calibration.CalibrationSettings.Gear;
import org.copeflow.analysis.calibration.CalibrationSettings.Region;
import org.copeflow.analysis.observations.SampleSeries;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.analysis.observations.Survey;
import org.copeflow.analysis.skill.Matchup;
import org.copeflow.analysis.skill.Scale;
import org.copeflow.analysis.skill.Scores;
import org.copeflow.analysis.skill.SpeciesShareMeans;
import org.copeflow.analysis.skill.SpeciesShareSkill;
import org.copeflow.errors.InputException;
import org.copeflow.spacetime.Box;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;
import org.jspecify.annotations.Nullable;

/**
 * The cost that calibration minimises: the weighted mean of each file's squared log error, plus the squared log
 * distance of each region's mean from its range, plus the priors. docs/calibration.md has the equation.
 */
public final class CostFunction {
    /** Added to both species' fractions, so that the log of their ratio is finite. */
    private static final double SHARE_FLOOR = 0.02;

    /** The bounds for a single file's best catchability, which is reported beside its gear's. */
    private static final double MIN_CATCHABILITY = 1e-5;

    private static final double MAX_CATCHABILITY = 1e3;

    private final CalibrationSettings settings;
    private final RepeatedSamples repeated;
    private final List<Survey> shareTables;
    private final @Nullable SpeciesShareMeans otherSpecies;
    private final IdentityHashMap<SampleSeries, TrainingSamples> training = new IdentityHashMap<>();

    /** The run of the other species is needed only if there are {@link #shareTables}. */
    public CostFunction(CalibrationSettings settings, List<Survey> surveys, @Nullable SpeciesShareMeans otherSpecies) {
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

    /** Evaluates the cost for a member that was run with these parameter values. */
    public MemberFit of(List<Double> values, TrialOutput member) {
        List<Matchup> used = member.matchups().stream()
                .filter(each -> settings.weighting().quantities().contains(each.series.quantity()))
                .toList();
        Map<String, DoubleFunction<List<Misfit>>> errorsOfSets = errorsOfSets(used);
        Map<String, Double> catchability = new TreeMap<>();
        Map<String, Double> alone = new TreeMap<>();
        settings.gears().forEach(gear -> fitCatchability(gear, errorsOfSets, catchability, alone));

        Map<String, List<Misfit>> errors = new LinkedHashMap<>();
        for (Matchup matchup : used) {
            String set = matchup.observations();
            DoubleFunction<List<Misfit>> error = errorsOfSets.get(set);
            if (error != null) {
                double configured = matchup.series.settings().catchability();
                errors.computeIfAbsent(set, unused -> error.apply(catchability.getOrDefault(set, configured)));
            }
        }
        List<MemberFit.Shares> shares = shareTables.stream()
                .map(table -> new MemberFit.Shares(shares(table, member, false), shares(table, member, true)))
                .toList();
        shares.stream()
                .map(MemberFit.Shares::training)
                .filter(skill -> skill.scores() != null)
                .forEach(skill -> errors.put(skill.observations(), error(skill)));

        Map<Region, Double> means = new LinkedHashMap<>();
        settings.regions().forEach(region -> means.put(region, mean(region, member)));
        Map<String, Number> named = settings.named(values);
        List<Misfit> misfits = new ArrayList<>(weighted(errors));
        means.forEach((region, mean) -> misfits.add(new Misfit(
                Scale.LOG.of(mean), Scale.LOG.of(region.least()), Scale.LOG.of(region.most()), region.weight())));
        settings.priors()
                .forEach(prior -> misfits.add(prior.misfit(
                        requireNonNull(named.get(prior.parameter())).doubleValue())));
        return new MemberFit(misfits, catchability, alone, means, used, shares, settings.heldOut());
    }

    /** For each file, its misfits as a function of catchability, with weights that sum to 1. */
    private Map<String, DoubleFunction<List<Misfit>>> errorsOfSets(List<Matchup> used) {
        Map<String, Map<StageGroup, DoubleFunction<List<Misfit>>>> quantities = new LinkedHashMap<>();
        for (Matchup matchup : used) {
            training.computeIfAbsent(
                            matchup.series, series -> new TrainingSamples(matchup, settings, repeated.of(series)))
                    .misfits(matchup)
                    .ifPresent(error -> quantities
                            .computeIfAbsent(matchup.observations(), unused -> new LinkedHashMap<>())
                            .put(matchup.series.quantity(), error));
        }
        Map<String, DoubleFunction<List<Misfit>>> errors = new LinkedHashMap<>();
        quantities.forEach((set, own) -> {
            double total =
                    own.keySet().stream().mapToDouble(settings.weighting()::of).sum();
            errors.put(
                    set,
                    caught -> own.entrySet().stream()
                            .flatMap(each -> each.getValue().apply(caught).stream()
                                    .map(misfit ->
                                            misfit.weighted(settings.weighting().of(each.getKey()) / total)))
                            .toList());
        });
        return errors;
    }

    /** Fits a gear's catchability to one member. It only scales the output, so the model need not run again. */
    private void fitCatchability(
            Gear gear,
            Map<String, DoubleFunction<List<Misfit>>> errors,
            Map<String, Double> shared,
            Map<String, Double> alone) {
        List<String> sets = gear.sets().stream().filter(errors::containsKey).toList();
        if (sets.isEmpty()) {
            return;
        }
        boolean weightless = sets.stream().allMatch(set -> settings.weighting().of(set) == 0);
        Function<String, DoubleUnaryOperator> costOf =
                set -> caught -> Misfit.cost(requireNonNull(errors.get(set)).apply(caught));
        ToDoubleFunction<String> weight =
                set -> weightless ? 1 : settings.weighting().of(set);
        DoubleUnaryOperator total = caught -> sets.stream()
                .mapToDouble(
                        set -> weight.applyAsDouble(set) * costOf.apply(set).applyAsDouble(caught))
                .sum();
        double best = minimise(total, gear.low(), gear.high());
        gear.sets().forEach(set -> shared.put(set, best));
        if (sets.size() > 1) {
            sets.forEach(set -> alone.put(set, minimise(costOf.apply(set), MIN_CATCHABILITY, MAX_CATCHABILITY)));
        }
    }

    private static double minimise(DoubleUnaryOperator error, double low, double high) {
        double log = new BrentOptimizer(1e-6, 1e-6)
                .optimize(
                        new MaxEval(500),
                        new UnivariateObjectiveFunction(x -> error.applyAsDouble(Math.exp(x))),
                        GoalType.MINIMIZE,
                        new SearchInterval(Math.log(low), Math.log(high)))
                .getPoint();
        return CalibrationSettings.fourDigits(Math.exp(log));
    }

    private SpeciesShareSkill shares(Survey table, TrialOutput member, boolean heldOut) {
        return SpeciesShareSkill.of(table, List.of(member.shares(), requireNonNull(otherSpecies)), share -> {
            Box box = share.box();
            return heldOut
                    == settings.heldOut()
                            .contains(share.year(), (box.south() + box.north()) / 2, (box.west() + box.east()) / 2);
        });
    }

    /** Misfits in the log ratio of the two species, which are comparable with log errors in abundance. */
    private static List<Misfit> error(SpeciesShareSkill skill) {
        DoubleUnaryOperator ratio = share -> Math.log10((share + SHARE_FLOOR) / (1 - share + SHARE_FLOOR));
        return skill.months().stream()
                .map(month -> Misfit.of(
                        ratio.applyAsDouble(month.model()) - ratio.applyAsDouble(month.observed()),
                        1.0 / skill.months().size()))
                .toList();
    }

    /** Every file's misfits, scaled by the file's fraction of the total weight. */
    private List<Misfit> weighted(Map<String, List<Misfit>> errors) {
        double weights =
                errors.keySet().stream().mapToDouble(settings.weighting()::of).sum();
        if (weights == 0) {
            throw new InputException(
                    "no set of observations has " + Scores.MIN_PAIRS + " training samples of " + settings.species()
                            + " that meet the run; see skill.csv of a plain run for why, and check what is held out.");
        }
        return errors.entrySet().stream()
                .flatMap(set -> set.getValue().stream()
                        .map(misfit -> misfit.weighted(settings.weighting().of(set.getKey()) / weights)))
                .toList();
    }

    private static double mean(Region region, TrialOutput member) {
        double mean = requireNonNull(member.boxes().get(region.where())).inMonths(region.months());
        if (Double.isNaN(mean)) {
            throw new InputException(
                    "calibration.regions." + region.name()
                            + " has no sea cell of the run, or none of its months is written; move its box, or change its months.");
        }
        return mean;
    }
}
