package org.copeflow.producer.settings;

import java.nio.file.Path;
import java.util.List;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.jspecify.annotations.Nullable;

/**
 * The settings of a field in NetCDF files. A setting that is null or empty is inferred from the files.
 *
 * @param mixed whether the files hold different fields, so that those with this one must be picked out
 * @param variables the variables to sum
 */
public record NetcdfFiles(
        List<FilePattern> patterns, boolean mixed, List<String> variables, Values values, Times times, Layout layout)
        implements FieldSettings {

    /**
     * How to interpret the stored values.
     *
     * @param fillValue for cells without data, in Copeflow's unit, unless {@code fillNearest}; NaN leaves them missing
     */
    public record Values(
            @Nullable String units,
            double carbonPerNitrogen,
            boolean fillNearest,
            @Nullable Double fillValue,
            @Nullable Double missingValue,
            @Nullable Boolean zeroIsLand,
            @Nullable Boolean positiveUp) {}

    /**
     * How to date the records.
     *
     * @param maxGapDays the longest gap between records to interpolate over; 0 for none
     * @param date the date of a file that has no time information
     */
    public record Times(
            boolean climatology,
            double maxGapDays,
            @Nullable String units,
            @Nullable CfCalendar calendar,
            @Nullable CalendarDate date,
            @Nullable TimeStamp stamp) {}

    /** Where a record's time lies in the interval that it is the mean of. */
    public enum TimeStamp {
        START,
        MIDDLE,
        END,
        /** The record is a snapshot at its time, whatever else the file says. */
        INSTANT,
        /**
         * The first release's rule, for resuming its runs. Declared bounds apply however far they are from the time,
         * and are read as pairs in the time variable's unit. Any other record is an instant.
         */
        LITERAL
    }

    /**
     * How to interpret the grid.
     *
     * @param meshes files with the grid's positions, land mask and depths; if empty, any found beside the data
     * @param byAxes whether to use one-dimensional axes even where two-dimensional coordinates disagree
     * @param signsAsLabelled whether coordinates labelled degrees_west or degrees_south really increase that way
     * @param polarVectors whether currents near a pole are averaged as vectors
     * @param regional whether the files may cover only part of the domain
     */
    public record Layout(
            List<FilePattern> meshes,
            @Nullable Levels levels,
            @Nullable Boolean gridRelative,
            boolean byAxes,
            @Nullable Boolean signsAsLabelled,
            boolean polarVectors,
            boolean regional) {}

    /** The user's override of the depths of a file's levels. */
    public enum Levels {
        /** At the depths of the vertical coordinate. */
        STATED,
        /** Evenly spaced from the surface to the run's bathymetry. */
        SIGMA,
        /** Unknown, so only the top one is used. */
        TOP
    }

    /** Default settings for the given files. */
    public static NetcdfFiles of(List<Path> files) {
        return new NetcdfFiles(
                files.stream().map(FilePattern::of).toList(),
                true,
                List.of(),
                new Values(null, Quantity.REDFIELD_CARBON_PER_NITROGEN, false, null, null, null, null),
                new Times(false, 0, null, null, null, null),
                new Layout(List.of(), null, null, false, null, true, false));
    }

    public List<Path> files() {
        return FilePattern.files(patterns);
    }

    public NetcdfFiles withFiles(List<Path> files) {
        return new NetcdfFiles(files.stream().map(FilePattern::of).toList(), mixed, variables, values, times, layout);
    }

    public NetcdfFiles withVariables(List<String> names) {
        return new NetcdfFiles(patterns, mixed, names, values, times, layout);
    }

    public NetcdfFiles withLevels(Levels levels) {
        return withLayout(levels, layout.regional);
    }

    public NetcdfFiles withUnits(String units) {
        return withValues(units, values.fillValue);
    }

    /** A copy that leaves NaN in cells without data, unless they are filled from the nearest neighbour. */
    public NetcdfFiles leavingGaps() {
        return withValues(values.units, Double.NaN);
    }

    /** A copy that leaves NaN in cells without data, and in cells outside the files' area. */
    public NetcdfFiles asOverlay() {
        return withLayout(layout.levels, true).leavingGaps();
    }

    private NetcdfFiles withLayout(@Nullable Levels levels, boolean regional) {
        Layout old = layout;
        var changed = new Layout(
                old.meshes, levels, old.gridRelative, old.byAxes, old.signsAsLabelled, old.polarVectors, regional);
        return new NetcdfFiles(patterns, mixed, variables, values, times, changed);
    }

    private NetcdfFiles withValues(@Nullable String units, @Nullable Double fillValue) {
        Values changed = new Values(
                units,
                values.carbonPerNitrogen,
                values.fillNearest,
                fillValue,
                values.missingValue,
                values.zeroIsLand,
                values.positiveUp);
        return new NetcdfFiles(patterns, mixed, variables, changed, times, layout);
    }
}
