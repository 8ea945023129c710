package org.copeflow.producer.regrid;

import java.util.stream.IntStream;
import org.copeflow.spacetime.Grid;

/** The block of a file's grid that covers the run's grid, with regridding weights. Points are numbered row by row. */
public abstract sealed class Window permits RegularWindow, CurvilinearWindow {
    /** Reads a block of a file, as [level][row][column]. */
    public interface BlockReader {
        double[] read(IndexRange rows, IndexRange columns);
    }

    final Positions positions;

    Window(Positions positions) {
        this.positions = positions;
    }

    /**
     * The window for a grid.
     *
     * @param margin degrees of extra room on every side
     * @param staggered whether the points lie on cell faces, and so half a cell short of one edge
     */
    public static Window over(Grid grid, Positions positions, double margin, boolean staggered) {
        return positions.isRegular()
                ? new RegularWindow(positions, grid, margin)
                : new CurvilinearWindow(positions, grid, margin, staggered);
    }

    /** The file's row for each row of the window. They are consecutive, ascending or descending. */
    abstract int[] rows();

    /** The file's column for each column of the window. They may wrap round the file's longitude seam. */
    abstract int[] columns();

    /** The weights for a cell of the run's grid; empty where the file does not reach it. */
    public abstract Stencil stencil(int gridCell);

    /** Like {@link #stencil}, but a cell in a land subdomain that the file omits takes the nearest point beside it. */
    public Stencil stencilOrShore(int gridCell) {
        return stencil(gridCell);
    }

    public int width() {
        return columns().length;
    }

    /** The number of points as a long, which cannot overflow even if the window is too large to read. */
    public long points() {
        return (long) rows().length * width();
    }

    public int size() {
        return rows().length * width();
    }

    public int fileRow(int point) {
        return rows()[point / width()];
    }

    public int fileColumn(int point) {
        return columns()[point % width()];
    }

    double lat(int point) {
        return positions.lat(fileRow(point), fileColumn(point));
    }

    double lon(int point) {
        return positions.lon(fileRow(point), fileColumn(point));
    }

    /** Whether a point is on the outer edge of the file's grid. */
    boolean isOnEdge(int point) {
        int row = fileRow(point);
        int column = fileColumn(point);
        return row == 0 || column == 0 || row == positions.rows() - 1 || column == positions.columns() - 1;
    }

    /** A point's position, for a message. */
    public String position(int point) {
        return Grid.position(lat(point), lon(point));
    }

    /** Reads a number of levels, as [level][point]. */
    public double[][] read(int levels, BlockReader blocks) {
        int[] rows = rows();
        int[] columns = columns();
        int height = rows.length;
        int width = columns.length;
        int firstRow = Math.min(rows[0], rows[height - 1]);
        double[][] values = new double[levels][height * width];
        int start = 0;
        while (start < width) {
            // The window may cross the file's seam, so read each unbroken run of columns on its own.
            int end = start + 1;
            while (end < width && Math.abs(columns[end] - columns[start]) == end - start) {
                end++;
            }
            int firstColumn = Math.min(columns[start], columns[end - 1]);
            int run = end - start;
            double[] block = blocks.read(new IndexRange(firstRow, height), new IndexRange(firstColumn, run));
            for (int k = 0; k < levels; k++) {
                for (int j = 0; j < height; j++) {
                    int offset = (k * height + rows[j] - firstRow) * run - firstColumn;
                    for (int i = start; i < end; i++) {
                        values[k][j * width + i] = block[offset + columns[i]];
                    }
                }
            }
            start = end;
        }
        return values;
    }

    /** The shortest run of consecutive indices on a circular axis that includes all the used ones. */
    static int[] shortestArc(boolean[] used) {
        int count = used.length;
        int start = 0;
        int widestGap = 0;
        for (int i = 0, gap = 0; i < 2 * count; i++) {
            gap = used[i % count] ? 0 : gap + 1;
            if (gap > widestGap && gap < count) {
                widestGap = gap;
                start = (i + 1) % count;
            }
        }
        return IntStream.range(start, start + count - widestGap)
                .map(i -> i % count)
                .toArray();
    }
}
