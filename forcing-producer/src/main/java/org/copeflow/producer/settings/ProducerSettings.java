package org.copeflow.producer.settings;

import java.nio.file.Path;
import java.util.Map;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.spacetime.Grid;
import org.jspecify.annotations.Nullable;

/**
 * Everything that decides the forcing stream.
 *
 * @param table a station's table, which supplies the fields that have no settings of their own
 */
public record ProducerSettings(
        Time time,
        Space space,
        Map<Role, FieldSettings> fields,
        @Nullable StationTableSettings table,
        Food food,
        Tracking tracking) {

    /** The written span ends at {@code end} or, without one, after {@code years}. A null calendar is the forcing's. */
    public record Time(
            CalendarDate start,
            int years,
            @Nullable CalendarDate end,
            int spinUpYears,
            @Nullable CfCalendar calendar) {}

    /** The grid, and the depths in metres that turn bathymetry into sea and habitat. */
    public record Space(
            Grid grid,
            double minDepth,
            boolean connectedOnly,
            double surfaceDepth,
            double maxOverwinteringDepth,
            double bottomClearance) {}

    public record StationTableSettings(Path file, boolean climatology, double maxGapDays) {}

    /** The floor is in mg C m-3. */
    public record Food(double carbonPerChlorophyll, double floor) {}

    /** Diffusivities are in m2 s-1. A null cache is none. */
    public record Tracking(
            int intervalDays,
            int particles,
            boolean spreadRelease,
            double surfaceDiffusivity,
            double deepDiffusivity,
            boolean removeDivergence,
            long seed,
            @Nullable Path cache) {}
}
