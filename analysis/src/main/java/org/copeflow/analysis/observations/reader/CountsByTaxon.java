package org.copeflow.analysis.observations.reader;

import java.util.List;
import org.copeflow.analysis.observations.StageGroup;

/**
 * A column for each stage, and a row for each species of a sample.
 *
 * @param stages the columns, all under the species {@link #OF_ROW}
 * @param taxa by row, as {@link Taxa#species} gives them
 */
record CountsByTaxon(WideCounts stages, List<String> taxa) implements CountTable {
    static final String OF_ROW = "";

    @Override
    public List<String> species() {
        return taxa.stream()
                .filter(name -> !name.isEmpty() && !name.equals(GENUS))
                .distinct()
                .sorted()
                .toList();
    }

    @Override
    public boolean has(String species, StageGroup counted) {
        return !species.equals(GENUS) && stages.has(OF_ROW, counted);
    }

    @Override
    public double count(String species, StageGroup counted, List<Integer> rows) {
        return isOfAnother(species, rows) ? Double.NaN : stages.count(OF_ROW, counted, rows);
    }

    @Override
    public boolean isOfAnother(String species, List<Integer> rows) {
        return !taxa.get(rows.get(0)).equals(species);
    }
}
