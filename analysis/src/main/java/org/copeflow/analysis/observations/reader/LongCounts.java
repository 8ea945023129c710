package org.copeflow.analysis.observations.reader;

import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.analysis.observations.Haul;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.analysis.observations.Taxa;
import org.copeflow.errors.InputException;
import org.copeflow.tables.Table;
import org.jspecify.annotations.Nullable;

/** Counts in long format: a row for each taxon and stage of a sample. One that a sample does not list is zero. */
final class LongCounts implements CountTable {
    private final double[] counts;

    /** The species of each row; empty for other taxa. */
    private final String[] species;

    /** The stage mask of each row, from {@link StageGroup#bitsOf}. */
    private final int[] bits;

    /** The rows labelled as totals, which already include any stages listed beside them. */
    private final BitSet totals = new BitSet();

    /** The rows that have animals but name no taxon, as when a name is written only on the first row of its group. */
    private final BitSet nameless = new BitSet();

    /** The default species applies to a table with no taxon column. */
    LongCounts(Table table, TableLayout layout, @Nullable String defaultSpecies, List<String> notes) {
        counts = CountTable.read(table, layout.required("count", ""));
        List<String> taxa = defaultSpecies != null && layout.column("taxon").isEmpty()
                ? Collections.nCopies(table.size(), defaultSpecies)
                : table.texts(layout.required("taxon", ", or set species"));
        species = Taxa.species(taxa, notes).toArray(String[]::new);
        List<String> stages = layout.column("stage").map(table::texts).orElse(List.of());
        Map<String, Integer> bitsOfStage = new HashMap<>();
        bits = IntStream.range(0, table.size())
                .map(row -> !stages.isEmpty()
                        ? bitsOfStage.computeIfAbsent(stages.get(row), StageGroup::bitsOf)
                        : !taxa.get(row).matches("[\\d.]+")
                                ? StageGroup.TOTAL.bits()
                                : species[row].equals(Taxa.GENUS) ? StageGroup.EARLY.bits() : StageGroup.LATE.bits())
                .toArray();
        IntStream.range(0, stages.size())
                .filter(row -> stages.get(row).matches("(?i)totals?|all"))
                .forEach(totals::set);
        Set<String> unknown = IntStream.range(0, stages.size())
                .filter(row -> bits[row] < 0 && !species[row].isEmpty() && counts[row] > 0)
                .mapToObj(row -> "'" + stages.get(row) + "'")
                .collect(Collectors.toCollection(TreeSet::new));
        if (!unknown.isEmpty()) {
            notes.add("samples with animals of an unknown stage are left out: " + String.join(", ", unknown));
        }
        IntStream.range(0, taxa.size())
                .filter(row -> Table.isMissing(taxa.get(row)) && counts[row] > 0)
                .forEach(nameless::set);
        if (!nameless.isEmpty()) {
            notes.add(nameless.cardinality() + " rows have animals but no taxon, and their samples are left out");
        }
        if (stages.isEmpty() && IntStream.of(bits).allMatch(own -> own == StageGroup.TOTAL.bits())) {
            notes.add("each count is taken as all copepodites (columns.stage)");
        }
        if (species().isEmpty()) {
            throw new InputException(table.file() + " has no row of a Calanus species in its column "
                    + layout.column("taxon").orElse("of taxa") + "; check columns.taxon.");
        }
        Map<String, String> mentions = new HashMap<>();
        for (int row = 0; row < bits.length; row++) {
            if (species[row].isEmpty()) {
                species[row] = mentions.computeIfAbsent(taxa.get(row), Taxa::mentioned);
                bits[row] = -1;
            }
        }
    }

    @Override
    public List<String> species() {
        return Stream.of(species)
                .filter(name -> !name.isEmpty())
                .distinct()
                .sorted()
                .toList();
    }

    /** Whether the survey counts this group: rows cover all its stages, and more lie inside it than straddle it. */
    @Override
    public boolean has(String name, StageGroup quantity) {
        int covered = 0;
        int fitting = 0;
        int straddling = 0;
        for (int row = 0; row < bits.length; row++) {
            if (species[row].equals(name) && bits[row] > 0 && (bits[row] & quantity.bits()) != 0) {
                boolean fits = (bits[row] & ~quantity.bits()) == 0;
                covered |= fits ? bits[row] : 0;
                fitting += fits ? 1 : 0;
                straddling += fits || totals.get(row) ? 0 : 1;
            }
        }
        return covered == quantity.bits() && fitting > straddling;
    }

    @Override
    public List<String> notes(List<Haul> hauls) {
        long repeating = hauls.stream()
                .filter(haul -> haul.layers().stream().anyMatch(layer -> repeatsAStage(layer.rows())))
                .count();
        String note = " samples list a stage of one species more than once, and those rows are averaged as replicates";
        return repeating == 0 ? List.of() : List.of(repeating + note);
    }

    private boolean repeatsAStage(List<Integer> rows) {
        Set<String> seen = new HashSet<>();
        return rows.stream()
                .anyMatch(row ->
                        bits[row] > 0 && !Double.isNaN(counts[row]) && !seen.add(species[row] + " " + bits[row]));
    }

    /** Sums the stages, averaging repeated rows as replicates. NaN if a row with animals straddles the group. */
    @Override
    public double count(String name, StageGroup quantity, List<Integer> rows) {
        if (rows.stream().anyMatch(nameless::get)) {
            return Double.NaN;
        }
        List<Integer> own = rows.stream()
                .filter(row -> species[row].equals(name) && bits[row] != 0)
                .toList();
        boolean totalAndStages =
                own.stream().anyMatch(totals::get) && own.stream().anyMatch(row -> !totals.get(row) && bits[row] > 0);
        return own.stream()
                .filter(row -> (bits[row] & quantity.bits()) != 0
                        && (!totalAndStages || totals.get(row) == quantity.equals(StageGroup.TOTAL)))
                .collect(Collectors.groupingBy(
                        row -> bits[row], TreeMap::new, Collectors.averagingDouble(row -> counts[row])))
                .entrySet()
                .stream()
                .mapToDouble(stage -> (stage.getKey() & ~quantity.bits()) == 0
                        ? stage.getValue()
                        : stage.getValue() == 0 ? 0 : Double.NaN)
                .sum();
    }
}
