package org.copeflow.analysis.skill;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Collectors;
import org.copeflow.analysis.observations.Haul;
import org.copeflow.analysis.observations.SampleSeries;
import org.jspecify.annotations.Nullable;

/**
 * One member's scores on one quantity of one file, as written to skill.json. Every sample, and every row, is either
 * paired or counted under a reason for exclusion. Scores are null if there are too few pairs.
 *
 * @param intervals the bootstrap intervals by scale, then statistic
 * @param climatology by scale: the scores of the observations' own monthly climatology, as a baseline
 */
public record Skill(
        String member,
        String observations,
        String quantity,
        List<String> modelStages,
        boolean withDiapausers,
        String conversion,
        String matchedBy,
        int n,
        SortedMap<String, Integer> excluded,
        @Nullable Scores raw,
        @Nullable Scores log,
        String units,
        double catchability,
        SortedMap<String, Integer> rows,
        String advice,
        Map<String, Map<String, List<Double>>> intervals,
        Map<String, Scores> climatology,
        int monthsRequired,
        int samplesRequired,
        double cellLogOffset,
        List<CellMonths.Row> cells,
        List<SeasonalCycle> seasons) {

    public static Skill of(Matchup matchup) {
        SampleSeries series = matchup.series;
        List<MatchedPair> pairs = matchup.pairs();
        boolean onGrid = !matchup.run.sea().grid().isStation();
        SortedMap<String, Integer> rows = matchup.excluded(Haul::rows);
        int allRows = series.samples().stream()
                .mapToInt(sample -> sample.haul().rows())
                .sum();
        rows.put(
                "matched",
                allRows - rows.values().stream().mapToInt(count -> count).sum());
        Map<String, Map<String, List<Double>>> intervals = new LinkedHashMap<>();
        Map<String, Scores> climatology = new LinkedHashMap<>();
        for (Scale scale : Scale.values()) {
            intervals.put(
                    scale.key(),
                    Bootstrap.intervals(scale.of(MatchedPair.observed(pairs)), scale.of(MatchedPair.model(pairs))));
            Optional.ofNullable(Scores.ofClimatology(pairs, scale))
                    .ifPresent(scores -> climatology.put(scale.key(), scores));
        }
        boolean withDiapausers = !series.quantity().isRate()
                && series.samples().stream().anyMatch(sample -> sample.haul().deep());
        return new Skill(
                matchup.run.member(),
                series.settings().name(),
                series.quantity().name(),
                series.quantity().stages(),
                withDiapausers,
                series.conversion(),
                matchup.bySeason() ? "season" : "date",
                pairs.size(),
                matchup.excluded(haul -> 1),
                Scores.of(pairs, Scale.RAW),
                Scores.of(pairs, Scale.LOG),
                matchup.units(),
                series.quantity().isRate() ? 1 : series.settings().catchability(),
                rows,
                matchup.advice(),
                intervals,
                climatology,
                series.settings().protocol().months(),
                series.settings().protocol().leastSamples(),
                series.settings().protocol().logOffset(),
                onGrid ? CellMonths.rows(pairs, series.settings().protocol()) : List.of(),
                SeasonalCycle.stations(pairs, onGrid).entrySet().stream()
                        .map(each -> SeasonalCycle.of(each.getKey(), each.getValue()))
                        .toList());
    }

    String exclusions() {
        return excluded.entrySet().stream()
                .map(each -> each.getValue() + " " + each.getKey())
                .collect(Collectors.joining("; "));
    }

    String sentence() {
        return "Skill of " + member + " against " + observations + " (" + quantity + ", by " + matchedBy + "): n = " + n
                + ", "
                + Scores.inWords(log)
                + (log == null && !excluded.isEmpty() ? " (" + exclusions() + ")" : "")
                + (advice.isEmpty() ? "" : ". " + advice);
    }
}
