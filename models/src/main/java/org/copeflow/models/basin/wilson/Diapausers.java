package org.copeflow.models.basin.wilson;

import java.util.Arrays;
import org.copeflow.models.basin.FastMath;
import org.copeflow.models.basin.SeasonalRates;

/**
 * Wilson's diapausers, D[b][j], in the cell being stepped, in a layout tuned for speed.
 *
 * <p>A stored row is [size class][diapause class]. Here each size class is a ring buffer, so ageing moves one index.
 * Mortality is the same for all, so it accumulates in one survival factor that {@link #store} applies to the values.
 */
final class Diapausers {
    /** Below this the survival factor is folded into the values and reset, so that dividing by it stays safe. */
    private static final double MIN_SURVIVAL = 1e-9;

    /** The caller fills this with a stored row before {@link #begin}. */
    final float[] rings;

    private final int classes;
    private final int sizes;
    private final SeasonalRates seasonal;
    private final double dailySurvival;
    /** By size class: where the first diapause class is in its ring. */
    private final int[] first;
    /** By size class: the sum of its ring. */
    private final double[] totals;

    private double survival;
    private double inverseSurvival;

    Diapausers(WilsonBiology biology) {
        classes = biology.shared.diapauseClasses;
        sizes = biology.sizeClasses;
        seasonal = biology.seasonal;
        dailySurvival = Math.exp(-seasonal.diapauseMortality);
        rings = new float[biology.deepRowLength()];
        first = new int[sizes];
        totals = new double[sizes];
    }

    /** Starts on a cell. {@link #density} works only if it is {@code recorded}, which costs a pass over the rings. */
    void begin(boolean recorded) {
        survival = 1;
        inverseSurvival = 1;
        Arrays.fill(first, 0);
        Arrays.fill(totals, 0);
        for (int b = 0; recorded && b < sizes; b++) {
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

    /** One day of mortality. */
    void die(double deepTemperature, double seaDepth) {
        survival *= seasonal.isDiapauseMortalityConstant()
                ? dailySurvival
                : FastMath.decay(seasonal.mortalityInDiapause(deepTemperature, seaDepth));
        if (survival < MIN_SURVIVAL) {
            FastMath.scaleAndFlush(rings, (float) survival);
            Arrays.setAll(totals, b -> totals[b] * survival);
            survival = 1;
        }
        inverseSurvival = 1 / survival;
    }

    /** One day of ageing, in which all that finish emerge. The cell's diapause clocks start at {@code clocks[at]}. */
    void age(WilsonDailyRates rates, double[] clocks, int at, double[] adults) {
        for (int b = 0, n = FastMath.unrolled(sizes); b < n; b++) {
            int ticks = advance(rates, b, clocks, at);
            if (ticks > 1) {
                adults[b] += tick(b, ticks) * survival;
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

    /** Like {@link #age}, but animals that finish wait in the last class, from which a fraction emerges. */
    void ageAndWait(WilsonDailyRates rates, double[] clocks, int at, double emergingFraction, double[] adults) {
        for (int b = 0; b < sizes; b++) {
            if (seasonal.chain) {
                moveAlongChain(b, SeasonalRates.chainFraction(classes, rates.diapauseRate[b]));
            } else {
                double finished = tick(b, advance(rates, b, clocks, at));
                add(b, b * classes + last(b), finished);
            }
            int last = b * classes + last(b);
            double emerging = emergingFraction * rings[last];
            add(b, last, -emerging);
            adults[b] += emerging * survival;
        }
    }

    /** Advances a fraction of each class; progress above 1 is applied in steps. A chain never rotates its ring. */
    private void moveAlongChain(int sizeClass, double progress) {
        int last = (sizeClass + 1) * classes - 1;
        for (double left = progress; left > 0; left--) {
            float share = (float) Math.min(left, 1);
            float arriving = 0;
            for (int j = sizeClass * classes; j < last; j++) {
                float leaving = rings[j] * share;
                rings[j] = rings[j] - leaving + arriving;
                arriving = leaving;
            }
            rings[last] += arriving;
        }
    }

    /** Advances a size class's clock by a day, and returns the number of ticks. A chain has no clock. */
    int advance(WilsonDailyRates rates, int sizeClass, double[] clocks, int at) {
        if (seasonal.chain) {
            return 0;
        }
        double clock = clocks[at + sizeClass] + classes * rates.diapauseRate[sizeClass];
        int ticks = (int) clock;
        clocks[at + sizeClass] = clock - ticks;
        return ticks;
    }

    /** Rotates a size class's ring buffer, and removes and returns the animals that pass its last class. */
    private double tick(int sizeClass, int ticks) {
        double finished = 0;
        for (int tick = 0; tick < ticks; tick++) {
            finished += takeLast(sizeClass);
            first[sizeClass] = last(sizeClass);
        }
        return finished;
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
