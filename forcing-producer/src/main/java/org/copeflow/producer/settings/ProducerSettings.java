package org.copeflow.producer.settings;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.copeflow.spacetime.Box;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.spacetime.Grid;
import org.jspecify.annotations.Nullable;

/**
 * Everything that decides the forcing stream.
 *
 * @param overlays from the bottom up; the adjustments come after them
 * @param table a station's table, which supplies the fields that have no settings of their own
 * @param paper an idealised year that does the same
 * @param sunPar PAR under an overhead sun in W m-2, for a run with no light of its own
 */
public record ProducerSettings(
        Time time,
        Space space,
        Map<FieldRole, FieldSettings> fields,
        Map<FieldRole, Adjustment> adjustments,
        Map<FieldRole, List<Overlay>> overlays,
        @Nullable StationTableSettings table,
        @Nullable PaperYear paper,
        Food food,
        double sunPar,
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

    /** A station name picks its rows from a table of several. */
    public record StationTableSettings(
            Path file,
            @Nullable String station,
            boolean climatology,
            double maxGapDays,
            boolean extendProfiles,
            Map<String, String> columns) {}

    /** The options are numbers and switches, by name. */
    public record PaperYear(String name, Map<String, Object> options) {}

    /** The floor is in mg C m-3; if null, it is 4 for the basin models' surface food and 0 for profiles. */
    public record Food(
            double carbonPerChlorophyll, @Nullable Double floor) {}

    /** Currents are turned round the banks that are shallower than a depth in m: in a box, or else everywhere. */
    public record Steering(double depth, @Nullable Box box) {}

    /** Diffusivities are in m2 s-1. A null cache or steering is none. */
    public record Tracking(
            int intervalDays,
            int particles,
            boolean spreadRelease,
            double surfaceDiffusivity,
            double deepDiffusivity,
            boolean removeDivergence,
            long seed,
            @Nullable Path cache,
            @Nullable Steering steering) {}
}
