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
import org.copeflow.analysis.skill.SpeciesShareSkill;
import org.jspecify.annotations.Nullable;

/**
 * How well one member fits the observations.
 *
 * @param misfits the terms of the cost, in the same order for every member
 * @param catchability by observation file, where it is fitted
 * @param catchabilityAlone for files that have a gear in common: the best catchability for each by itself
 * @param matchups those of the fitted quantities
 */
public record MemberFit(
        List<Misfit> misfits,
        Map<String, Double> catchability,
        Map<String, Double> catchabilityAlone,
        Map<CalibrationSettings.Region, Double> regionMeans,
        List<Matchup> matchups,
        List<Shares> shares,
        CalibrationSettings.HeldOut heldOut) {

    public double cost() {
        return Misfit.cost(misfits);
    }

    /** The skill on one table of species shares, for training and for held-out data. */
    public record Shares(SpeciesShareSkill training, SpeciesShareSkill heldOut) {}

    /** The skill on one quantity of one file, where {@code set} is "training" or "held-out". */
    record SplitSkill(
            String observations,
            String quantity,
            String set,
            int n,
            @Nullable Scores log,
            SeasonalCycle season) {}

    /** Scores training and held-out data separately, with the fitted or else the configured catchabilities. */
    List<SplitSkill> splitSkills(boolean fitted) {
        List<SplitSkill> parts = new ArrayList<>();
        for (Matchup matchup : matchups) {
            ObservationSettings set = matchup.series.settings();
            Double fittedCatchability = fitted ? catchability.get(set.name()) : null;
            for (boolean held : List.of(false, true)) {
                List<MatchedPair> pairs = matchup.pairs().stream()
                        .filter(pair -> heldOut.contains(pair.date().year(), pair.lat(), pair.lon()) == held)
                        .map(pair -> pair.withModelTimes(
                                fittedCatchability == null
                                        ? 1
                                        : TrainingSamples.rescaling(matchup, fittedCatchability)))
                        .toList();
                List<MatchedPair> scored = matchup.run.sea().grid().isStation()
                        ? pairs
                        : CellMonths.means(pairs, set.protocol().leastSamples());
                parts.add(new SplitSkill(
                        set.name(),
                        matchup.series.quantity().name(),
                        held ? "held-out" : "training",
                        scored.size(),
                        Scores.onLogs(scored, set.protocol().logOffset()),
                        SeasonalCycle.of(SeasonalCycle.ALL, pairs)));
            }
        }
        return parts;
    }
}
