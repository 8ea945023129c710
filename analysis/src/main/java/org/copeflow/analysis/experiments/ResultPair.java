package org.copeflow.analysis.experiments;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.copeflow.analysis.results.StoredResult;
import org.copeflow.errors.InputException;

/** The files of two results to compare: B against A. */
public record ResultPair(Path a, Path b) {
    private record Member(Path file, String name, String species, String model, String parameters, String forcing) {
        static Member of(Path file) {
            try (StoredResult stored = StoredResult.open(file)) {
                return new Member(
                        file,
                        stored.run.member(),
                        stored.run.species(),
                        stored.attribute("model"),
                        stored.attribute("parameters"),
                        stored.attribute("member_forcing"));
            }
        }
    }

    /**
     * Pairs each member of B with A's of the same name or, failing that, with A's only one of its species. Two lone
     * results are always a pair.
     */
    public static List<ResultPair> between(Path runA, Path runB, Consumer<String> notices) {
        List<Member> inA = members(runA);
        List<Member> inB = members(runB);
        if (inA.size() == 1 && inB.size() == 1) {
            return List.of(new ResultPair(inA.get(0).file, inB.get(0).file));
        }
        List<ResultPair> pairs = new ArrayList<>();
        List<String> unpaired = new ArrayList<>();
        for (Member b : inB) {
            List<Member> alike =
                    inA.stream().filter(a -> a.species.equals(b.species)).toList();
            alike.stream()
                    .filter(a -> alike.size() == 1 || a.name.equals(b.name))
                    .findFirst()
                    .ifPresentOrElse(a -> pairs.add(new ResultPair(a.file, b.file)), () -> unpaired.add(b.name));
        }
        if (pairs.isEmpty()) {
            throw new InputException(runA + " has " + names(inA) + ", and " + runB + " has " + names(inB)
                    + ", so it is not clear which to compare; give one MEMBER.nc of each.");
        }
        if (!unpaired.isEmpty()) {
            notices.accept("Not compared, as " + runA + " has no counterpart: " + String.join(", ", unpaired) + ".");
        }
        return pairs;
    }

    private static List<Member> members(Path run) {
        return (Files.isDirectory(run) ? StoredResult.filesIn(run) : List.of(run))
                .stream().map(Member::of).toList();
    }

    private static String names(List<Member> members) {
        return members.stream().map(Member::name).limit(10).collect(Collectors.joining(", "));
    }

    /**
     * The experiments within one run: each member against its control, which differs from it only in its forcing. The
     * control is the member that leaves the forcing unchanged, or else the first.
     */
    public static List<ResultPair> experiments(List<Path> results) {
        List<ResultPair> pairs = new ArrayList<>();
        results.stream()
                .map(Member::of)
                .collect(Collectors.groupingBy(
                        member -> List.of(member.species, member.model, member.parameters),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .forEach(alike -> {
                    Member control = alike.stream()
                            .filter(member -> member.forcing.matches("(\\S+(offset = 0|factor = 1)(\\.0)?(; )?)*"))
                            .findFirst()
                            .orElse(alike.get(0));
                    alike.stream()
                            .filter(member -> !member.forcing.equals(control.forcing))
                            .forEach(member -> pairs.add(new ResultPair(control.file, member.file)));
                });
        return pairs;
    }

    /** Opens both results for as long as it takes to use their difference. */
    public void read(Function<Path, StoredResult> open, Consumer<Difference> user) {
        try (StoredResult first = open.apply(a);
                StoredResult second = open.apply(b)) {
            user.accept(new Difference(first, second));
        }
    }
}
