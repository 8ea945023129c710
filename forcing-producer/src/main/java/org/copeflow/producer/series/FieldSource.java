package org.copeflow.producer.series;

import java.util.function.Supplier;
import org.copeflow.spacetime.Sea;

/** One field's records, before they are put on the run's grid and days. */
public interface FieldSource {
    /** Reads records onto sea cells. */
    interface Reader {
        /** One value a sea cell, in the field's own unit, with none missing. */
        float[] record(int index);

        /** How many of the values read so far came from a fill rule, counting each record once. */
        default double filledShare() {
            return 0;
        }

        /** How many of the file's values so far were a little below zero, and were raised to it. */
        default double raisedShare() {
            return 0;
        }
    }

    Timeline timeline();

    /** Where the values come from, for the plan and the output's attributes. */
    String description();

    default Interpretation interpretation() {
        return Interpretation.NONE;
    }

    default boolean isIdealised() {
        return false;
    }

    /** Whether its clock is UTC. Otherwise it is local solar time, as a model's is. */
    default boolean keepsUtc() {
        return false;
    }

    /** Whether each value is already the mean of the day around it. */
    default boolean isRunningDailyMean() {
        return false;
    }

    /** Whether it has several depths, and so can supply the deep layer as well as the surface. */
    default boolean hasLevels() {
        return false;
    }

    /** Whether it can give a profile. */
    default boolean fillsAColumn() {
        return hasLevels();
    }

    /**
     * Prepares to read onto a sea.
     *
     * @param depths metres down in each sea cell; asked for only if the source has levels */
    Reader on(Sea sea, Supplier<float[]> depths);
}
