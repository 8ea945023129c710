package org.copeflow.processor;

import java.util.Comparator;
import java.util.Locale;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;

/** Which cell of an earlier run, on a coarser or wider grid, gives each cell of a new run its densities. */
final class CoarseStart {
    /** By sea cell of the new run, a sea cell of the earlier one; {@link Sea#LAND} to start empty. */
    final int[] sources;

    private final Grid coarse;

    /** @param earlierRun its name, for messages */
    CoarseStart(Sea earlier, Sea sea, String earlierRun) {
        coarse = earlier.grid();
        Grid fine = sea.grid();
        // The steps are quotients, so equal ones may differ in their last digits.
        if (coarse.latStep() < 0.999 * fine.latStep() || coarse.lonStep() < 0.999 * fine.lonStep()) {
            throw new InputException("start_from: " + earlierRun + " has cells of " + size(coarse)
                    + ", finer than these of " + size(fine) + "; start from a run on the same grid or a coarser one.");
        }
        sources = new int[sea.size()];
        for (int cell = 0; cell < sources.length; cell++) {
            int around = coarse.cellAt(sea.lat(cell), sea.lon(cell));
            if (around < 0) {
                throw new InputException("start_from: the grid of " + earlierRun + " does not reach "
                        + sea.position(cell) + "; start from a run that covers the whole domain.");
            }
            sources[cell] = earlier.seaCell(around) != Sea.LAND
                    ? earlier.seaCell(around)
                    : nearestNeighbour(earlier, around, sea.lat(cell), sea.lon(cell));
        }
    }

    /** Looks no further than the next cell, so that an inland sea does not get the animals of the ocean. */
    private int nearestNeighbour(Sea earlier, int gridCell, double lat, double lon) {
        int row = gridCell / coarse.columns();
        int column = gridCell % coarse.columns();
        return IntStream.range(Math.max(0, row - 1), Math.min(coarse.rows(), row + 2))
                .flatMap(each -> IntStream.range(Math.max(0, column - 1), Math.min(coarse.columns(), column + 2))
                        .map(other -> each * coarse.columns() + other))
                .filter(near -> earlier.seaCell(near) != Sea.LAND)
                .boxed()
                .min(Comparator.comparingDouble(near -> coarse.distanceMetres(near, lat, lon)))
                .map(earlier::seaCell)
                .orElse(Sea.LAND);
    }

    private static String size(Grid grid) {
        return String.format(Locale.ROOT, "%.3g by %.3g degrees", grid.latStep(), grid.lonStep());
    }

    /** For the user, given the days of transport that the earlier run had left open. */
    String description(int openDays) {
        long empty = IntStream.of(sources).filter(source -> source == Sea.LAND).count();
        return "another grid, with cells of " + size(coarse) + "."
                + (empty == 0 ? "" : " " + empty + " cells were not beside its sea, and started empty.")
                + (openDays == 0 ? "" : " The transport of its last " + openDays + " days was not applied.");
    }
}
