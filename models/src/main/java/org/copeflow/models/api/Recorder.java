package org.copeflow.models.api;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells a model where to add each day's outputs. */
public interface Recorder {
    Recorder NOTHING = day -> null;

    /** The tally of the output period that contains a day of the frame (from 0); null if that day is not recorded. */
    @Nullable
    Tally tally(int day);

    /**
     * Appends a ledger row, dated with a day of the frame. The row is dropped if that day is not recorded.
     *
     * @param cells a Number (NaN if missing), a String or a {@link Ledger.DaysAgo} for each column
     */
    default void row(Ledger ledger, int day, List<?> cells) {}
}
