package org.copeflow.analysis.calibration;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.copeflow.analysis.observations.ObservationSettings;
import org.copeflow.analysis.skill.CellMonths;
import org.copeflow.analysis.skill.MatchedPair;
import org.copeflow.analysis.skill.Matchup;
import org.copeflow.analysis.skill.Scores;
import org.copeflow.analysis.skill.SeasonalCycle;
import org.copeflow.analysis.skill.ShareSkill;
import org.jspecify.annotations.Nullable;

/**
 * How well one member fits.
 *
 * @param misfits the terms of the cost, in the same order for every member
 * @param catchability by set of observations, for those where it is fitted
 * @param catchabilityApart for sets that share a gear: the best for each on its own
 * @param matchups of the quantities that are fitted
 */
public record MemberFit(
        List<Misfit> misfits,
        Map<String, Double> catchability,
        Map<String, Double> catchabilityApart,
        Map<CalibrationSettings.Region, Double> regionMeans,
        List<Matchup> matchups,
        List<Shares> shares,
        CalibrationSettings.HeldOut heldOut) {

    public double cost() {
        return Misfit.cost(misfits);
    }

    /** One table of species shares, on each side of the split. */
    public record Shares(ShareSkill training, ShareSkill heldOut) {}

    /** One quantity of one set of observations, on one side of the split. */
    record Part(
            String observations,
            String quantity,
            String set,
            int n,
            @Nullable Scores log,
            SeasonalCycle season) {}

    /** Training and held-out skill, apart; with the fitted catchabilities or with those of the configuration. */
    List<Part> parts(boolean fitted) {
        List<Part> parts = new ArrayList<>();
        for (Matchup matchup : matchups) {
            ObservationSettings set = matchup.series.settings();
            Double caught = fitted ? catchability.get(set.name()) : null;
            for (boolean held : List.of(false, true)) {
                List<MatchedPair> pairs = matchup.pairs().stream()
                        .filter(pair -> heldOut.holds(pair.date().year(), pair.lat(), pair.lon()) == held)
                        .map(pair ->
                                pair.withModelTimes(caught == null ? 1 : TrainingSamples.rescaling(matchup, caught)))
                        .toList();
                List<MatchedPair> scored = matchup.run.sea().grid().isStation()
                        ? pairs
                        : CellMonths.means(pairs, set.protocol().leastSamples());
                parts.add(new Part(
                        set.name(),
                        matchup.series.counted().name(),
                        held ? "held-out" : "training",
                        scored.size(),
                        Scores.onLogs(scored, set.protocol().logOffset()),
                        SeasonalCycle.of(SeasonalCycle.ALL, pairs)));
            }
        }
        return parts;
    }
}
