package org.copeflow.analysis.skill;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.copeflow.analysis.observations.ObservationSettings;
import org.copeflow.analysis.observations.Survey;
import org.copeflow.analysis.observations.reader.ObservationReader;
import org.copeflow.analysis.results.StoredResult;

/** Stored results scored against files of samples, as {@code copeflow compare} does after a run. */
public record Comparison(List<Matchup> matchups, SkillAssessment assessment) {
    public static Comparison of(List<Path> results, List<ObservationSettings> observations, Consumer<String> notices) {
        List<String> species =
                results.stream().map(Comparison::species).distinct().toList();
        List<Survey> surveys = observations.stream()
                .map(each -> ObservationReader.read(each, species))
                .toList();
        List<Matchup> matchups = new ArrayList<>();
        List<SpeciesShareMeans> shares = new ArrayList<>();
        for (Path path : results) {
            try (StoredResult stored = StoredResult.open(path)) {
                stored.requireAbundance("to score samples");
                if (!stored.isComplete()) {
                    notices.accept(path + " is from an unfinished run, so only its " + stored.recordCount()
                            + " records so far are scored.");
                }
                List<Matchup> own = Matchup.all(stored.run, surveys);
                SpeciesShareMeans means = new SpeciesShareMeans(stored.run, surveys);
                stored.outputRecords().forEach(record -> {
                    own.forEach(matchup -> matchup.add(record));
                    means.add(record);
                });
                matchups.addAll(own);
                shares.add(means);
            }
        }
        return new Comparison(matchups, SkillAssessment.of(matchups, shares, surveys));
    }

    private static String species(Path path) {
        try (StoredResult stored = StoredResult.open(path)) {
            return stored.run.species();
        }
    }
}
