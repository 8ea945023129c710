package org.copeflow.processor;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;

/**
 * The annual mean abundance in boxes of the domain, and its change from one year to the next. Single cells would never
 * settle, since their development clocks are not periodic; one mean of the whole domain would hide a sea that is still
 * being colonised.
 */
final class AnnualMeans {
    static final int BOX_DEGREES = 10;

    /** A box counts as having this share of the richest one's abundance at least, so that a fading trace does not matter. */
    private static final double TRACE = 0.01;

    /** The largest relative change, and the centre of the box that had it. */
    record Change(double size, String position) {}

    private final int[] boxOfCell;
    private final double[] cellAreas;
    private final double[] boxAreas;
    private final List<String> positions = new ArrayList<>();

    /** By box, the sum over the year's days of the number of animals. */
    private double[] thisYear;

    private double[] lastYear;

    AnnualMeans(Sea sea) {
        Map<String, Integer> boxes = new HashMap<>();
        boxOfCell = new int[sea.size()];
        for (int cell = 0; cell < sea.size(); cell++) {
            String position = Grid.position(centre(sea.lat(cell)), centre(sea.lon(cell)));
            if (boxes.putIfAbsent(position, boxes.size()) == null) {
                positions.add(position);
            }
            boxOfCell[cell] = boxes.getOrDefault(position, 0);
        }
        cellAreas = sea.areas();
        boxAreas = new double[boxes.size()];
        for (int cell = 0; cell < sea.size(); cell++) {
            boxAreas[boxOfCell[cell]] += cellAreas[cell];
        }
        thisYear = new double[boxes.size()];
        lastYear = new double[boxes.size()];
    }

    private static double centre(double degrees) {
        return (Math.floor(degrees / BOX_DEGREES) + 0.5) * BOX_DEGREES;
    }

    /** Adds one day's abundance, as [stage][cell], to stand for so many days. */
    void add(double[] abundance, int days) {
        for (int first = 0; first < abundance.length; first += boxOfCell.length) {
            for (int cell = 0; cell < boxOfCell.length; cell++) {
                thisYear[boxOfCell[cell]] += days * cellAreas[cell] * abundance[first + cell];
            }
        }
    }

    /** Closes a year, and compares it with the one before. The year before the first counts as empty. */
    Change endYear() {
        double richest = 0;
        for (int box = 0; box < boxAreas.length; box++) {
            richest = Math.max(richest, Math.max(thisYear[box], lastYear[box]) / boxAreas[box]);
        }
        Change largest = new Change(0, positions.get(0));
        for (int box = 0; richest != 0 && box < boxAreas.length; box++) {
            double scale = Math.max(TRACE * richest * boxAreas[box], Math.max(thisYear[box], lastYear[box]));
            double size = Math.abs(thisYear[box] - lastYear[box]) / scale;
            // An overflow, which is NaN here, must never pass for convergence.
            if (size > largest.size() || Double.isNaN(size)) {
                largest = new Change(size, positions.get(box));
            }
        }
        lastYear = thisYear;
        thisYear = new double[boxAreas.length];
        return largest;
    }

    /** Whether the latest whole year had no animals at all. */
    boolean wasEmpty() {
        return DoubleStream.of(lastYear).allMatch(animals -> animals == 0);
    }

    int boxes() {
        return boxAreas.length;
    }

    void save(DataOutput out) throws IOException {
        for (int box = 0; box < boxAreas.length; box++) {
            out.writeDouble(thisYear[box]);
            out.writeDouble(lastYear[box]);
        }
    }

    void restore(DataInput in) throws IOException {
        for (int box = 0; box < boxAreas.length; box++) {
            thisYear[box] = in.readDouble();
            lastYear[box] = in.readDouble();
        }
    }
}
