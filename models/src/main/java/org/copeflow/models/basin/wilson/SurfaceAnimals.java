package org.copeflow.models.basin.wilson;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.models.basin.FastMath;
import org.copeflow.models.basin.SharedRates;
import org.copeflow.models.common.Stage;

/**
 * Wilson's juveniles, C[b][i], and adults, A[b], in the cell being stepped, in a layout tuned for speed.
 *
 * <p>A stored row is [development class][size class], then the adults by size class. Here the classes are a sliding
 * window over a longer buffer, so a tick moves one index instead of every value. Each slot of the buffer is a cohort.
 * Background mortality is the same in every size class, so it accumulates in one survival factor for each stage, and a
 * cohort's own factor is corrected when it moults:
 *
 * <pre>density = buffer[slot][size] * cohortFactor[slot] * stageFactor[stage]</pre>
 *
 * {@link #store} applies the factors to the values. Starvation depends on size, so it is applied immediately, to the
 * starving stages only.
 */
final class SurfaceAnimals {
    private static final int STAGES = Stage.JUVENILES;
    private static final int SPARE_SLOTS = 64;
    /**
     * Before a stage factor falls far below exp(-this) it is folded into the cohorts, so that dividing by it stays
     * safe.
     */
    private static final double MAX_HAZARD = 20;

    final double[] adults;

    private final SharedRates shared;
    private final int classes;
    private final int sizes;
    private final int[] firstClass = new int[STAGES + 1];
    private final double[] stageWeight;
    private final double[] baseMortality;
    private final double highestBaseMortality;
    private final float[] weightFactor;
    private final double[] adultWeight;
    private final float[] sizeSurvival;

    /** Class i is in slot {@code head + i}. */
    private final float[] buffer;

    private final double[] cohortFactor;
    private final double[] stageFactor = new double[STAGES];
    /** By slot: the buffer summed over size classes, unweighted and weighted by {@link #weightFactor}. */
    private final float[] count;

    private final float[] weightedCount;
    /** By stage: the sum of weighted count times cohort factor, over its slots. */
    private final double[] stageWeightedCount = new double[STAGES];

    private int head;
    private double hazard;

    SurfaceAnimals(WilsonBiology biology) {
        shared = biology.shared;
        classes = shared.classes;
        sizes = biology.sizeClasses;
        System.arraycopy(shared.stageEnds, 0, firstClass, 1, STAGES);
        stageWeight =
                IntStream.range(0, STAGES).mapToDouble(shared::nominalWeight).toArray();
        baseMortality = IntStream.rangeClosed(0, STAGES)
                .mapToDouble(stage -> shared.backgroundMortality(1, stage))
                .toArray();
        highestBaseMortality = DoubleStream.of(baseMortality).max().orElseThrow();
        weightFactor = new float[sizes];
        for (int b = 0; b < sizes; b++) {
            weightFactor[b] = (float) biology.weightFactor(b);
        }
        adultWeight = biology.weights(Stage.JUVENILES);
        adults = new double[sizes];
        sizeSurvival = new float[sizes];
        buffer = new float[(SPARE_SLOTS + classes) * sizes];
        cohortFactor = new double[SPARE_SLOTS + classes];
        count = new float[SPARE_SLOTS + classes];
        weightedCount = new float[SPARE_SLOTS + classes];
    }

    void load(float[] row) {
        int n = FastMath.unrolled(sizes);
        head = SPARE_SLOTS;
        hazard = 0;
        System.arraycopy(row, 0, buffer, head * n, classes * n);
        for (int stage = 0, slot = head; stage < STAGES; stage++) {
            double sum = 0;
            do {
                sum += total(slot);
                cohortFactor[slot++] = 1;
            } while (slot != head + firstClass[stage + 1]);
            stageWeightedCount[stage] = sum;
            stageFactor[stage] = 1;
        }
        for (int b = 0; b < n; b++) {
            adults[b] = row[classes * n + b];
        }
    }

    /** Recomputes a slot's count and weighted count, and returns the latter. */
    private float total(int slot) {
        int n = FastMath.unrolled(sizes);
        float plain = 0;
        float weighted = 0;
        for (int b = 0; b < n; b++) {
            plain += buffer[slot * n + b];
            weighted += buffer[slot * n + b] * weightFactor[b];
        }
        count[slot] = plain;
        weightedCount[slot] = weighted;
        return weighted;
    }

    void store(float[] row) {
        int n = FastMath.unrolled(sizes);
        for (int stage = 0, slot = head; stage < STAGES; stage++) {
            do {
                scale(slot, (float) (cohortFactor[slot] * stageFactor[stage]));
            } while (++slot != head + firstClass[stage + 1]);
        }
        System.arraycopy(buffer, head * n, row, 0, classes * n);
        for (int b = 0; b < n; b++) {
            row[classes * n + b] = (float) adults[b];
        }
        FastMath.scaleAndFlush(row, 1);
    }

    private void scale(int slot, float factor) {
        int n = FastMath.unrolled(sizes);
        for (int b = 0; b < n; b++) {
            buffer[slot * n + b] *= factor;
        }
    }

    /** The surface biomass W, in ug m-2. */
    double biomass() {
        double sum = 0;
        for (int stage = 0; stage < STAGES; stage++) {
            sum += stageWeightedCount[stage] * stageFactor[stage] * stageWeight[stage];
        }
        // The stage sums are updated incrementally, so rounding can leave them slightly below zero.
        return (sum > 0 ? sum : 0) + sumOverAdults(adultWeight);
    }

    double sumOverAdults(double[] perAdult) {
        int n = FastMath.unrolled(sizes);
        double sum = 0;
        for (int b = 0; b < n; b++) {
            sum += perAdult[b] * adults[b];
        }
        return sum;
    }

    /** The density of one juvenile stage. */
    double density(int stage) {
        double sum = 0;
        int slot = head + firstClass[stage];
        do {
            sum += count[slot] * cohortFactor[slot];
        } while (++slot != head + firstClass[stage + 1]);
        return sum * stageFactor[stage];
    }

    /** Applies mortality over a span of {@code days}, under the crowding of a biomass in ug m-2. */
    void die(double days, WilsonDailyRates rates, double crowdingBiomass) {
        double crowding = shared.crowdingFactor(crowdingBiomass);
        double exposure = days * rates.mortalityFactor * crowding;
        double warmth = days * rates.warmthMortality;
        for (int stage = 0; stage < STAGES; stage++) {
            stageFactor[stage] *= FastMath.decay(exposure * baseMortality[stage] + warmth);
        }

        double adultSurvival =
                FastMath.decay(days * rates.adultMortalityFactor * crowding * baseMortality[STAGES] + warmth);
        for (int b = 0, n = FastMath.unrolled(sizes); b < n; b++) {
            adults[b] *= adultSurvival;
        }
        for (int stages = rates.starvingStages; stages != 0; stages &= stages - 1) {
            starve(Integer.numberOfTrailingZeros(stages), days, rates);
        }
        hazard += exposure * highestBaseMortality + warmth;
        if (hazard > MAX_HAZARD) {
            foldFactors();
        }
    }

    private void starve(int stage, double days, WilsonDailyRates rates) {
        if (stage < STAGES && stageWeightedCount[stage] == 0 && density(stage) == 0) {
            return;
        }
        int n = FastMath.unrolled(sizes);
        for (int b = 0; b < n; b++) {
            sizeSurvival[b] = (float) FastMath.decay(days * rates.starvation(stage, b));
        }
        if (stage == STAGES) {
            for (int b = 0; b < n; b++) {
                adults[b] *= sizeSurvival[b];
            }
            return;
        }
        double sum = 0;
        int slot = head + firstClass[stage];
        do {
            sum += weightedCount[slot] == 0 ? 0 : applySizeSurvival(slot) * cohortFactor[slot];
        } while (++slot != head + firstClass[stage + 1]);
        stageWeightedCount[stage] = sum;
    }

    /** Multiplies one slot by {@link #sizeSurvival}, and returns its new weighted count. */
    private float applySizeSurvival(int slot) {
        int n = FastMath.unrolled(sizes);
        float plain = 0;
        float weighted = 0;
        for (int b = 0; b < n; b++) {
            float left = buffer[slot * n + b] * sizeSurvival[b];
            buffer[slot * n + b] = left;
            plain += left;
            weighted += left * weightFactor[b];
        }
        count[slot] = plain;
        weightedCount[slot] = weighted;
        return weighted;
    }

    /**
     * Folds the stage factors into the cohort factors, and the newest cohort's into its values, since eggs still join
     * it.
     */
    private void foldFactors() {
        for (int stage = 0; stage < STAGES; stage++) {
            for (int slot = head + firstClass[stage]; slot < head + firstClass[stage + 1]; slot++) {
                cohortFactor[slot] *= stageFactor[stage];
            }
            stageWeightedCount[stage] *= stageFactor[stage];
            stageFactor[stage] = 1;
        }
        scale(head, (float) cohortFactor[head]);
        total(head);
        cohortFactor[head] = 1;
        hazard = 0;
    }

    void addEggs(int sizeClass, double eggs) {
        float stored = (float) (eggs / stageFactor[0]);
        float before = weightedCount[head];
        buffer[head * sizes + sizeClass] += stored;
        count[head] += stored;
        weightedCount[head] += stored * weightFactor[sizeClass];
        stageWeightedCount[0] += (double) weightedCount[head] - before;
    }

    /** Sends animals into diapause, matures the last class and moves every other class up by one. */
    void tick(double[] diapauseEntry, Diapausers diapausers) {
        int n = FastMath.unrolled(sizes);
        int last = head + classes - 1;
        double maturing = cohortFactor[last] * stageFactor[STAGES - 1];
        double before = weightedCount[last];
        if (before != 0) {
            for (int b = 0; b < n; b++) {
                diapausers.enter(b, diapauseEntry[b] * buffer[last * n + b] * maturing);
                sizeSurvival[b] = (float) (1 - diapauseEntry[b]);
            }
            stageWeightedCount[STAGES - 1] += (applySizeSurvival(last) - before) * cohortFactor[last];
        }
        for (int b = 0; b < n; b++) {
            adults[b] += buffer[last * n + b] * maturing;
        }
        stageWeightedCount[STAGES - 1] -= weightedCount[last] * cohortFactor[last];
        for (int stage = 1; stage < STAGES; stage++) {
            int moulting = head + firstClass[stage] - 1;
            stageWeightedCount[stage - 1] -= weightedCount[moulting] * cohortFactor[moulting];
            cohortFactor[moulting] *= stageFactor[stage - 1] / stageFactor[stage];
            stageWeightedCount[stage] += weightedCount[moulting] * cohortFactor[moulting];
        }
        if (head == 0) {
            rewind();
        }
        head--;
        for (int b = 0; b < n; b++) {
            buffer[head * n + b] = 0;
        }
        cohortFactor[head] = 1;
        count[head] = 0;
        weightedCount[head] = 0;
    }

    private void rewind() {
        head = SPARE_SLOTS;
        System.arraycopy(buffer, 0, buffer, head * sizes, classes * sizes);
        System.arraycopy(cohortFactor, 0, cohortFactor, head, classes);
        System.arraycopy(count, 0, count, head, classes);
        System.arraycopy(weightedCount, 0, weightedCount, head, classes);
    }
}
