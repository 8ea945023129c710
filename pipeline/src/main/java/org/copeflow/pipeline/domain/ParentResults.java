package org.copeflow.pipeline.domain;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.copeflow.analysis.results.ResultMetadata;
import org.copeflow.analysis.results.StoredResult;
import org.copeflow.errors.InputException;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.producer.settings.ParentRun;

/** Finds the result of a parent run that each member takes its inflow from. */
public final class ParentResults {
    private ParentResults() {}

    /**
     * A member takes the parent's member of its own name or, failing that, the one of its species.
     *
     * @param parent a run's directory, or one member's file
     */
    public static List<ParentRun> of(Path parent, List<Member> members) {
        Map<String, Map<String, Path>> bySpecies = new HashMap<>();
        for (Path file : Files.isDirectory(parent) ? StoredResult.filesIn(parent) : List.of(parent)) {
            try (StoredResult stored = StoredResult.open(file)) {
                bySpecies
                        .computeIfAbsent(stored.run.species(), species -> new TreeMap<>())
                        .put(stored.run.member(), file);
            }
        }
        Map<String, Path> chosen = new LinkedHashMap<>();
        for (Member member : members) {
            Map<String, Path> alike = bySpecies.getOrDefault(member.species(), Map.of());
            // A member that is named for another species must not be mistaken for that species' inflow.
            boolean ownKey = alike.containsKey(member.name())
                    || bySpecies.containsKey(member.name())
                    || members.stream()
                            .anyMatch(other -> other.name().equals(member.species())
                                    && !other.species().equals(member.species()));
            Path file = alike.size() == 1
                    ? alike.values().iterator().next()
                    : alike.getOrDefault(member.name(), alike.get(member.species()));
            if (file == null) {
                throw new InputException(parent + " has "
                        + (alike.isEmpty()
                                ? "no result of " + member.species() + "; give a run of that species."
                                : "several results of " + member.species() + " and none named " + member.name()
                                        + "; give one MEMBER.nc, or name the members alike."));
            }
            chosen.put(ownKey ? member.name() : member.species(), file);
        }
        return chosen.entrySet().stream()
                .map(each -> open(each.getKey(), each.getValue()))
                .toList();
    }

    private static ParentRun open(String member, Path file) {
        try (StoredResult stored = StoredResult.open(file)) {
            stored.requireAbundance("to feed a nested run");
            ResultMetadata run = stored.run;
            List<Integer> bounds = stored.outputRecords()
                    .flatMap(record -> Stream.of(record.firstDay, record.firstDay + record.days))
                    .toList();
            return new ParentRun(
                    member,
                    file,
                    run.sea(),
                    run.calendar(),
                    run.climatological(),
                    bounds,
                    run.stages(),
                    stored.file.variable("import").isPresent(),
                    record -> abundance(file, record));
        }
    }

    private static float[] abundance(Path file, int record) {
        try (StoredResult stored = StoredResult.open(file)) {
            return stored.outputRecord(record).values("abundance").orElseThrow();
        }
    }
}
