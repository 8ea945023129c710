package org.copeflow.producer.transport;

import org.copeflow.producer.transport.CellFaces.Face;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;

/** The particles' grid, in units of cells, padded with outside cells so that no step needs a bounds check. */
final class TrackingGrid {
    static final int LAND = -1;
    static final int OUTSIDE = -2;

    final Sea sea;
    final int width;
    /** For each padded cell, its sea cell, LAND or OUTSIDE. */
    final int[] cells;

    private final CellFaces faces;

    TrackingGrid(CellFaces faces) {
        this.faces = faces;
        sea = faces.sea;
        Grid grid = sea.grid();
        width = grid.columns() + 2;
        cells = new int[width * (grid.rows() + 2)];
        for (int row = -1; row <= grid.rows(); row++) {
            for (int column = -1; column <= grid.columns(); column++) {
                cells[(row + 1) * width + column + 1] = faces.isOutside(row, column) ? OUTSIDE : LAND;
            }
        }
        for (int cell = 0; cell < sea.size(); cell++) {
            if (!faces.isOutside(sea.row(cell), sea.column(cell))) {
                cells[padded(cell)] = cell;
            }
        }
    }

    /**
     * A flow as speeds in cells a day, four for each padded cell: eastward on the west face and its change across the
     * cell, then the same northward. Speeds vary linearly between opposite faces, so they fall to zero at a coast.
     */
    float[] speeds(double[] flow) {
        float[] speeds = new float[4 * cells.length];
        for (int f = 0; f < flow.length; f++) {
            Face face = faces.all.get(f);
            int component = face.eastward() ? 0 : 2;
            if (face.to() != CellFaces.OUTSIDE) {
                float speed = (float) (flow[f] * CellFaces.SECONDS_PER_DAY / faces.areas[face.to()]);
                speeds[4 * padded(face.to()) + component] = speed;
                speeds[4 * padded(face.to()) + component + 1] -= speed;
            }
            if (face.from() != CellFaces.OUTSIDE) {
                speeds[4 * padded(face.from()) + component + 1] +=
                        (float) (flow[f] * CellFaces.SECONDS_PER_DAY / faces.areas[face.from()]);
            }
        }
        return speeds;
    }

    private int padded(int seaCell) {
        return (sea.row(seaCell) + 1) * width + sea.column(seaCell) + 1;
    }
}
