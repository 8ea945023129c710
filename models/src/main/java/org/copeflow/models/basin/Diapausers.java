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
            double even = 0;
            double odd = 0;
            int at = b * classes;
            for (int end = at + classes - 1; at < end; at += 2) {
                even += rings[at];
                odd += rings[at + 1];
            }
            totals[b] = even + odd + (classes % 2 == 1 ? rings[at] : 0);
        }
    }

    void store(float[] row) {
        for (int b = 0; b < sizes; b++) {
            int start = b * classes;
            System.arraycopy(rings, start + first[b], row, start, classes - first[b]);
            System.arraycopy(rings, start, row, start + classes - first[b], first[b]);
        }
        FastMath.scaleAndFlush(row, (float) survival);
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
        for (int b = 0, n = FastMath.unrolled(sizes); b < n; b++) {
            int ticks = advance(rates, b, clocks, at);
            if (ticks > 1 || waitsToEmerge) {
                adults[b] += age(b, ticks, rates.emerging) * survival;
                continue;
            }
            // The usual case, with no branch on whether the clock ticks: a processor cannot predict that.
            int last = last(b);
            float waiting = rings[b * classes + last];
            float finished = ticks * waiting;
            rings[b * classes + last] = waiting - finished;
            totals[b] -= finished;
            first[b] += ticks * (last - first[b]);
            adults[b] += finished * survival;
        }
    }

    /** Runs a size class's clock for a day, and returns how often it ticks. */
    int advance(DayRates rates, int sizeClass, double[] clocks, int at) {
        double clock = clocks[at + sizeClass] + classes * rates.diapauseRate[sizeClass];
        int ticks = (int) clock;
        clocks[at + sizeClass] = clock - ticks;
        return ticks;
    }

    /** Moves a size class on, and returns what emerges from it. */
    private double age(int sizeClass, int ticks, boolean emerging) {
        double emerged = 0;
        for (int tick = 0; tick < ticks; tick++) {
            double finished = takeLast(sizeClass);
            first[sizeClass] = last(sizeClass);
            if (waitsToEmerge) {
                add(sizeClass, sizeClass * classes + last(sizeClass), finished);
            } else {
                emerged += finished;
            }
        }
        return emerging ? emerged + takeLast(sizeClass) : emerged;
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
