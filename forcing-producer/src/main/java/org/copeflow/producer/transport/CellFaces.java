package org.copeflow.producer.transport;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;
import org.jspecify.annotations.Nullable;

/**
 * The faces that water can cross: between two sea cells, or from a sea cell out through the domain's edge. Coasts have
 * no face. A flow is one flux for each face, eastward or northward, in m2 s-1.
 */
final class CellFaces {
    static final int OUTSIDE = -1;
    static final double SECONDS_PER_DAY = 86_400;

    /** A face from the sea cell on its west or south to that on its east or north; either may be {@link #OUTSIDE}. */
    record Face(int from, int to, boolean eastward, double length, double distance) {}

    final Sea sea;
    final List<Face> all = new ArrayList<>();
    final double[] areas;

    final BitSet openBoundary;

    /** Null if all that lies beyond the domain's edges is taken as sea. */
    private final @Nullable SurroundingFlow surroundings;

    CellFaces(Sea sea, BitSet openBoundary) {
        this(sea, openBoundary, null);
    }

    CellFaces(Sea sea, BitSet openBoundary, @Nullable SurroundingFlow surroundings) {
        this.surroundings = surroundings;
        this.sea = sea;
        this.openBoundary = openBoundary;
        areas = sea.areas();
        Grid grid = sea.grid();
        double height = grid.cellHeightMetres();
        for (int cell = 0; cell < sea.size(); cell++) {
            int row = sea.row(cell);
            int column = sea.column(cell);
            double width = grid.cellWidthMetres(row + 0.5);
            if (isOutside(row, column - 1)) {
                all.add(new Face(OUTSIDE, cell, true, height, width));
            } else if (column > 0 && sea.seaCell(row, column - 1) != Sea.LAND) {
                all.add(new Face(sea.seaCell(row, column - 1), cell, true, height, width));
            }
            if (isOutside(row - 1, column)) {
                all.add(new Face(OUTSIDE, cell, false, grid.cellWidthMetres(row), height));
            } else if (row > 0 && sea.seaCell(row - 1, column) != Sea.LAND) {
                all.add(new Face(sea.seaCell(row - 1, column), cell, false, grid.cellWidthMetres(row), height));
            }
            if (isOutside(row, column + 1)) {
                all.add(new Face(cell, OUTSIDE, true, height, width));
            }
            if (isOutside(row + 1, column)) {
                all.add(new Face(cell, OUTSIDE, false, grid.cellWidthMetres(row + 1), height));
            }
        }
    }

    boolean isOutside(int row, int column) {
        Grid grid = sea.grid();
        if (row < 0 || column < 0 || row >= grid.rows() || column >= grid.columns()) {
            return surroundings == null || !surroundings.isLand(grid.lat(row), grid.lon(column));
        }
        return openBoundary.get(row * grid.columns() + column);
    }

    /** The sea cells that have a face to the outside, in ascending order. */
    int[] edgeCells() {
        return all.stream()
                .filter(face -> face.from() == OUTSIDE || face.to() == OUTSIDE)
                .mapToInt(face -> Math.max(face.from(), face.to()))
                .distinct()
                .sorted()
                .toArray();
    }

    /** Converts cell-centred velocities in m s-1 to a flux through each face. */
    double[] flow(float[] u, float[] v) {
        double[] flow = new double[all.size()];
        for (int f = 0; f < flow.length; f++) {
            Face face = all.get(f);
            float[] speed = face.eastward() ? u : v;
            double before = speed[face.from() == OUTSIDE ? face.to() : face.from()];
            double after = speed[face.to() == OUTSIDE ? face.from() : face.to()];
            flow[f] = face.length() * (before + after) / 2;
        }
        return flow;
    }

    /** Each sea cell's net outflow, in m2 s-1. */
    double[] outflow(double[] flow) {
        double[] outflow = new double[sea.size()];
        for (int f = 0; f < flow.length; f++) {
            Face face = all.get(f);
            if (face.from() != OUTSIDE) {
                outflow[face.from()] += flow[f];
            }
            if (face.to() != OUTSIDE) {
                outflow[face.to()] -= flow[f];
            }
        }
        return outflow;
    }

    /** The mean square of the cells' divergence, in d-2. */
    double meanSquareDivergence(double[] flow) {
        double[] outflow = outflow(flow);
        double sum = 0;
        for (int cell = 0; cell < outflow.length; cell++) {
            double divergence = outflow[cell] * SECONDS_PER_DAY / areas[cell];
            sum += divergence * divergence;
        }
        return sum / outflow.length;
    }
}
