package org.copeflow.producer.settings;

import org.copeflow.spacetime.Box;
import org.jspecify.annotations.Nullable;

/**
 * A regional change to a field: a second field that replaces it wherever that has data or gives it
 * anomalies, or just an adjustment.
 *
 * @param table its table in the configuration, for messages
 * @param field the replacement; null to adjust the values beneath
 * @param box null for the whole domain
 * @param shallowerThan limits it to sea shallower than this, in m; null for no limit
 * @param change the adjustment of the replacement or, without one, of the values beneath
 * @param anomaly null unless the second field gives anomalies
 */
public record Overlay(
        String table,
        @Nullable FieldSettings field,
        @Nullable Box box,
        @Nullable Double shallowerThan,
        Adjustment change,
        @Nullable Anomaly anomaly) {
    public Overlay(
            String table,
            @Nullable FieldSettings field,
            @Nullable Box box,
            @Nullable Double shallowerThan,
            Adjustment change) {
        this(table, field, box, shallowerThan, change, null);
    }

    /** The last part of its table's name. */
    public String name() {
        return table.substring(table.lastIndexOf('.') + 1);
    }
}
