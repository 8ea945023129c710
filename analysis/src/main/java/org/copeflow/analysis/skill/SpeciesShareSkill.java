package org.copeflow.analysis.skill;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.copeflow.analysis.observations.ObservationSettings;
import org.copeflow.analysis.observations.SpeciesShare;
import org.copeflow.analysis.observations.Survey;
import org.jspecify.annotations.Nullable;

/**
 * Scores a finmarchicus and a helgolandicus member against observed species shares, by region and calendar month.
 *
 * @param excluded the number of rows that were left out, by reason
 */
public record SpeciesShareSkill(
        String observations,
        List<String> members,
        List<Month> months,
        SortedMap<String, Integer> excluded,
        @Nullable Scores scores) {

    /** The mean observed and modelled fraction of finmarchicus, over n rows. */
    public record Month(String region, int month, int n, double observed, double model) {}

    /** Scores each table of shares. Members are paired in order, or a species' only member with each of the other's. */
    static List<SpeciesShareSkill> all(List<SpeciesShareMeans> members, List<Survey> surveys) {
        List<SpeciesShareMeans> first = ofSpecies(members, 0);
        List<SpeciesShareMeans> second = ofSpecies(members, 1);
        int fewer = Math.min(first.size(), second.size());
        int pairs = fewer == 1 || first.size() == second.size() ? Math.max(first.size(), second.size()) : 0;
        return surveys.stream()
                .filter(survey -> !survey.shares().isEmpty())
                .flatMap(survey -> IntStream.range(0, pairs)
                        .mapToObj(i -> List.of(first.get(i % first.size()), second.get(i % second.size())))
                        .map(pair -> of(survey, pair, share -> true)))
                .toList();
    }

    private static List<SpeciesShareMeans> ofSpecies(List<SpeciesShareMeans> members, int index) {
        return members.stream()
                .filter(member -> member.run.species().equals(SpeciesShare.SPECIES.get(index)))
                .toList();
    }

    /** Scores the chosen rows against one member of each species, given in either order. */
    public static SpeciesShareSkill of(Survey survey, List<SpeciesShareMeans> pair, Predicate<SpeciesShare> chosen) {
        SpeciesShareMeans first = ofSpecies(pair, 0).get(0);
        SpeciesShareMeans second = ofSpecies(pair, 1).get(0);
        ObservationSettings settings = survey.settings();
        boolean bySeason = Objects.requireNonNullElse(settings.bySeason(), first.run.climatological());
        SortedMap<String, Integer> excluded = new TreeMap<>();
        Map<String, Map<Integer, Month>> sums = new TreeMap<>();
        for (SpeciesShare share : survey.shares().stream().filter(chosen).toList()) {
            if (!settings.usesYear(share.year())) {
                excluded.merge("outside the chosen years", 1, Integer::sum);
                continue;
            }
            double own = first.at(share, bySeason);
            double both = own + second.at(share, bySeason);
            if (Double.isNaN(both) || both == 0) {
                String reason =
                        both == 0 ? "the model has neither species there" : "outside the domain or the written dates";
                excluded.merge(reason, 1, Integer::sum);
                continue;
            }
            sums.computeIfAbsent(share.region(), unused -> new TreeMap<>())
                    .merge(
                            share.month(),
                            new Month(share.region(), share.month(), 1, share.finmarchicus(), own / both),
                            (a, b) -> new Month(
                                    a.region, a.month, a.n + b.n, a.observed + b.observed, a.model + b.model));
        }
        List<Month> months = sums.values().stream()
                .flatMap(region -> region.values().stream())
                .map(sum -> new Month(sum.region, sum.month, sum.n, sum.observed / sum.n, sum.model / sum.n))
                .toList();
        Scores scores = Scores.of(
                months.stream().mapToDouble(Month::observed).toArray(),
                months.stream().mapToDouble(Month::model).toArray());
        List<String> members = List.of(first.run.member(), second.run.member());
        return new SpeciesShareSkill(settings.name(), members, months, excluded, scores);
    }

    /** The number of region-months, and how well they agree. */
    public String inWords() {
        String reasons = excluded.entrySet().stream()
                .map(each -> "; " + each.getValue() + " " + each.getKey())
                .collect(Collectors.joining());
        return "n = " + months.size() + ", " + (scores == null ? Scores.NOT_ENOUGH + reasons : scores.summary());
    }

    String sentence() {
        return "Share of " + members.get(0) + " against " + members.get(1) + " in " + observations
                + ", by region and month: " + inWords();
    }
}
