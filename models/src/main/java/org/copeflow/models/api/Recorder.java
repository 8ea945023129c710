package org.copeflow.models.api;

import org.jspecify.annotations.Nullable;

/** Tells a model where to add each day's outputs. */
public interface Recorder {
    Recorder NOTHING = day -> null;

    /** The tally of the period that holds a day of the frame, from 0; null if that day is not written out. */
    @Nullable
    Tally tally(int day);
}
