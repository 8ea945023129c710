package org.copeflow.analysis.calibration;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.analysis.observations.Haul;
import org.copeflow.analysis.observations.SampleSeries;
import org.copeflow.analysis.skill.CellMonths;
import org.copeflow.analysis.skill.MatchedPair;
import org.copeflow.analysis.skill.Matchup;
import org.copeflow.analysis.skill.Scores;
import org.copeflow.analysis.skill.YearlySkill;
import org.copeflow.errors.InputException;
import org.copeflow.spacetime.CalendarDate;

/** The fitted samples of one quantity in one file: grouped by cell and month on a grid, and singly at a station. */
final class TrainingSamples {
    private final CalibrationSettings.Weighting weighting;

    /** For each sample, the index of its group, or -1 if it is not fitted. */
    private final int[] groups;

    private final int groupCount;

    /** Leaves out held-out samples, and the {@code repeated} ones, which are fitted in another file. */
    TrainingSamples(Matchup matchup, CalibrationSettings settings, BitSet repeated) {
        weighting = settings.weighting();
        List<SampleSeries.Sample> samples = matchup.series.samples();
        boolean atStation = matchup.run.sea().grid().isStation();
        Map<Object, Integer> numbers = new HashMap<>();
        groups = new int[samples.size()];
        for (int sample = 0; sample < groups.length; sample++) {
            Haul haul = samples.get(sample).haul();
            CalendarDate date = haul.date();
            if (date == null
                    || repeated.get(sample)
                    || settings.heldOut().contains(date.year(), haul.lat(), haul.lon())) {
                groups[sample] = -1;
            } else {
                Object key = atStation ? sample : CellMonths.Key.of(date, haul.lat(), haul.lon());
                groups[sample] = numbers.computeIfAbsent(key, unused -> numbers.size());
            }
        }
        groupCount = numbers.size();
    }

    /** A member's log errors as a function of catchability, with weights that sum to 1, and then any yearly ones; empty if there are too few. */
    Optional<DoubleFunction<List<Misfit>>> misfits(Matchup matchup) {
        double[] observed = new double[groupCount];
        double[] model = new double[groupCount];
        int[] counts = new int[groupCount];
        for (int sample = 0; sample < groups.length; sample++) {
            int group = groups[sample];
            if (group >= 0 && !Double.isNaN(matchup.modelled(sample))) {
                observed[group] += matchup.observed(sample);
                model[group] += matchup.modelled(sample);
                counts[group]++;
            }
        }
        int[] sampled = IntStream.range(0, groupCount)
                .filter(group -> counts[group] > 0)
                .toArray();
        if (sampled.length < Scores.MIN_PAIRS) {
            return Optional.empty();
        }
        IntUnaryOperator samples = group -> Math.min(counts[group], weighting.fullWeightSamples());
        double total = IntStream.of(sampled).map(samples).sum();
        IntToDoubleFunction weight = group -> samples.applyAsInt(group) / total;
        Double fraction = weighting.detectionFloor();
        double mean = IntStream.of(sampled)
                .mapToDouble(group -> weight.applyAsDouble(group) * observed[group] / counts[group])
                .sum();
        // A species that was never found has a mean of 0, which would give no floor.
        double floor = fraction == null || mean == 0 ? 1 : fraction * mean;
        List<Misfit> yearly = yearlyMisfits(matchup, floor);
        return Optional.of(catchability -> Stream.concat(
                        IntStream.of(sampled).mapToObj(group -> {
                            double ratio = (rescaling(matchup, catchability) * model[group] / counts[group] + floor)
                                    / (observed[group] / counts[group] + floor);
                            return Misfit.of(Math.log10(ratio), weight.applyAsDouble(group));
                        }),
                        yearly.stream())
                .toList());
    }

    /** The errors in the yearly anomalies. The model is first scaled to the samples' mean, so catchability plays no part. */
    private List<Misfit> yearlyMisfits(Matchup matchup, double floor) {
        if (weighting.yearlyWeight() == 0) {
            return List.of();
        }
        if (matchup.bySeason()) {
            throw new InputException("calibration.yearly_weight needs real years, and " + matchup.observations()
                    + " is matched by season; give the forcing dates or anomalies, or remove that weight.");
        }
        List<MatchedPair> pairs = matchup.pairsAmong(sample -> groups[sample] >= 0);
        double modelled = pairs.stream().mapToDouble(MatchedPair::model).sum();
        double factor =
                modelled > 0 ? pairs.stream().mapToDouble(MatchedPair::observed).sum() / modelled : 0;
        List<YearlySkill.Year> years = YearlySkill.anomalies(
                pairs.stream().map(pair -> pair.withModelTimes(factor)).toList(), floor);
        return years.stream()
                .map(year -> Misfit.of(year.model() - year.observed(), weighting.yearlyWeight() / years.size()))
                .toList();
    }

    /** The factor that converts a matchup's model values from the configured catchability to another. */
    static double rescaling(Matchup matchup, double catchability) {
        return matchup.series.quantity().isRate()
                ? 1
                : catchability / matchup.series.settings().catchability();
    }
}
