package org.copeflow.producer.settings;

import org.copeflow.spacetime.Box;
import org.jspecify.annotations.Nullable;

/**
 * Something laid over a field: a finer or regional field, which replaces it wherever it has data, or just a correction.
 *
 * @param table its table in the configuration, for messages
 * @param field null to correct the values beneath
 * @param box null for the whole domain
 * @param shallowerThan in m; null for any depth of sea
 * @param change to its own field, or else to the values beneath
 */
public record Overlay(
        String table,
        @Nullable FieldSettings field,
        @Nullable Box box,
        @Nullable Double shallowerThan,
        Adjustment change) {

    /** The last part of its table's name. */
    public String name() {
        return table.substring(table.lastIndexOf('.') + 1);
    }
}
