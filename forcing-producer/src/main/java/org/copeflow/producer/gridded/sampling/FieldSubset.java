package org.copeflow.producer.gridded.sampling;

import java.util.BitSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.errors.HeapLimit;
import org.copeflow.errors.InputException;
import org.copeflow.producer.gridded.geometry.FieldGeometry;
import org.copeflow.producer.gridded.geometry.LevelVisitor;
import org.copeflow.producer.gridded.geometry.Stagger;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.gridded.variable.StoredValues;
import org.copeflow.producer.regrid.IndexRange;
import org.copeflow.producer.regrid.NearestFill;
import org.copeflow.producer.regrid.Positions;
import org.copeflow.producer.regrid.Window;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.spacetime.Grid;
import org.jspecify.annotations.Nullable;

/** Reads the part of a field that covers the run's grid, in Copeflow's unit and with NaN on land. */
public final class FieldSubset {
    /** Levels are read together up to this many values, since each read may unpack a whole compressed chunk. */
    private static final int VALUES_PER_READ = 2_000_000;

    /** The heap that one point needs while a level is being read and regridded. */
    private static final int BYTES_PER_POINT = 40;

    /** The direction onto which a grid-relative current is projected. */
    public enum Heading {
        EAST,
        NORTH,
        /** The two fixed axes of {@link Positions#polarDirection}. */
        POLAR_X,
        POLAR_Y
    }

    final Window window;
    private final FieldGeometry geometry;
    private final StoredValues stored;
    private final int @Nullable [] wetLevels;
    private final double @Nullable [] projection;
    private final BitSet unplaced = new BitSet();
    private @Nullable NearestFill fill;

    FieldSubset(
            FieldVariable field,
            FieldGeometry geometry,
            Grid grid,
            double margin,
            StoredValues stored,
            @Nullable Heading heading) {
        this.geometry = geometry;
        this.stored = stored;
        try {
            window = Window.over(grid, geometry.positions, margin, geometry.mesh.stagger != Stagger.T);
        } catch (InputException e) {
            throw e.at(field.place());
        }
        HeapLimit.requireHeap(
                BYTES_PER_POINT * (double) window.points(),
                field.place() + " has " + window.points() + " points under the domain, and",
                "coarsen the file (cdo gridboxmean), shrink [domain]");
        wetLevels = geometry.mask()
                .map(mask -> geometry.mesh.wetLevels(mask, window))
                .orElse(null);
        if (!geometry.positions.isRegular()) {
            IntStream.range(0, window.size())
                    .filter(point -> !geometry.positions.has(window.fileRow(point), window.fileColumn(point)))
                    .forEach(unplaced::set);
        }
        projection = heading == null ? null : projection(field, heading);
    }

    private double[] projection(FieldVariable field, Heading heading) {
        if (geometry.positions.rows() * geometry.positions.columns() == 1) {
            throw new InputException(field.place() + " has one point, so the direction of its grid is unknown; cut out"
                    + " at least 2 by 2, or set grid_relative = false in " + field.role.table()
                    + " if it points east.");
        }
        boolean alongRow = field.role.atSurface() == FieldRole.U;
        return IntStream.range(0, window.size())
                .mapToDouble(point -> component(window.fileRow(point), window.fileColumn(point), alongRow, heading))
                .toArray();
    }

    private double component(int row, int column, boolean alongRow, Heading heading) {
        Positions positions = geometry.positions;
        if (heading == Heading.EAST || heading == Heading.NORTH) {
            return positions.heading(row, column, alongRow, heading == Heading.EAST);
        }
        double lat = positions.lat(row, column);
        double lon = positions.lon(row, column);
        int axis = heading == Heading.POLAR_X ? 0 : 1;
        return Stream.of(true, false)
                .mapToDouble(east ->
                        positions.heading(row, column, alongRow, east) * Positions.polarDirection(lat, lon, east)[axis])
                .sum();
    }

    /** Visits a record's levels. With {@code fillNearest}, missing points take the nearest value on their level. */
    void read(
            FieldVariable field, int record, int firstLevel, int lastLevel, boolean fillNearest, LevelVisitor visitor) {
        int batchSize = Math.max(1, VALUES_PER_READ / window.size());
        for (int first = firstLevel; first <= lastLevel; first += batchSize) {
            IndexRange range = new IndexRange(first, Math.min(batchSize, lastLevel + 1 - first));
            double[][] levels =
                    window.read(range.length(), (rows, columns) -> field.read(record, range, rows, columns));
            for (int k = 0; k < levels.length; k++) {
                double[] values = convert(levels[k], field, record, first + k);
                visitor.visit(first + k, fillNearest ? filled(values) : values);
            }
        }
    }

    private double[] convert(double[] values, FieldVariable field, int record, int level) {
        int meshLevel = geometry.meshLevels.isEmpty() ? 0 : geometry.meshLevels.get(level);
        for (int p = 0; wetLevels != null && p < values.length; p++) {
            if (wetLevels[p] <= meshLevel) {
                values[p] = Double.NaN;
            }
        }
        unplaced.stream().forEach(point -> values[point] = Double.NaN);
        stored.convert(values, field, window, record, wetLevels != null);
        if (geometry.mesh.stagger != Stagger.T && field.role.isCurrent()) {
            closeCoasts(values, geometry.mesh.stagger == Stagger.U ? 1 : window.width());
        }
        for (int p = 0; projection != null && p < values.length; p++) {
            values[p] *= projection[p];
        }
        return values;
    }

    /**
     * Sets the velocity to zero on dry faces that follow a wet one in the flow's direction: no water crosses a coast.
     * The other dry faces stay missing, so that interpolation does not slow the flow along the coast.
     */
    private void closeCoasts(double[] values, int next) {
        double[] open = values.clone();
        int width = window.width();
        for (int p = 0; p + next < values.length; p++) {
            if ((next == width || (p + 1) % width != 0) && Double.isNaN(open[p]) != Double.isNaN(open[p + next])) {
                values[Double.isNaN(open[p]) ? p : p + next] = 0;
            }
        }
    }

    private double[] filled(double[] values) {
        if (fill == null) {
            fill = new NearestFill(window);
        }
        return fill.filled(values);
    }
}
