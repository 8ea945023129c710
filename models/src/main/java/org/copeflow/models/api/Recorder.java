package org.copeflow.models.api;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tells a model where to add each day's outputs. */
public interface Recorder {
    Recorder NOTHING = day -> null;

    /** The tally of the period that holds a day of the frame, from 0; null if that day is not written out. */
    @Nullable
    Tally tally(int day);

    /**
     * Adds a row to a ledger, under the date of a day of the frame; it is dropped if that day is not written out.
     *
     * @param cells a Number (NaN for none), a String or a {@link Ledger.DaysAgo} for each column
     */
    default void row(Ledger ledger, int day, List<?> cells) {}
}
