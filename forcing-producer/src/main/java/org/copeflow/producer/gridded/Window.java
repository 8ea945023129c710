package org.copeflow.producer.gridded;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.spacetime.Grid;

/** The part of a file's grid that lies under the run's grid, south to north and west to east. */
final class Window {
    private final double[] fileLats;
    private final double[] fileLons;
    private final AxisWeights rows;
    private final AxisWeights columns;

    /** @param margin degrees of extra room on every side */
    Window(FileLayout layout, Grid grid, double margin) {
        fileLats = layout.lats;
        fileLons = layout.lons;
        try {
            rows = new AxisWeights(
                    fileLats,
                    false,
                    IntStream.range(0, grid.rows()).mapToDouble(grid::lat).toArray(),
                    grid.latStep(),
                    margin);
            columns = new AxisWeights(
                    fileLons,
                    true,
                    IntStream.range(0, grid.columns()).mapToDouble(grid::lon).toArray(),
                    grid.lonStep(),
                    margin);
        } catch (InputException e) {
            throw e.at(layout.place());
        }
    }

    boolean fits(FileLayout layout) {
        return Arrays.equals(fileLats, layout.lats) && Arrays.equals(fileLons, layout.lons);
    }

    boolean reaches(int row, int column) {
        return rows.weights[row].length > 0 && columns.weights[column].length > 0;
    }

    /** The position of a value that {@link #read} returned. */
    String position(int index) {
        int width = columns.indices.length;
        return Grid.position(rows.coordinates[index / width], columns.coordinates[index % width]);
    }

    int size() {
        return rows.indices.length * columns.indices.length;
    }

    /** Levels of one record, each as [row][column] of the window. */
    double[][] read(FileLayout layout, int record, FileLayout.Run levels) {
        int height = rows.indices.length;
        int width = columns.indices.length;
        int firstRow = Math.min(rows.indices[0], rows.indices[height - 1]);
        double[][] values = new double[levels.length()][height * width];
        int start = 0;
        while (start < width) {
            // The window may cross the file's seam, so read each unbroken run of columns on its own.
            int end = start + 1;
            while (end < width && Math.abs(columns.indices[end] - columns.indices[start]) == end - start) {
                end++;
            }
            int firstColumn = Math.min(columns.indices[start], columns.indices[end - 1]);
            int run = end - start;
            double[] block = layout.read(
                    record, levels, new FileLayout.Run(firstRow, height), new FileLayout.Run(firstColumn, run));
            for (int k = 0; k < values.length; k++) {
                for (int j = 0; j < height; j++) {
                    int offset = (k * height + rows.indices[j] - firstRow) * run - firstColumn;
                    for (int i = start; i < end; i++) {
                        values[k][j * width + i] = block[offset + columns.indices[i]];
                    }
                }
            }
            start = end;
        }
        return values;
    }

    /** The value in a cell of the run's grid, from the points around it that have data; NaN if none has. */
    double sample(double[] values, int row, int column) {
        double[] rowWeights = rows.weights[row];
        double[] columnWeights = columns.weights[column];
        double sum = 0;
        double total = 0;
        for (int j = 0; j < rowWeights.length; j++) {
            int at = (rows.first[row] + j) * columns.indices.length + columns.first[column];
            for (int i = 0; i < columnWeights.length; i++) {
                if (!Double.isNaN(values[at + i])) {
                    sum += rowWeights[j] * columnWeights[i] * values[at + i];
                    total += rowWeights[j] * columnWeights[i];
                }
            }
        }
        return sum / total;
    }

    /** Gives each missing point the value of the nearest that has one, found by a sweep up the window and one down. */
    double[] fillNearest(double[] values) {
        int width = columns.indices.length;
        int height = rows.indices.length;
        int[] nearest = IntStream.range(0, values.length)
                .map(i -> Double.isNaN(values[i]) ? -1 : i)
                .toArray();
        for (int direction : new int[] {1, -1}) {
            for (int j = direction > 0 ? 0 : height - 1; j >= 0 && j < height; j += direction) {
                double shrink = Math.cos(Math.toRadians(rows.coordinates[j]));
                int behind = j - direction;
                for (int i = 0; i < width; i++) {
                    for (int k = Math.max(0, i - 1);
                            behind >= 0 && behind < height && k <= Math.min(width - 1, i + 1);
                            k++) {
                        offer(nearest, j * width + i, behind * width + k, shrink);
                    }
                    offer(nearest, j * width + i, j * width + Math.max(0, i - 1), shrink);
                }
                for (int i = width - 2; i >= 0; i--) {
                    offer(nearest, j * width + i, j * width + i + 1, shrink);
                }
            }
        }
        return IntStream.of(nearest)
                .mapToDouble(i -> i < 0 ? Double.NaN : values[i])
                .toArray();
    }

    private void offer(int[] nearest, int point, int neighbour, double shrink) {
        int offered = nearest[neighbour];
        int held = nearest[point];
        if (offered >= 0
                && offered != held
                && held != point
                && (held < 0 || distanceSquared(point, offered, shrink) < distanceSquared(point, held, shrink))) {
            nearest[point] = offered;
        }
    }

    private double distanceSquared(int from, int to, double shrink) {
        int width = columns.indices.length;
        double north = rows.coordinates[to / width] - rows.coordinates[from / width];
        double east = shrink * (columns.coordinates[to % width] - columns.coordinates[from % width]);
        return north * north + east * east;
    }
}
