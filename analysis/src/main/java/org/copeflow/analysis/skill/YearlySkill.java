package org.copeflow.analysis.skill;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How well a member follows the samples from year to year. A year's anomaly is on log10, and is fitted together with a
 * mean for each place and calendar month, so that it does not depend on which of those were sampled in that year.
 *
 * @param station a station that is sampled round the year, or "all"
 * @param model the model's anomalies against the observed; null with too few years
 * @param persistence the previous year's observed anomaly as the forecast; null with too few pairs of years
 */
public record YearlySkill(
        String member,
        String observations,
        String quantity,
        String station,
        List<Year> years,
        @Nullable Scores model,
        @Nullable Scores persistence) {
    private static final int FITTING_ROUNDS = 200;

    /** The anomalies of the n samples of a year, and of the model's values for them. */
    public record Year(int year, int n, double observed, double model) {}

    /** The scores of a matchup by date; none for one by season, whose years are all alike. */
    static List<YearlySkill> all(Matchup matchup) {
        if (matchup.bySeason()) {
            return List.of();
        }
        double offset = matchup.series.settings().protocol().logOffset();
        List<YearlySkill> all = new ArrayList<>();
        SeasonalCycle.stations(matchup.pairs(), !matchup.run.sea().grid().isStation())
                .forEach((station, pairs) -> {
                    List<Year> years = anomalies(pairs, offset);
                    if (!years.isEmpty()) {
                        all.add(new YearlySkill(
                                matchup.run.member(),
                                matchup.observations(),
                                matchup.series.quantity().name(),
                                station,
                                years,
                                Scores.of(
                                        years.stream()
                                                .mapToDouble(Year::observed)
                                                .toArray(),
                                        years.stream().mapToDouble(Year::model).toArray()),
                                persistence(years)));
                    }
                });
        return all;
    }

    /** Uses the places and months that were sampled in at least two years. A place is a named station, or else a cell. */
    public static List<Year> anomalies(List<MatchedPair> pairs, double offset) {
        List<SortedMap<Integer, List<MatchedPair>>> strata = pairs.stream()
                .collect(Collectors.groupingBy(
                        pair -> pair.station().isEmpty()
                                ? CellMonths.Key.of(pair.date(), pair.lat(), pair.lon())
                                : List.of(pair.station(), pair.date().month()),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .stream()
                .<SortedMap<Integer, List<MatchedPair>>>map(own -> own.stream()
                        .collect(Collectors.groupingBy(pair -> pair.date().year(), TreeMap::new, Collectors.toList())))
                .filter(years -> years.size() > 1)
                .toList();
        SortedMap<Integer, Integer> counts = new TreeMap<>();
        strata.forEach(years -> years.forEach((year, own) -> counts.merge(year, own.size(), Integer::sum)));
        List<Integer> years = List.copyOf(counts.keySet());
        double[] observed = yearEffects(strata, years, pair -> Math.log10(pair.observed() + offset));
        double[] model = yearEffects(strata, years, pair -> Math.log10(pair.model() + offset));
        return IntStream.range(0, years.size())
                .mapToObj(i -> new Year(years.get(i), counts.getOrDefault(years.get(i), 0), observed[i], model[i]))
                .toList();
    }

    /** Least squares for value = stratum + year on the mean of each stratum in each year, by fitting each in turn. */
    private static double[] yearEffects(
            List<SortedMap<Integer, List<MatchedPair>>> strata,
            List<Integer> years,
            ToDoubleFunction<MatchedPair> value) {
        int[][] yearOf = strata.stream()
                .map(own -> own.keySet().stream().mapToInt(years::indexOf).toArray())
                .toArray(int[][]::new);
        double[][] means = strata.stream()
                .map(own -> own.values().stream()
                        .mapToDouble(pairs ->
                                pairs.stream().mapToDouble(value).average().orElseThrow())
                        .toArray())
                .toArray(double[][]::new);
        double[] effects = new double[years.size()];
        for (int round = 0; round < FITTING_ROUNDS; round++) {
            double[] sums = new double[effects.length];
            int[] counts = new int[effects.length];
            for (int s = 0; s < means.length; s++) {
                double level = 0;
                for (int i = 0; i < means[s].length; i++) {
                    level += (means[s][i] - effects[yearOf[s][i]]) / means[s].length;
                }
                for (int i = 0; i < means[s].length; i++) {
                    sums[yearOf[s][i]] += means[s][i] - level;
                    counts[yearOf[s][i]]++;
                }
            }
            Arrays.setAll(effects, year -> sums[year] / counts[year]);
        }
        double mean = DoubleStream.of(effects).average().orElse(0);
        // Rounding keeps a constant series from showing a correlation that is only arithmetic noise.
        return DoubleStream.of(effects)
                .map(effect -> Math.rint(1e9 * (effect - mean)) / 1e9)
                .toArray();
    }

    private static @Nullable Scores persistence(List<Year> years) {
        int[] following = IntStream.range(1, years.size())
                .filter(i -> years.get(i).year == years.get(i - 1).year + 1)
                .toArray();
        return Scores.of(
                IntStream.of(following).mapToDouble(i -> years.get(i).observed).toArray(),
                IntStream.of(following)
                        .mapToDouble(i -> years.get(i - 1).observed)
                        .toArray());
    }

    String sentence() {
        return "Yearly anomalies of " + member + " against " + observations
                + " (" + quantity + "): " + years.size()
                + " years, " + inWords(model) + "; persistence has " + inWords(persistence);
    }

    private static String inWords(@Nullable Scores scores) {
        return scores == null ? Scores.NOT_ENOUGH : scores.summary().replaceFirst(", bias.*", "");
    }
}
