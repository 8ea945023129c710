package org.copeflow.analysis.skill;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.copeflow.analysis.observations.StageGroup;

/**
 * The fractions of C1 to C5 and adults among the copepodites at one station, pooled over its samples.
 *
 * @param month from 1, or 0 for the whole year
 * @param observed empty, as is {@code model}, if there are too few samples or no animals
 */
public record StageComposition(
        String member,
        String observations,
        String station,
        int month,
        int n,
        List<Double> observed,
        List<Double> model) {

    /** The compositions from one member's matchups with one file; none unless the file counts every stage. */
    static List<StageComposition> of(List<Matchup> matchups) {
        List<Matchup> stages = matchups.stream()
                .filter(each -> StageGroup.STAGES.contains(each.series.quantity()))
                .toList();
        if (stages.size() < StageGroup.STAGES.size()) {
            return List.of();
        }
        List<List<MatchedPair>> common = Matchup.common(stages);
        Matchup first = stages.get(0);
        List<StageComposition> all = new ArrayList<>();
        boolean onGrid = !first.run.sea().grid().isStation();
        for (String station : SeasonalCycle.stations(common.get(0), onGrid).keySet()) {
            for (int month = 0; month <= 12; month++) {
                int only = month;
                List<List<MatchedPair>> selected = common.stream()
                        .map(pairs -> pairs.stream()
                                .filter(pair -> (station.equals(SeasonalCycle.ALL)
                                                || pair.station().equals(station))
                                        && (only == 0 || pair.date().month() == only))
                                .toList())
                        .toList();
                all.add(new StageComposition(
                        first.run.member(),
                        first.observations(),
                        station,
                        month,
                        selected.get(0).size(),
                        shares(selected, MatchedPair::observed),
                        shares(selected, MatchedPair::model)));
            }
        }
        return all;
    }

    private static List<Double> shares(List<List<MatchedPair>> stages, ToDoubleFunction<MatchedPair> side) {
        double[] sums = stages.stream()
                .mapToDouble(pairs -> pairs.stream().mapToDouble(side).sum())
                .toArray();
        double total = DoubleStream.of(sums).sum();
        return stages.get(0).size() < Scores.MIN_PAIRS || total == 0
                ? List.of()
                : DoubleStream.of(sums).mapToObj(sum -> sum / total).toList();
    }
}
