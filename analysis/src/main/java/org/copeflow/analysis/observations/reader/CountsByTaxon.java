package org.copeflow.analysis.observations.reader;

import java.util.List;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.analysis.observations.Taxa;

/**
 * Counts in wide format, with a column for each stage and a row for each species of a sample.
 *
 * @param stages the columns, all filed under the placeholder species {@link #SPECIES_OF_ROW}
 * @param taxa the species of each row, from {@link Taxa#species}
 */
record CountsByTaxon(WideCounts stages, List<String> taxa) implements CountTable {
    static final String SPECIES_OF_ROW = "";

    @Override
    public List<String> species() {
        return Taxa.identified(taxa).stream().sorted().toList();
    }

    @Override
    public boolean has(String species, StageGroup quantity) {
        return !species.equals(Taxa.GENUS) && stages.has(SPECIES_OF_ROW, quantity);
    }

    @Override
    public double count(String species, StageGroup quantity, List<Integer> rows) {
        return isOfAnother(species, rows) ? Double.NaN : stages.count(SPECIES_OF_ROW, quantity, rows);
    }

    @Override
    public boolean isOfAnother(String species, List<Integer> rows) {
        return !taxa.get(rows.get(0)).equals(species);
    }
}
