package org.copeflow.analysis.observations.reader;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.copeflow.analysis.observations.ObservationSettings.Mapping;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.analysis.observations.Taxa;
import org.copeflow.errors.InputException;

/** Finds settings that have no effect on a table. Those meant to change its counts are refused, and others noted. */
record IneffectiveSettings(Path file, Mapping mapping) {
    void refuseForSpeciesShares() {
        if (!mapping.columns().isEmpty()
                || mapping.units() != null
                || mapping.layerMetres() != null
                || !mapping.rejectAbove().isEmpty()) {
            throw new InputException("columns, units, layer_depth and reject_above have no effect on " + file
                    + ", which holds species shares; remove them.");
        }
    }

    void refuseForDarwinCore() {
        if (!mapping.columns().isEmpty()) {
            throw new InputException(
                    file + " is Darwin Core, which is read by its own terms; remove columns, or map count too.");
        }
    }

    void refuseForCounts(TableLayout layout, CountTable counts) {
        if (mapping.layerMetres() != null && layout.columns.containsKey("bottom")) {
            throw refusal("layer_depth", "gives each layer's own depths");
        }
        for (String meaning : mapping.rejectAbove().keySet()) {
            StageGroup quantity = requireNonNull(StageGroup.BY_MEANING.get(meaning));
            if (counts.species().stream().noneMatch(name -> counts.has(name, quantity))) {
                throw refusal("reject_above." + meaning, "does not count that");
            }
        }
    }

    /** Call this once the whole table has been read. */
    void refuseUnreadColumns(TableLayout layout) {
        for (String meaning : mapping.columns().keySet()) {
            if (!layout.isUsed(meaning)) {
                throw refusal("columns." + meaning, "is read as " + layout.name);
            }
        }
    }

    private InputException refusal(String setting, String reason) {
        return new InputException(setting + " has no effect on " + file + ", which " + reason + "; remove it.");
    }

    List<String> notes(TableLayout layout, CountTable counts) {
        List<String> notes = new ArrayList<>();
        if (mapping.positiveWest() != null && !mapping.position().isEmpty()) {
            notes.add("positive_west has no effect on position");
        }
        if (mapping.dayFirst() != null && !layout.columns.containsKey("date")) {
            notes.add("date_order has no effect, as there is no column of dates");
        }
        if (!mapping.regions().isEmpty()) {
            notes.add("regions has no effect, as the table holds no species shares");
        }
        if (mapping.species() != null
                && !counts.species().contains(mapping.species())
                && !counts.species().contains(Taxa.GENUS)) {
            notes.add("species has no effect, as the table names its own: " + String.join(", ", counts.species()));
        }
        return notes;
    }
}
