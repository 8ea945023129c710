package org.copeflow.analysis.observations.darwincore;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.analysis.observations.CountUnit;
import org.copeflow.errors.InputException;
import org.copeflow.tables.Table;

/** The densities, life stages and sexes in an archive's MeasurementOrFact table, by the row of their occurrence. */
final class DarwinCoreFacts {
    final Map<Integer, Density> densities = new HashMap<>();
    final Map<Integer, String> stages = new HashMap<>();
    final Map<Integer, String> sexes = new HashMap<>();

    DarwinCoreFacts(DarwinCoreArchive archive) {
        Table facts = archive.facts();
        Table occurrences = archive.occurrences();
        if (facts == null) {
            return;
        }
        // If occurrences are the archive's core table, or come from OBIS's mapper, facts refer to them by id.
        boolean byTerm = occurrences.has("occurrenceID")
                && facts.has("occurrenceID")
                && !facts.texts("occurrenceID").stream().allMatch(Table::isMissing);
        Optional<String> link = byTerm
                ? Optional.of("occurrenceID")
                : Stream.of("_occurrence_id", "coreid", "id")
                        .filter(name -> archive.events() == null && occurrences.has("id") && facts.has(name))
                        .findFirst();
        if (link.isEmpty()) {
            return;
        }
        String key = byTerm ? "occurrenceID" : "id";
        List<String> occurrenceIds = occurrences.texts(key);
        Map<String, List<Integer>> rowsOf =
                IntStream.range(0, occurrenceIds.size()).boxed().collect(Collectors.groupingBy(occurrenceIds::get));
        List<String> ids = facts.texts(link.get());
        List<String> types = facts.texts("measurementType").stream()
                .map(type -> type.toLowerCase(Locale.ROOT))
                .toList();
        List<String> values = facts.texts("measurementValue");
        List<String> units =
                facts.has("measurementUnit") ? facts.texts("measurementUnit") : Collections.nCopies(facts.size(), "");
        Map<String, Optional<CountUnit>> parsed = new HashMap<>();
        IntFunction<Optional<CountUnit>> unit = row -> parsed.computeIfAbsent(units.get(row), CountUnit::parse);
        double[] abundances = facts.numbersAmongText(
                "measurementValue", row -> unit.apply(row).isPresent() && isAbundance(types.get(row)));
        for (int row = 0; row < facts.size(); row++) {
            List<Integer> described = rowsOf.get(ids.get(row));
            if (described == null || Table.isMissing(ids.get(row)) || Table.isMissing(values.get(row))) {
                continue;
            }
            if (described.size() > 1) {
                throw new InputException(occurrences.place(described.get(1), key) + ": '" + ids.get(row)
                        + "' names several occurrences, so the facts in " + facts.file()
                        + " cannot be matched; give each its own.");
            }
            int occurrence = described.get(0);
            if (abundances[row] >= 0) {
                Density.of(abundances[row], unit.apply(row))
                        .ifPresent(found -> densities.putIfAbsent(occurrence, found));
            } else if (!isAbundance(types.get(row))) {
                addText(occurrence, types.get(row), values.get(row));
            }
        }
    }

    private static boolean isAbundance(String type) {
        return type.matches(".*(abundance|density|concentration|count).*")
                && !type.matches(".*(biomass|biovolume|weight|carbon).*");
    }

    private void addText(int occurrence, String type, String value) {
        if (type.matches(".*(life ?|development(al)? )stage.*")) {
            stages.put(occurrence, value);
        } else if (type.matches("(sex|gender)\\b.*")) {
            sexes.put(occurrence, value);
        }
    }
}
