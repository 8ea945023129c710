package org.copeflow.producer.settings;

import java.nio.file.Path;
import java.util.List;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.jspecify.annotations.Nullable;

/**
 * A field in NetCDF files. What is null or empty is taken from the files.
 *
 * @param mixed whether the files hold different things, so that those with the field must be picked out
 * @param variables to be added up
 */
public record NetcdfFiles(
        List<FilePattern> patterns, boolean mixed, List<String> variables, Values values, Times times, Layout layout)
        implements FieldSettings {

    /**
     * What the stored numbers mean.
     *
     * @param fillValue for cells without data, in the field's own unit, unless {@code fillNearest}; NaN leaves them */
    public record Values(
            @Nullable String units,
            double carbonPerNitrogen,
            boolean fillNearest,
            @Nullable Double fillValue,
            @Nullable Double missingValue,
            @Nullable Boolean zeroIsLand,
            @Nullable Boolean positiveUp) {}

    /**
     * When the records apply.
     *
     * @param maxGapDays the longest gap between records to interpolate over; 0 for none
     * @param date of a file that has no time of its own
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
        /** It stands at its time, whatever else the file says. */
        INSTANT,
        /**
         * The first release's reading, which resumes its runs. Declared bounds hold however far they are from the time, and are
         * read as pairs in the time's own unit. Any other record is an instant.
         */
        LITERAL
    }

    /**
     * Where the values lie.
     *
     * @param meshes files with the grid's positions, mask and depths; if there are none, any beside the data
     * @param byAxes whether to go by axes in degrees even where the file has other, two-dimensional positions
     * @param signsAsLabelled whether coordinates that are labelled degrees_west or degrees_south do count that way
     * @param polarVectors whether currents near a pole are averaged as vectors
     * @param regional whether the files may leave part of the domain out
     */
    public record Layout(
            List<FilePattern> meshes,
            @Nullable Levels levels,
            @Nullable Boolean gridRelative,
            boolean byAxes,
            @Nullable Boolean signsAsLabelled,
            boolean polarVectors,
            boolean regional) {}

    /** Where the levels lie, when the user knows better than the file. */
    public enum Levels {
        /** At the depths of the vertical coordinate. */
        STATED,
        /** Evenly spaced from the surface to the run's bathymetry. */
        SIGMA,
        /** Unknown, so only the top one is used. */
        TOP
    }

    /** These very files, with nothing overridden. */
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
        return with(new Layout(
                layout.meshes,
                levels,
                layout.gridRelative,
                layout.byAxes,
                layout.signsAsLabelled,
                layout.polarVectors,
                layout.regional));
    }

    public NetcdfFiles withUnits(String units) {
        return with(units, values.fillValue);
    }

    /** With NaN in the cells that have no data, unless they are filled from the nearest. */
    public NetcdfFiles leavingGaps() {
        return with(values.units, Double.NaN);
    }

    /** With NaN in the cells that have no data, and in those that the files do not reach. */
    public NetcdfFiles asOverlay() {
        return with(new Layout(
                        layout.meshes,
                        layout.levels,
                        layout.gridRelative,
                        layout.byAxes,
                        layout.signsAsLabelled,
                        layout.polarVectors,
                        true))
                .leavingGaps();
    }

    private NetcdfFiles with(Layout changed) {
        return new NetcdfFiles(patterns, mixed, variables, values, times, changed);
    }

    private NetcdfFiles with(@Nullable String units, @Nullable Double fillValue) {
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
