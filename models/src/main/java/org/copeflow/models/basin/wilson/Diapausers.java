package org.copeflow.models.basin.wilson;

import java.util.function.Function;
import org.copeflow.models.basin.FastMath;
import org.copeflow.models.basin.SeasonalRates;

/**
 * Wilson's diapausers, D[b][j], in the cell being stepped. Each size class has its own clock, so its block slides at its own
 * pace. Mortality is the same for all, so it accumulates in one survival factor that {@link #store} applies.
 */
final class Diapausers extends SlidingRow {
    /** Below this the survival factor is applied to the cohorts and reset, so that dividing by it stays safe. */
    private static final double LEAST_SURVIVAL = 1e-9;

    private final WilsonBiology biology;
    private final SeasonalRates seasonal;
    private final int classes;
    private final double dailySurvival;

    /** By size class, in a recorded cell: the density of all its classes. */
    private final double[] totals;

    private boolean recorded;
    private double survival;
    private double inverseSurvival;

    Diapausers(WilsonBiology biology, Function<SlidingRow, ClassLoops> loops) {
        super(biology, biology.deepLayout, loops);
        this.biology = biology;
        classes = biology.shared.diapauseClasses;
        seasonal = biology.seasonal;
        dailySurvival = Math.exp(-seasonal.diapauseMortality);
        totals = new double[sizes];
    }

    /** Starts on a cell that has been loaded. {@link #density} works only if it is recorded, which costs a pass. */
    void begin(boolean recorded) {
        this.recorded = recorded;
        survival = 1;
        inverseSurvival = 1;
        for (int b = 0, n = FastMath.unrolled(sizes); b < n; b++) {
            slid[b] = 0;
            totals[b] = 0;
        }
        for (int b = firstSize; recorded && b < endSize; b++) {
            double even = 0;
            double odd = 0;
            int at = b * pitch + margin;
            for (int end = at + classes - 1; at < end; at += 2) {
                even += cohorts[at];
                odd += cohorts[at + 1];
            }
            totals[b] = even + odd + (classes % 2 == 1 ? cohorts[at] : 0);
        }
    }

    @Override
    protected void store(float[] row) {
        loops.store(biology.table.isDiapauser, 0, (float) survival, row);
        dropEmptySizes();
    }

    double density(int sizeClass) {
        return Math.max(0, totals[sizeClass]);
    }

    /** The size class must be {@linkplain #include included}. */
    void enter(int sizeClass, double density) {
        cohorts[sizeClass * pitch + margin - slid[sizeClass]] += FastMath.flushed((float) (density * inverseSurvival));
        totals[sizeClass] += density;
    }

    /** One day of mortality. */
    void die(double deepTemperature, double seaDepth) {
        double share = seasonal.isDiapauseMortalityConstant()
                ? dailySurvival
                : FastMath.decay(seasonal.mortalityInDiapause(deepTemperature, seaDepth));
        survival *= share;
        if (survival < LEAST_SURVIVAL) {
            FastMath.scaleAndFlush(cohorts, (float) survival);
            survival = 1;
        }
        inverseSurvival = 1 / survival;
        for (int b = firstSize; recorded && b < endSize; b++) {
            totals[b] *= share;
        }
    }

    /** One day of ageing, in which all that pass the last class emerge. */
    void age(DiapauseClocks clocks, int day, Adults adults) {
        for (int entry = clocks.firstOfDay[day]; entry != clocks.firstOfDay[day + 1]; entry++) {
            int b = clocks.sizeClass[entry];
            if (b >= firstSize && b < endSize) {
                emerge(b, slide(b, clocks.ticksSoFar[entry]), adults);
            }
            slid[b] = clocks.ticksSoFar[entry];
        }
    }

    /** Like {@link #age}, but animals that finish wait in the last class, from which a fraction emerges. */
    void ageAndWait(DiapauseClocks clocks, int day, double pace, double emergingFraction, Adults adults) {
        for (int entry = clocks.firstOfDay[day]; entry != clocks.firstOfDay[day + 1]; entry++) {
            int b = clocks.sizeClass[entry];
            float finished = b >= firstSize && b < endSize ? slide(b, clocks.ticksSoFar[entry]) : 0;
            slid[b] = clocks.ticksSoFar[entry];
            cohorts[last(b)] += finished;
        }
        for (int b = firstSize; b < endSize; b++) {
            if (seasonal.chain) {
                moveAlongChain(b, SeasonalRates.chainFraction(classes, pace * biology.diapauseRateAt0C[b]));
            }
            float emerging = (float) (emergingFraction * cohorts[last(b)]);
            cohorts[last(b)] -= emerging;
            emerge(b, emerging, adults);
        }
    }

    private void emerge(int sizeClass, float scaled, Adults adults) {
        adults.add(sizeClass, scaled * survival);
        totals[sizeClass] -= scaled * survival;
    }

    private int last(int sizeClass) {
        return sizeClass * pitch + margin - slid[sizeClass] + classes - 1;
    }

    /** The animals that pass the last class if a block slides on to so many ticks. */
    private float slide(int sizeClass, int ticksSoFar) {
        int last = last(sizeClass);
        float finished = cohorts[last];
        for (int tick = ticksSoFar - slid[sizeClass] - 1; tick > 0; tick--) {
            finished += cohorts[last - tick];
        }
        return finished;
    }

    /** Advances a fraction of each class; progress above 1 is applied in steps. A chain never slides. */
    private void moveAlongChain(int sizeClass, double progress) {
        int first = sizeClass * pitch + margin;
        int last = first + classes - 1;
        for (double left = progress; left > 0; left--) {
            float share = left < 1 ? (float) left : 1;
            float arriving = 0;
            for (int j = first; j < last; j++) {
                float leaving = cohorts[j] * share;
                cohorts[j] = cohorts[j] - leaving + arriving;
                arriving = leaving;
            }
            cohorts[last] += arriving;
        }
    }
}
