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

/** What Copeflow makes of one field in a series of files, in words. A fault in one respect does not hide the others. */
public final class FieldDescription {
    private static final int GAPS_LISTED = 5;

    /** By topic: units, grid, depth, dates, times, gaps. */
    public final Map<String, String> facts = new LinkedHashMap<>();

    /** What a run would refuse, each with the setting that resolves it. */
    public final Set<String> lacks = new LinkedHashSet<>();

    /** What the files leave open, and a run would decide. */
    public final Set<String> assumptions = new LinkedHashSet<>();

    /** Where its points lie, and how far apart in degrees of latitude. */
    public record Coverage(Extent extent, double spacing, int levels) {}

    private @Nullable Coverage coverage;
    private @Nullable Timeline dates;

    /** Of the first of the field's variables. */
    public FieldDescription(FieldRole role, NetcdfFiles settings) {
        attempt(() -> {
            try (NetcdfInput file = NetcdfInput.open(settings.files().get(0))) {
                FieldVariable layout = new FieldVariable(file, role, settings);
                attempt(() -> units(layout));
                attempt(() -> space(layout));
            }
            if (role.changesWithTime()) {
                time(new FileSeries(role, settings.withUnits(role.quantity().unit()), settings::files, null));
            }
        });
    }

    public Optional<Coverage> coverage() {
        return Optional.ofNullable(coverage);
    }

    public Optional<Timeline> timeline() {
        return Optional.ofNullable(dates);
    }

    private void attempt(Runnable look) {
        try {
            look.run();
        } catch (InputException e) {
            lacks.add(String.valueOf(e.getMessage()));
        }
    }

    private void units(FieldVariable layout) {
        String stored = layout.variable.text("units").orElse("none");
        facts.put("units", stored);
        if (!layout.units.conversion().equals(new Conversion(1, 0))) {
            facts.put(
                    "units",
                    stored + ", converted to " + layout.units.quantity().unit());
        }
    }

    private void space(FieldVariable layout) {
        FieldGeometry geometry = new FieldGeometry(layout, List.of());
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
                        + (layout.file.tiles() > 1 ? "; joined from " + layout.file.tiles() + " tiles" : "")
                        + (dropped > 0 ? "; " + dropped + " have no position and count as land" : "")
                        + (geometry.mesh.stagger == Stagger.T
                                ? ""
                                : "; on the " + geometry.mesh.stagger + " faces of a C grid")
                        + (layout.isGridRelative() ? "; along the grid, and turned to east and north" : ""));
        facts.put(
                "land",
                geometry.mask()
                        .map(mask -> mask.name() + " in " + mask.part().path().getFileName())
                        .orElse("missing values"
                                + (StoredValues.zeroIsLandByConvention(layout) ? " and exact zeros" : "")));
        attempt(() -> StoredValues.zeroIsLand(
                layout,
                layout.glimpse(0, geometry.topLevel),
                points.columns(),
                geometry.mask().isPresent()));
        if (!layout.role.changesWithTime()) {
            return;
        }
        var stated = DoubleStream.of(geometry.stated).summaryStatistics();
        facts.put(
                "depth",
                geometry.columns != null
                        ? geometry.levels + " levels, " + geometry.columns.description()
                        : geometry.levels > 1
                                ? String.format(
                                        Locale.ROOT,
                                        "%d levels, %.1f to %.1f m",
                                        geometry.levels,
                                        stated.getMin(),
                                        stated.getMax())
                                : "one level, used as it is");
        if (geometry.columns == null && NominalDepths.areSuspected(layout, geometry)) {
            throw NominalDepths.refusal(layout, geometry);
        }
    }

    private void time(FileSeries series) {
        Timeline timeline = series.timeline;
        dates = timeline;
        facts.put(
                "dates",
                timeline.description()
                        + (timeline.isClimatology()
                                ? ""
                                : " (" + timeline.calendar().cfName() + ")")
                        + (timeline.isClimatology() || timeline.size() < 3
                                ? ""
                                : String.format(Locale.ROOT, ", usually %.3g days apart", timeline.spacing())));
        if (!series.isTimeless()) {
            facts.put("times", String.join("; ", series.interpretation().times()));
        }
        assumptions.addAll(series.interpretation().assumptions());
        Map<String, Double> gaps = timeline.gaps();
        facts.put(
                "gaps",
                gaps.isEmpty()
                        ? "none"
                        : gaps.keySet().stream().limit(GAPS_LISTED).collect(Collectors.joining(", "))
                                + (gaps.size() > GAPS_LISTED ? " and " + (gaps.size() - GAPS_LISTED) + " more" : "")
                                + String.format(
                                        Locale.ROOT,
                                        "; max_gap_days = %.0f would bridge them",
                                        Math.ceil(Collections.max(gaps.values()))));
    }
}
