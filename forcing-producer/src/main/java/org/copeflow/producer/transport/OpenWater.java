package org.copeflow.producer.transport;

/** Says at once whether a box of the padded grid is all sea that is not steered, from a table of running sums. */
final class OpenWater {
    private final int columns;
    private final int rows;

    /** By corner of the cells: how many to its south-west are land, outside the domain or steered. */
    private final int[] obstacles;

    OpenWater(TrackingGrid grid, BankSteering banks) {
        columns = grid.width;
        rows = grid.cells.length / columns;
        obstacles = new int[(rows + 1) * (columns + 1)];
        for (int row = 0; row < rows; row++) {
            int inRow = 0;
            for (int column = 0; column < columns; column++) {
                int cell = grid.cells[row * columns + column];
                inRow += cell < 0 || banks.isSloping(cell) ? 1 : 0;
                obstacles[(row + 1) * (columns + 1) + column + 1] = obstacles[row * (columns + 1) + column + 1] + inRow;
            }
        }
    }

    /** Whether it covers the box that reaches so far east and west, and north and south, of a position. */
    boolean covers(double x, double y, double reachX, double reachY) {
        if (!(x - reachX >= 0 && y - reachY >= 0 && x + reachX < columns && y + reachY < rows)) {
            return false;
        }
        int west = (int) (x - reachX);
        int east = (int) (x + reachX) + 1;
        int south = ((int) (y - reachY)) * (columns + 1);
        int north = ((int) (y + reachY) + 1) * (columns + 1);
        return obstacles[north + east] - obstacles[north + west] == obstacles[south + east] - obstacles[south + west];
    }
}
