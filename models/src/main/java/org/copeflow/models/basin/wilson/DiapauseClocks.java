package org.copeflow.models.basin.wilson;

import org.copeflow.models.basin.FastMath;

/**
 * The diapause clocks, qd[b], of one cell over a frame. Each ticks only every few days, at times that a processor cannot
 * predict, so the ticks are listed beforehand without a branch.
 */
final class DiapauseClocks {
    /** The list: on some day, a size class ticked, and had then done so many ticks since the frame began. */
    final int[] sizeClass;

    final int[] ticksSoFar;

    /** By day: its first entry in the list. The last element is the list's length. */
    final int[] firstOfDay;

    /** The most ticks of any clock in the frame. */
    int mostTicks;

    private final double[] ratesAt0C;
    private final int classes;

    /** By size class: the clock at the start of the frame, and its ticks up to the day being listed. */
    private final double[] start;

    private final int[] ticks;

    /** By day: the classes passed by its end, per unit of {@link #ratesAt0C}. */
    private final double[] progress;

    DiapauseClocks(WilsonBiology biology, int days) {
        ratesAt0C = biology.diapauseRateAt0C;
        classes = biology.shared.diapauseClasses;
        start = new double[biology.sizeClasses];
        ticks = new int[biology.sizeClasses];
        progress = new double[days];
        firstOfDay = new int[days + 1];
        sizeClass = new int[days * biology.sizeClasses];
        ticksSoFar = sizeClass.clone();
    }

    /** Advances the clocks, which begin at {@code clocks[at]}, through the frame. */
    void run(double[] pace, double[] clocks, int at) {
        double sum = 0;
        for (int day = 0; day < progress.length; day++) {
            sum += classes * pace[day];
            progress[day] = sum;
        }
        int most = 0;
        for (int b = 0, n = FastMath.unrolled(start.length); b < n; b++) {
            start[b] = clocks[at + b];
            double end = start[b] + sum * ratesAt0C[b];
            clocks[at + b] = end - (int) end;
            most = Math.max(most, (int) end);
            ticks[b] = 0;
        }
        mostTicks = most;
    }

    /** Lists the ticks of the latest {@link #run}. */
    void list() {
        int[] sizes = sizeClass, soFar = ticksSoFar, before = ticks;
        double[] clocks = start, rates = ratesAt0C;
        int count = 0;
        for (int day = 0; day < progress.length; day++) {
            double passed = progress[day];
            for (int b = 0, n = FastMath.unrolled(clocks.length); b < n; b++) {
                int now = (int) (clocks[b] + passed * rates[b]);
                sizes[count] = b;
                soFar[count] = now;
                count += (before[b] - now) >>> 31;
                before[b] = now;
            }
            firstOfDay[day + 1] = count;
        }
    }
}
