package org.copeflow.producer.regrid;

import java.util.stream.IntStream;
import org.copeflow.spacetime.Grid;

/** A window on a regular longitude-latitude grid, south to north and west to east. Each axis has its own weights. */
final class RegularWindow extends Window {
    private final AxisWeights rows;
    private final AxisWeights columns;

    RegularWindow(Positions positions, Grid grid, double margin) {
        super(positions);
        double[] lats = IntStream.range(0, grid.rows()).mapToDouble(grid::lat).toArray();
        double[] lons =
                IntStream.range(0, grid.columns()).mapToDouble(grid::lon).toArray();
        rows = new AxisWeights(positions.latAxis, false, lats, grid.latStep(), margin);
        columns = new AxisWeights(positions.lonAxis, true, lons, grid.lonStep(), margin);
    }

    @Override
    int[] rows() {
        return rows.indices;
    }

    @Override
    int[] columns() {
        return columns.indices;
    }

    @Override
    double lon(int point) {
        return columns.coordinates[point % width()];
    }

    @Override
    public Stencil stencil(int gridCell) {
        int row = gridCell / columns.first.length;
        int column = gridCell % columns.first.length;
        double[] rowWeights = rows.weights[row];
        double[] columnWeights = columns.weights[column];
        Stencil stencil = new Stencil(rowWeights.length * columnWeights.length);
        for (int j = 0; j < rowWeights.length; j++) {
            int at = (rows.first[row] + j) * width() + columns.first[column];
            for (int i = 0; i < columnWeights.length; i++) {
                stencil.add(at + i, rowWeights[j] * columnWeights[i]);
            }
        }
        return stencil;
    }
}
