package org.copeflow.sink;

import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.copeflow.tables.CsvFile;

/** Writes members.csv: the parameters that differ between a run's members, and each member's mean abundance. */
final class MemberTable {
    static final String NAME = "members.csv";

    private MemberTable() {}

    /** Writes the table and returns its path, but only if some species has several members. */
    static Optional<Path> write(Collection<MemberOutput> members, Path directory) {
        if (members.stream().map(member -> member.run.species()).distinct().count() == members.size()) {
            return Optional.empty();
        }
        boolean mixed = members.stream().map(MemberOutput::model).distinct().count() > 1;
        List<String> varied = members.stream()
                .flatMap(member -> member.parameters.keySet().stream())
                .distinct()
                .filter(name -> countDistinct(members, member -> member.parameters.getOrDefault(name, ""))
                        > countDistinct(members, member -> ""))
                .toList();
        CsvFile.write(
                directory.resolve(NAME),
                "member species " + (mixed ? "model " : "")
                        + varied.stream().map(name -> name + " ").collect(Collectors.joining())
                        + "mean_C5_and_adults mean_diapausers",
                members.stream()
                        .map(member -> CsvFile.row(
                                member.run.member(),
                                member.run.species(),
                                mixed ? List.of(member.model()) : List.of(),
                                varied.stream().map(member.parameters::get).toList(),
                                (float) (member.population.mean("C5") + member.population.mean("adult")),
                                (float) member.population.mean("diapause"))));
        return Optional.of(directory.resolve(NAME));
    }

    /** Counts the distinct combinations of model, species and some value. */
    private static long countDistinct(Collection<MemberOutput> members, Function<MemberOutput, String> value) {
        return members.stream()
                .map(member -> List.of(member.model(), member.run.species(), value.apply(member)))
                .distinct()
                .count();
    }
}
