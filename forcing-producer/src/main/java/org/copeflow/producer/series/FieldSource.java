package org.copeflow.producer.series;

import java.util.function.Supplier;
import org.copeflow.spacetime.Sea;

/** A time series of one field's records, from NetCDF files, a station table or a formula. */
public interface FieldSource {
    /** Reads records onto the sea cells of a run. */
    interface Reader {
        /** One value for each sea cell, in Copeflow's unit. None is missing, unless the settings leave gaps as NaN. */
        float[] record(int index);

        /** The fraction of the values read so far that were missing and filled in, counting each record once. */
        default double filledFraction() {
            return 0;
        }

        /** The fraction of the file's values read so far that were slightly negative, and were clipped to zero. */
        default double clippedFraction() {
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

    /** Whether its times are UTC. Otherwise they are local solar time, which the population models use. */
    default boolean isUtc() {
        return false;
    }

    /** Whether each value is already a mean over the 24 hours around it. */
    default boolean isRunningDailyMean() {
        return false;
    }

    /** Whether it has several depths, and so can supply the deep layer as well as the surface. */
    default boolean hasLevels() {
        return false;
    }

    /** Whether it can supply a depth profile to a water-column model. */
    default boolean hasProfile() {
        return hasLevels();
    }

    /**
     * Creates a reader for the given sea cells.
     *
     * @param depths the sampling depth in metres in each sea cell; requested only if the source has levels
     */
    Reader on(Sea sea, Supplier<float[]> depths);
}
