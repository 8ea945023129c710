package org.copeflow.models.basin;

import java.util.Arrays;

/**
 * Tuned: the diapausers of the cell being stepped.
 *
 * <p>A stored row is [size class][diapause class]. Here each size class is a ring, so ageing moves one index, and
 * mortality, which is the same for all, builds up in one factor that reaches the values only in {@link #store}.
 */
final class Diapausers {
    /** The caller fills this with a stored row before {@link #begin}. */
    final float[] rings;

    private final int classes;
    private final int sizes;
    private final boolean waitsToEmerge;
    private final double dailySurvival;
    /** By size class: where the first diapause class is in its ring. */
    private final int[] first;
    /** By size class: the sum of its ring. */
    private final double[] totals;

    private double survival;
    private double inverseSurvival;

    Diapausers(Biology biology) {
        classes = biology.shared().diapauseClasses;
        sizes = biology.sizeClasses();
        waitsToEmerge = biology.waitsToEmerge();
        dailySurvival = Math.exp(-biology.shared().diapauseMortality);
        rings = new float[rowLength(biology)];
        first = new int[sizes];
        totals = new double[sizes];
    }

    static int rowLength(Biology biology) {
        return biology.shared().diapauseClasses * biology.sizeClasses();
    }

    /** @param counted whether {@link #density} will be asked for, which costs a pass over the rings */
    void begin(boolean counted) {
        survival = 1;
        inverseSurvival = 1;
        Arrays.fill(first, 0);
        Arrays.fill(totals, 0);
        for (int b = 0; counted && b < sizes; b++) {
            double total = 0;
            for (int j = 0; j < classes; j++) {
                total += rings[b * classes + j];
            }
            totals[b] = total;
        }
    }

    void store(float[] row) {
        for (int b = 0; b < sizes; b++) {
            int start = b * classes;
            System.arraycopy(rings, start + first[b], row, start, classes - first[b]);
            System.arraycopy(rings, start, row, start + classes - first[b], first[b]);
        }
        scale(row, (float) survival);
    }

    private static void scale(float[] row, float factor) {
        for (int i = 0; i < row.length; i++) {
            row[i] = FastMath.flush(row[i] * factor);
        }
    }

    double density(int sizeClass) {
        return Math.max(0, totals[sizeClass]) * survival;
    }

    void enter(int sizeClass, double density) {
        add(sizeClass, sizeClass * classes + first[sizeClass], density * inverseSurvival);
    }

    /** One day of mortality and ageing. The cell's diapause clocks start at {@code clocks[at]}. */
    void passDay(DayRates rates, double[] clocks, int at, double[] adults) {
        survival *= dailySurvival;
        inverseSurvival = 1 / survival;
        for (int b = 0; b < sizes; b++) {
            double clock = clocks[at + b] + classes * rates.diapauseRate[b];
            for (; clock >= 1; clock -= 1) {
                double finished = takeLast(b);
                first[b] = last(b);
                if (waitsToEmerge) {
                    add(b, b * classes + last(b), finished);
                } else {
                    adults[b] += finished * survival;
                }
            }
            clocks[at + b] = clock;
            if (rates.emerging) {
                adults[b] += takeLast(b) * survival;
            }
        }
    }

    private int last(int sizeClass) {
        return (first[sizeClass] == 0 ? classes : first[sizeClass]) - 1;
    }

    private double takeLast(int sizeClass) {
        int at = sizeClass * classes + last(sizeClass);
        double taken = rings[at];
        rings[at] = 0;
        totals[sizeClass] -= taken;
        return taken;
    }

    private void add(int sizeClass, int at, double amount) {
        double before = rings[at];
        rings[at] = (float) (before + amount);
        totals[sizeClass] += rings[at] - before;
    }
}
