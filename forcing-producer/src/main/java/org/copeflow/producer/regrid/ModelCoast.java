package org.copeflow.producer.regrid;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.copeflow.spacetime.Grid;

/**
 * Regrids an ocean model's bathymetry so as to keep its coastline. A cell is sea if at least half of it is wet, and has
 * that part's mean depth. If land, however thin, separates two neighbouring sea cells, the shallower becomes land.
 */
public final class ModelCoast {
    private final Window window;
    private final double[] bed;

    private final double[] depths;

    /** For each sea cell, the wet source point that represents it in tests of connectivity. */
    private final int[] anchors;

    /** For each sea cell, its approximate width in source points. */
    private final int[] across;

    private ModelCoast(Window window, Grid grid, double[] bed) {
        this.window = window;
        this.bed = bed;
        depths = new double[grid.size()];
        anchors = new int[grid.size()];
        across = new int[grid.size()];
        IntStream.range(0, grid.size()).forEach(this::regridCell);
        for (int cell = 0; cell < grid.size(); cell++) {
            if (cell % grid.columns() > 0) {
                separate(cell - 1, cell);
            }
            if (cell >= grid.columns()) {
                separate(cell - grid.columns(), cell);
            }
        }
    }

    /** Regrids depths from window points to grid cells: 0 on land, and NaN just outside an open boundary. */
    public static double[] depths(Window window, Grid grid, double[] bed) {
        ModelCoast coast = new ModelCoast(window, grid, bed);
        return IntStream.range(0, grid.size())
                .mapToDouble(cell -> Double.isNaN(coast.depths[cell]) && !coast.isBeyondOpenWater(grid, cell)
                        ? 0
                        : coast.depths[cell])
                .toArray();
    }

    private boolean isBeyondOpenWater(Grid grid, int cell) {
        int width = grid.columns();
        return IntStream.of(
                        cell % width > 0 ? cell - 1 : -1,
                        (cell + 1) % width > 0 ? cell + 1 : -1,
                        cell - width,
                        cell + width)
                .anyMatch(next -> next >= 0
                        && next < depths.length
                        && depths[next] > 0
                        && isNearWetEdge(anchors[next], across[next] + 1));
    }

    private boolean isNearWetEdge(int anchor, int margin) {
        int width = window.width();
        return IntStream.rangeClosed(
                        Math.max(0, anchor / width - margin), Math.min(bed.length / width - 1, anchor / width + margin))
                .flatMap(row -> IntStream.rangeClosed(
                                Math.max(0, anchor % width - margin), Math.min(width - 1, anchor % width + margin))
                        .map(column -> row * width + column))
                .anyMatch(point -> bed[point] > 0 && window.isOnEdge(point));
    }

    private void regridCell(int cell) {
        Stencil stencil = window.stencil(cell);
        IntPredicate wet = entry -> bed[stencil.point(entry)] > 0;
        double wetFraction = stencil.mean(entry -> wet.test(entry) ? 1 : 0);
        if (!(wetFraction >= 0.5)) {
            depths[cell] = 0 * wetFraction;
            return;
        }
        depths[cell] = stencil.mean(entry -> wet.test(entry) ? bed[stencil.point(entry)] : Double.NaN);
        across[cell] = (int) Math.ceil(Math.sqrt(stencil.size()));
        double heaviest = IntStream.range(0, stencil.size())
                .filter(wet)
                .mapToDouble(stencil::weight)
                .max()
                .orElseThrow();
        anchors[cell] = IntStream.range(0, stencil.size())
                .filter(entry -> wet.test(entry) && stencil.weight(entry) > 0.75 * heaviest)
                .map(stencil::point)
                .reduce((a, b) -> bed[b] > bed[a] ? b : a)
                .orElseThrow();
    }

    private void separate(int one, int other) {
        if (depths[one] > 0
                && depths[other] > 0
                && !connect(anchors[one], anchors[other], Math.max(across[one], across[other]))) {
            depths[depths[one] < depths[other] ? one : other] = 0;
        }
    }

    /** Whether a wet path joins two points, by breadth-first search in a small box around them. */
    private boolean connect(int from, int to, int size) {
        int width = window.width();
        int west = Math.min(from % width, to % width);
        int east = Math.max(from % width, to % width);
        int south = Math.min(from, to) / width;
        int north = Math.max(from, to) / width;
        if (east - west > 4 * size + 4) {
            // They lie on the two sides of a seam or fold, which this search cannot follow.
            return true;
        }
        int margin = (size + 1) / 2;
        Set<Integer> seen = new HashSet<>(List.of(from));
        Deque<Integer> front = new ArrayDeque<>(seen);
        while (!front.isEmpty() && !seen.contains(to)) {
            int point = front.poll();
            for (int next : new int[] {point - 1, point + 1, point - width, point + width}) {
                if (next >= 0
                        && next < bed.length
                        && (next / width == point / width || next % width == point % width)
                        && next % width >= west - margin
                        && next % width <= east + margin
                        && next / width >= south - margin
                        && next / width <= north + margin
                        && bed[next] > 0
                        && seen.add(next)) {
                    front.add(next);
                }
            }
        }
        return seen.contains(to);
    }
}
