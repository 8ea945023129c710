package org.copeflow.producer.anomaly;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.copeflow.errors.InputException;
import org.copeflow.producer.series.FloatArrays;
import org.copeflow.producer.series.Timeline;

/**
 * A source's mean seasonal cycle over some years. Monthly or sparser records are compared with the mean of their
 * calendar month. Others are averaged in up to 52 parts of the year, between which the cycle is interpolated.
 */
final class SeasonalBaseline {
    private static final double MONTHLY_SPACING = 28;
    private static final int MOST_BINS = 52;

    private final Timeline timeline;
    private final boolean monthly;

    /** [bin][cell]; NaN where the years have no value. */
    private final float[][] means;

    /** The mean fraction of the year of each bin's records. */
    private final double[] centres;

    SeasonalBaseline(Timeline timeline, List<Integer> years, IntFunction<float[]> records, int cells) {
        this.timeline = timeline;
        monthly = timeline.spacing() >= MONTHLY_SPACING;
        int bins = monthly ? 12 : (int) Math.min(MOST_BINS, 365 / timeline.spacing());
        means = new float[bins][];
        centres = new double[bins];
        double[][] sums = new double[bins][cells];
        int[][] counts = new int[bins][cells];
        int[] recordCounts = new int[bins];
        for (int record = 0; record < timeline.size(); record++) {
            int year = timeline.date(record).year();
            if (year >= years.get(0) && year <= years.get(1)) {
                int bin = bin(record);
                centres[bin] += timeline.fractionOfYear(record);
                recordCounts[bin]++;
                float[] values = records.apply(record);
                for (int cell = 0; cell < cells; cell++) {
                    if (!Float.isNaN(values[cell])) {
                        sums[bin][cell] += values[cell];
                        counts[bin][cell]++;
                    }
                }
            }
        }
        Arrays.setAll(centres, bin -> centres[bin] / recordCounts[bin]);
        Arrays.setAll(means, bin -> FloatArrays.generate(cells, cell -> sums[bin][cell] / counts[bin][cell]));
    }

    /** Refuses a baseline with a year that the source lacks, whose mean would not be of the years that it names. */
    static void requireYears(Set<Integer> present, List<Integer> years, String source) {
        for (int year = years.get(0); year <= years.get(1); year++) {
            if (!present.contains(year)) {
                throw new InputException(
                        source + " has nothing in " + year + "; set baseline to years that it covers, from "
                                + Collections.min(present) + " to " + Collections.max(present) + ".");
            }
        }
    }

    private int bin(int record) {
        return monthly ? timeline.date(record).month() - 1 : (int) (timeline.fractionOfYear(record) * centres.length);
    }

    /** The cycle at a record's time of year, in each cell. */
    float[] at(int record) {
        int bin = bin(record);
        float[] own = means[bin];
        double beyond = timeline.fractionOfYear(record) - centres[bin];
        int neighbour = Math.floorMod(bin + (beyond < 0 ? -1 : 1), centres.length);
        double weight = beyond / Math.IEEEremainder(centres[neighbour] - centres[bin], 1);
        if (monthly || Double.isNaN(weight)) {
            return own;
        }
        float[] other = means[neighbour];
        return FloatArrays.generate(
                own.length,
                cell -> Float.isNaN(other[cell]) ? own[cell] : own[cell] + weight * (other[cell] - own[cell]));
    }
}
