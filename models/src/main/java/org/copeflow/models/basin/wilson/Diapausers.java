package org.copeflow.models.basin.wilson;

import java.util.Arrays;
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

    /** In a recorded cell: the density of all classes and sizes, and its biomass in ug m-2. */
    private double density;

    private double biomass;

    /** By slot: the cohorts summed over sizes. */
    private float[] sums = new float[0];

    private double survival;
    private double inverseSurvival;

    Diapausers(WilsonBiology biology, boolean vectors) {
        super(biology, biology.deepLayout, vectors);
        this.biology = biology;
        classes = biology.shared.diapauseClasses;
        seasonal = biology.seasonal;
        dailySurvival = Math.exp(-seasonal.diapauseMortality);
    }

    /** Makes room before each block for so many ticks. Call it before a cell is loaded. */
    void allowTicks(int ticks) {
        int room = Math.max(ticks, stride - classes);
        space(room, classes + room);
    }

    @Override
    void clear(int first, int end) {
        Arrays.fill(cohorts, first * pitch, end * pitch, 0);
    }

    /** Starts on a cell that has been loaded. {@link #density()} works only if it is recorded, which costs two passes. */
    void begin(boolean recorded) {
        survival = 1;
        inverseSurvival = 1;
        for (int b = 0, n = FastMath.unrolled(sizes); b < n; b++) {
            slid[b] = 0;
        }
        // The other blocks have the padding of a stored row before them.
        Arrays.fill(cohorts, firstSize * pitch, firstSize * pitch + margin, 0);
        density = recorded ? sum(table.ones) : 0;
        biomass = recorded ? sum(table.diapauserWeight) : 0;
    }

    private double sum(float[] perAnimal) {
        sums = sums.length < margin + stride ? new float[margin + stride] : sums;
        loops.sumSizes(margin, perAnimal, sums);
        double even = 0;
        double odd = 0;
        for (int slot = margin; slot < margin + classes; slot += 2) {
            even += sums[slot];
            odd += sums[slot + 1];
        }
        return even + odd;
    }

    @Override
    protected void store(float[] row) {
        loops.store(biology.table.isDiapauser, 0, (float) survival, row);
        dropEmptySizes(row);
    }

    double density() {
        return Math.max(0, density);
    }

    double biomass() {
        return Math.max(0, biomass);
    }

    private void count(int sizeClass, double change) {
        density += change;
        biomass += change * table.diapauserWeight[sizeClass];
    }

    /** The size class must be {@linkplain #include included}. */
    void enter(int sizeClass, double entering) {
        cohorts[sizeClass * pitch + margin - slid[sizeClass]] += FastMath.flushed((float) (entering * inverseSurvival));
        count(sizeClass, entering);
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
        density *= share;
        biomass *= share;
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
        count(sizeClass, -scaled * survival);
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
