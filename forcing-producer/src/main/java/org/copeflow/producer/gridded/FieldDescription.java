package org.copeflow.producer.gridded;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.producer.gridded.geometry.FieldGeometry;
import org.copeflow.producer.gridded.geometry.NominalDepths;
import org.copeflow.producer.gridded.geometry.Stagger;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.gridded.variable.StoredValues;
import org.copeflow.producer.regrid.Extent;
import org.copeflow.producer.regrid.Positions;
import org.copeflow.producer.series.Timeline;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.NetcdfFiles;
import org.copeflow.producer.settings.Quantity.Conversion;
import org.jspecify.annotations.Nullable;

/** Describes for the user how one field in a series of files would be read. One error does not hide the others. */
public final class FieldDescription {
    private static final int GAPS_LISTED = 5;

    /** Descriptions by topic: units, grid, land, depth, dates, times, gaps. */
    public final Map<String, String> facts = new LinkedHashMap<>();

    /** The errors that would stop a run, each with the setting that resolves it. */
    public final Set<String> problems = new LinkedHashSet<>();

    /** What a run would assume where the files are ambiguous. */
    public final Set<String> assumptions = new LinkedHashSet<>();

    /** The area that the field covers, its row spacing in degrees of latitude, and its number of levels. */
    public record Coverage(Extent extent, double spacing, int levels) {}

    private @Nullable Coverage coverage;
    private @Nullable Timeline dates;

    /** Inspects the first of the field's variables. */
    public FieldDescription(FieldRole role, NetcdfFiles settings) {
        attempt(() -> {
            try (NetcdfInput file = NetcdfInput.open(settings.files().get(0))) {
                FieldVariable field = new FieldVariable(file, role, settings);
                attempt(() -> describeUnits(field));
                attempt(() -> describeGrid(field));
            }
            if (role.changesWithTime()) {
                describeTimes(
                        new FileSeries(role, settings.withUnits(role.quantity().unit()), settings::files, null));
            }
        });
    }

    public Optional<Coverage> coverage() {
        return Optional.ofNullable(coverage);
    }

    public Optional<Timeline> timeline() {
        return Optional.ofNullable(dates);
    }

    private void attempt(Runnable step) {
        try {
            step.run();
        } catch (InputException e) {
            problems.add(String.valueOf(e.getMessage()));
        }
    }

    private void describeUnits(FieldVariable field) {
        String stored = field.variable.textAttribute("units").orElse("none");
        facts.put("units", stored);
        if (!field.units.conversion().equals(new Conversion(1, 0))) {
            facts.put(
                    "units", stored + ", converted to " + field.units.quantity().unit());
        }
    }

    private void describeGrid(FieldVariable field) {
        FieldGeometry geometry = new FieldGeometry(field, List.of());
        assumptions.addAll(geometry.interpretation.assumptions());
        Positions points = geometry.positions;
        Extent extent = points.extent();
        coverage = new Coverage(
                extent, (extent.north() - extent.south()) / Math.max(1, points.rows() - 1), geometry.levels);
        long dropped = (long) points.rows() * points.columns() - points.known().count();
        facts.put(
                "grid",
                (points.isRegular() ? "regular, " : "curvilinear, ") + points.rows() + " by " + points.columns()
                        + " points, " + extent
                        + (field.file.tiles() > 1 ? "; joined from " + field.file.tiles() + " tiles" : "")
                        + (dropped > 0 ? "; " + dropped + " have no position and count as land" : "")
                        + (geometry.mesh.stagger == Stagger.T
                                ? ""
                                : "; on the " + geometry.mesh.stagger + " faces of a C grid")
                        + (field.isGridRelative() ? "; along the grid, and turned to east and north" : ""));
        String unmasked = "missing values" + (StoredValues.zeroIsLandByConvention(field) ? " and exact zeros" : "");
        var mask = geometry.mask()
                .map(found -> found.name() + " in " + found.part().path().getFileName());
        facts.put("land", mask.orElse(unmasked));
        attempt(() -> StoredValues.zeroIsLand(
                field, field.preview(0, geometry.topLevel), points.columns(), mask.isPresent()));
        if (!field.role.changesWithTime()) {
            return;
        }
        facts.put("depth", depthDescription(geometry));
        if (geometry.levelDepths == null && NominalDepths.areSuspected(field, geometry)) {
            throw NominalDepths.refusal(field, geometry);
        }
    }

    private static String depthDescription(FieldGeometry geometry) {
        if (geometry.levelDepths != null) {
            return geometry.levels + " levels, " + geometry.levelDepths.description();
        }
        var range = DoubleStream.of(geometry.axisDepths).summaryStatistics();
        return geometry.levels > 1
                ? String.format(
                        Locale.ROOT, "%d levels, %.1f to %.1f m", geometry.levels, range.getMin(), range.getMax())
                : "one level, used as it is";
    }

    private void describeTimes(FileSeries series) {
        Timeline timeline = series.timeline;
        dates = timeline;
        String calendar = " (" + timeline.calendar().cfName() + ")";
        String spacing =
                timeline.size() < 3 ? "" : String.format(Locale.ROOT, ", usually %.3g days apart", timeline.spacing());
        facts.put("dates", timeline.description() + (timeline.isClimatology() ? "" : calendar + spacing));
        if (!series.isTimeless()) {
            facts.put("times", String.join("; ", series.interpretation().times()));
        }
        assumptions.addAll(series.interpretation().assumptions());
        facts.put("gaps", timeline.gaps().isEmpty() ? "none" : gapList(timeline.gaps()));
    }

    private static String gapList(Map<String, Double> gaps) {
        double longest = Math.ceil(Collections.max(gaps.values()));
        return gaps.keySet().stream().limit(GAPS_LISTED).collect(Collectors.joining(", "))
                + (gaps.size() > GAPS_LISTED ? " and " + (gaps.size() - GAPS_LISTED) + " more" : "")
                + String.format(Locale.ROOT, "; max_gap_days = %.0f would bridge them", longest);
    }
}
