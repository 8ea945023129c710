package org.copeflow.spacetime;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.stream.IntStream;

/** A grid's land mask, as a numbering of its sea cells. A field has one value per sea cell, in grid order. */
public final class Sea {
    public static final int LAND = -1;

    private final Grid grid;
    private final int[] gridCells;
    private final int[] seaCells;

    public Sea(Grid grid, int[] gridCells) {
        this.grid = grid;
        this.gridCells = gridCells.clone();
        seaCells = new int[grid.size()];
        Arrays.fill(seaCells, LAND);
        for (int cell = 0; cell < gridCells.length; cell++) {
            seaCells[gridCells[cell]] = cell;
        }
    }

    public static Sea everywhere(Grid grid) {
        return new Sea(grid, IntStream.range(0, grid.size()).toArray());
    }

    /** Repeats a station's single cell, so that each "sea cell" represents one depth of its water column. */
    public Sea stacked(int depths) {
        return new Sea(grid, new int[depths]);
    }

    /** A sea of only the given sea cells, renumbered from 0. */
    public Sea subset(int[] seaCells) {
        return new Sea(grid, IntStream.of(seaCells).map(this::gridCell).toArray());
    }

    public Grid grid() {
        return grid;
    }

    public int size() {
        return gridCells.length;
    }

    public int[] gridCells() {
        return gridCells.clone();
    }

    public int gridCell(int seaCell) {
        return gridCells[seaCell];
    }

    /** The sea cell at a grid cell, or {@link #LAND}. */
    public int seaCell(int gridCell) {
        return seaCells[gridCell];
    }

    public int seaCell(int row, int column) {
        return seaCells[row * grid.columns() + column];
    }

    public int row(int seaCell) {
        return gridCells[seaCell] / grid.columns();
    }

    public int column(int seaCell) {
        return gridCells[seaCell] % grid.columns();
    }

    public double lat(int seaCell) {
        return grid.lat(row(seaCell));
    }

    public double lon(int seaCell) {
        return grid.lon(column(seaCell));
    }

    public String position(int seaCell) {
        return Grid.position(lat(seaCell), lon(seaCell));
    }

    /** The area of each sea cell in m2. */
    public double[] areas() {
        return IntStream.range(0, size())
                .mapToDouble(cell -> grid.cellArea(row(cell)))
                .toArray();
    }

    /** Finds connected basins: labels each sea cell with the lowest-numbered one reachable across cell faces. */
    public int[] basins() {
        int[] basin = new int[size()];
        Arrays.fill(basin, -1);
        Deque<Integer> stack = new ArrayDeque<>();
        for (int first = 0; first < size(); first++) {
            if (basin[first] < 0) {
                basin[first] = first;
                stack.push(first);
            }
            while (!stack.isEmpty()) {
                for (int next : neighbours(stack.pop())) {
                    if (next != LAND && basin[next] < 0) {
                        basin[next] = first;
                        stack.push(next);
                    }
                }
            }
        }
        return basin;
    }

    private int[] neighbours(int cell) {
        int row = row(cell);
        int column = column(cell);
        return new int[] {
            row > 0 ? seaCell(row - 1, column) : LAND,
            row + 1 < grid.rows() ? seaCell(row + 1, column) : LAND,
            column > 0 ? seaCell(row, column - 1) : LAND,
            column + 1 < grid.columns() ? seaCell(row, column + 1) : LAND
        };
    }
}
