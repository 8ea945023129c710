package org.copeflow.analysis.experiments;

import java.util.Locale;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * Where a population lives in two results, from its mean maps.
 *
 * @param threshold the density that puts a cell in the range: a tenth of A's mean
 */
public record RangeShift(double threshold, Range before, Range after) {
    private static final double SHARE_OF_MEAN = 0.1;
    private static final double SHARE_BEYOND_EDGE = 0.05;

    /** The latitudes are those south of which 5, 50 and 95 % of the animals live; null if there are none. */
    public record Range(
            double areaKm2,
            @Nullable Double southernEdge,
            @Nullable Double centre,
            @Nullable Double northernEdge) {}

    static RangeShift of(Sea sea, double[] before, double[] after) {
        double[] areas = sea.areas();
        double threshold = Math.max(
                Double.MIN_NORMAL, SHARE_OF_MEAN * MathArrays.linearCombination(before, areas) / StatUtils.sum(areas));
        return new RangeShift(threshold, range(sea, areas, before, threshold), range(sea, areas, after, threshold));
    }

    private static Range range(Sea sea, double[] areas, double[] densities, double threshold) {
        double[] byRow = new double[sea.grid().rows()];
        double area = 0;
        for (int cell = 0; cell < areas.length; cell++) {
            byRow[sea.row(cell)] += densities[cell] * areas[cell];
            area += densities[cell] >= threshold ? areas[cell] : 0;
        }
        Grid grid = sea.grid();
        return new Range(
                area / 1e6,
                latitude(grid, byRow, SHARE_BEYOND_EDGE),
                latitude(grid, byRow, 0.5),
                latitude(grid, byRow, 1 - SHARE_BEYOND_EDGE));
    }

    private static @Nullable Double latitude(Grid grid, double[] byRow, double share) {
        double left = share * StatUtils.sum(byRow);
        for (int row = 0; row < byRow.length; row++) {
            if (byRow[row] > left) {
                return grid.south() + (row + left / byRow[row]) * grid.latStep();
            }
            left -= byRow[row];
        }
        return null;
    }

    String clause() {
        return move("southern edge", before.southernEdge, after.southernEdge)
                + move("centre", before.centre, after.centre)
                + move("northern edge", before.northernEdge, after.northernEdge);
    }

    private static String move(String part, @Nullable Double from, @Nullable Double to) {
        return from == null || to == null
                ? ""
                : String.format(
                        Locale.ROOT,
                        "; the %s moves %.0f km %s",
                        part,
                        Math.abs(to - from) * Grid.METRES_PER_DEGREE / 1000,
                        to < from ? "south" : "north");
    }
}
