package org.copeflow.producer.regrid;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.copeflow.spacetime.Grid;
import org.jspecify.annotations.Nullable;

/**
 * Regridding weights from a curvilinear grid: bilinear, or by area overlap where the target cell is much larger. Each
 * source point scatters its weight to the cells around it, so no search is needed and seams need no special case.
 */
final class CurvilinearWeights {
    /** A target cell with at least this many times a source cell's area takes the overlap-weighted mean. */
    private static final double COARSER = 3;

    /** Overlap is estimated by dividing a source cell into this many parts in each direction. */
    private static final int PARTS = 6;

    /** Halo points, which duplicate others, lie within this many rows or columns of an edge. */
    private static final int HALO = 4;

    private static final double LEAST_WEIGHT = 1e-4;

    /** The stencil of each cell of the run's grid, with points numbered as in the file. */
    final Stencil[] stencils;

    private final Positions positions;
    private final Grid grid;
    private final double[] nearestSteps;
    private final int[] nearest;

    CurvilinearWeights(Positions positions, Grid grid, boolean staggered) {
        this.positions = positions;
        this.grid = grid;
        stencils = new Stencil[grid.size()];
        Arrays.setAll(stencils, cell -> new Stencil(0));
        nearest = new int[grid.size()];
        nearestSteps = new double[grid.size()];
        Arrays.fill(nearestSteps, Double.POSITIVE_INFINITY);
        BitSet repeats = repeats();
        int[] near = positions
                .known()
                .filter(point -> !repeats.get(point) && interpolate(point))
                .toArray();
        BitSet averaged = new BitSet();
        for (int cell = 0; cell < stencils.length; cell++) {
            double area = grid.latStep() * grid.lonStep() * Math.cos(Math.toRadians(grid.lat(cell / grid.columns())));
            if (nearestSteps[cell] > (staggered ? 1.05 : 0.52)) {
                stencils[cell] = new Stencil(0);
            } else if (area >= COARSER * chart(nearest[cell]).area()) {
                stencils[cell] = new Stencil(0);
                averaged.set(cell);
            } else if (stencils[cell].size() == 0) {
                stencils[cell].add(nearest[cell], 1);
            }
        }
        if (!averaged.isEmpty()) {
            IntStream.of(near).forEach(point -> average(point, averaged));
            averaged.stream()
                    .filter(cell -> stencils[cell].size() == 0)
                    .forEach(cell -> stencils[cell].add(nearest[cell], 1));
        }
    }

    private LocalChart chart(int point) {
        return new LocalChart(positions, point / positions.columns(), point % positions.columns());
    }

    /** Marks halo duplicates: of the points that share a position, all but the one furthest inside the grid. */
    private BitSet repeats() {
        int width = positions.columns();
        IntUnaryOperator inside = point ->
                Math.min(positions.rows() - 1 - point / width, Math.min(point % width, width - 1 - point % width));
        Set<List<Long>> seen = new HashSet<>();
        BitSet repeats = new BitSet();
        positions
                .known()
                .filter(point -> inside.applyAsInt(point) < HALO)
                .boxed()
                .sorted(Comparator.comparingInt(point -> -inside.applyAsInt(point)))
                .filter(point -> !seen.add(List.of(
                        Math.round(1e4 * positions.lat(point / width, point % width)),
                        Math.floorMod(Math.round(1e4 * positions.lon(point / width, point % width)), 3_600_000L))))
                .forEach(repeats::set);
        return repeats;
    }

    /** Adds a point's bilinear weights to the cells around it, and returns whether it is near the run's grid at all. */
    private boolean interpolate(int point) {
        double lat = positions.lat(point / positions.columns(), point % positions.columns());
        double lon = positions.lon(point / positions.columns(), point % positions.columns());
        LocalChart chart = chart(point);
        double reach = 2 * chart.longestStep();
        double lonReach = Math.abs(lat) + reach >= 90
                ? 180
                : Math.min(180, reach / Math.cos(Math.toRadians(Math.abs(lat) + reach)));
        if (lat + reach < grid.south() || lat - reach > grid.lat(grid.rows())) {
            return false;
        }
        double span = grid.columns() * grid.lonStep();
        double east = Math.IEEEremainder(lon - grid.west() - span / 2, 360) + span / 2;
        for (int row : centresNear(lat - grid.south(), reach, grid.latStep(), grid.rows())) {
            for (int turn = -360; turn <= 360; turn += 360) {
                for (int column : centresNear(east + turn, lonReach, grid.lonStep(), grid.columns())) {
                    offer(point, chart.stepsTo(grid.lat(row), grid.lon(column)), row * grid.columns() + column);
                }
            }
        }
        return east + lonReach >= 0 && east - lonReach <= span;
    }

    /** The rows or columns whose centres are within reach of an offset from the grid's corner. */
    private static int[] centresNear(double offset, double reach, double step, int count) {
        if (step == 0) {
            return new int[offset - reach <= 0 && 0 < offset + reach ? 1 : 0];
        }
        return IntStream.range((int) Math.max(0, Math.ceil((offset - reach) / step - 0.5)), (int)
                        Math.min(count, Math.ceil((offset + reach) / step - 0.5)))
                .toArray();
    }

    private void offer(int point, LocalChart.@Nullable Steps steps, int cell) {
        if (steps == null) {
            return;
        }
        if (steps.weight() > LEAST_WEIGHT) {
            stencils[cell].add(point, steps.weight());
        }
        if (steps.furthest() < nearestSteps[cell]) {
            nearestSteps[cell] = steps.furthest();
            nearest[cell] = point;
        }
    }

    private void average(int point, BitSet averaged) {
        LocalChart chart = chart(point);
        double area = chart.area();
        for (int part = 0; part < PARTS * PARTS; part++) {
            int partRow = part / PARTS;
            LocalChart.Point at = chart.position((part % PARTS + 0.5) / PARTS - 0.5, (partRow + 0.5) / PARTS - 0.5);
            int cell = grid.cellAt(at.lat(), at.lon());
            if (cell >= 0 && averaged.get(cell)) {
                stencils[cell].add(point, area);
            }
        }
    }
}
