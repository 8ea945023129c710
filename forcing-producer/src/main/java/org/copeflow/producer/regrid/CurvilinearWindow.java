package org.copeflow.producer.regrid;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.spacetime.Grid;
import org.jspecify.annotations.Nullable;

/** A window on a curvilinear grid (rotated, stretched or tripolar), whose points each have their own position. */
final class CurvilinearWindow extends Window {
    private final Grid grid;
    private final Stencil[] stencils;
    private final int[] rows;
    private final int[] columns;
    private final Map<Integer, Stencil> shores = new HashMap<>();
    private int @Nullable [] rim;

    CurvilinearWindow(Positions positions, Grid grid, double margin, boolean staggered) {
        super(positions);
        this.grid = grid;
        stencils = new CurvilinearWeights(positions, grid, staggered).stencils;
        int fileWidth = positions.columns();
        BitSet usedRows = new BitSet();
        boolean[] usedColumns = new boolean[fileWidth];
        // A margin of one point is needed to tell a coastal face from an inland one.
        IntConsumer use = point -> {
            usedRows.set(Math.max(0, point / fileWidth - 1), Math.min(positions.rows(), point / fileWidth + 2));
            Arrays.fill(
                    usedColumns, Math.max(0, point % fileWidth - 1), Math.min(fileWidth, point % fileWidth + 2), true);
        };
        Stream.of(stencils)
                .forEach(
                        each -> IntStream.range(0, each.size()).map(each::point).forEach(use));
        if (margin > 0) {
            positions.known().filter(point -> isWithin(margin, point)).forEach(use);
        }
        if (usedRows.isEmpty()) {
            use.accept(0);
        }
        rows = IntStream.range(usedRows.nextSetBit(0), usedRows.length()).toArray();
        columns = shortestArc(usedColumns);
        for (Stencil stencil : stencils) {
            stencil.renumber(point -> (point / fileWidth - rows[0]) * columns.length
                    + Math.floorMod(point % fileWidth - columns[0], fileWidth));
        }
    }

    private boolean isWithin(double margin, int filePoint) {
        double lat = positions.lat(filePoint / positions.columns(), filePoint % positions.columns());
        double lon = positions.lon(filePoint / positions.columns(), filePoint % positions.columns());
        return lat > grid.south() - margin
                && lat < grid.lat(grid.rows()) + margin
                && Grid.degreesEast(grid.west() - margin, lon) < grid.columns() * grid.lonStep() + 2 * margin;
    }

    @Override
    int[] rows() {
        return rows;
    }

    @Override
    int[] columns() {
        return columns;
    }

    @Override
    public Stencil stencil(int gridCell) {
        return stencils[gridCell];
    }

    /** A cell lies in an omitted land subdomain if the nearest rim point is not on the outer edge of the grid. */
    @Override
    public Stencil stencilOrShore(int gridCell) {
        if (stencils[gridCell].size() > 0) {
            return stencils[gridCell];
        }
        return shores.computeIfAbsent(gridCell, cell -> {
            double lat = grid.lat(cell / grid.columns());
            double lon = grid.lon(cell % grid.columns());
            Stencil shore = new Stencil(1);
            IntStream.of(rim())
                    .boxed()
                    .min(Comparator.comparingDouble(p -> positions.distance(fileRow(p), fileColumn(p), lat, lon)))
                    .filter(point -> !isOnEdge(point))
                    .ifPresent(point -> shore.add(point, 1));
            return shore;
        });
    }

    /** The points that lack a neighbour: on the grid's edge, or beside an omitted land subdomain. */
    private int[] rim() {
        if (rim == null) {
            rim = IntStream.range(0, size())
                    .filter(point -> {
                        int row = fileRow(point);
                        int column = fileColumn(point);
                        return positions.has(row, column)
                                && !(positions.has(row - 1, column)
                                        && positions.has(row + 1, column)
                                        && positions.has(row, column - 1)
                                        && positions.has(row, column + 1));
                    })
                    .toArray();
        }
        return rim;
    }
}
