package org.copeflow.models.basin.wilson;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.models.basin.FastMath;
import org.copeflow.models.basin.SharedRates;
import org.copeflow.models.common.Stage;

/**
 * Tuned: Wilson's developers and adults in the cell being stepped.
 *
 * <p>A stored row is [development class][size class], then the adults by size class. Here the classes lie on a tape,
 * so a tick moves one index instead of every value. Background mortality is the same in every size class, so it builds
 * up in one factor for each stage, and a cohort takes its share along when it moults:
 *
 * <pre>density = tape[slot][size] * cohortFactor[slot] * stageFactor[stage]</pre>
 *
 * The factors reach the values only in {@link #store}. Starvation does depend on size, and is applied at once to the
 * stages that it touches.
 */
final class SurfaceAnimals {
    private static final int STAGES = Stage.JUVENILES;
    private static final int SPARE_SLOTS = 64;
    /** A stage factor may fall to exp(-this) before it is handed to the cohorts, so dividing by it is safe. */
    private static final double MOST_HAZARD = 20;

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
    private final float[] tape;

    private final double[] cohortFactor;
    private final double[] stageFactor = new double[STAGES];
    /** By slot: the sum of the tape over size classes, plain and times their weight factors. */
    private final float[] count;

    private final float[] bulk;
    /** By stage: the sum of bulk times cohort factor. */
    private final double[] stageBulk = new double[STAGES];

    private int head;
    private double hazard;

    SurfaceAnimals(WilsonBiology biology) {
        shared = biology.shared;
        classes = shared.classes;
        sizes = biology.sizeClasses;
        System.arraycopy(shared.stageEnds(), 0, firstClass, 1, STAGES);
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
        adultWeight =
                IntStream.range(0, sizes).mapToDouble(biology::adultWeight).toArray();
        adults = new double[sizes];
        sizeSurvival = new float[sizes];
        tape = new float[(SPARE_SLOTS + classes) * sizes];
        cohortFactor = new double[SPARE_SLOTS + classes];
        count = new float[SPARE_SLOTS + classes];
        bulk = new float[SPARE_SLOTS + classes];
    }

    void load(float[] row) {
        int n = FastMath.unrolled(sizes);
        head = SPARE_SLOTS;
        hazard = 0;
        System.arraycopy(row, 0, tape, head * n, classes * n);
        for (int stage = 0, slot = head; stage < STAGES; stage++) {
            double sum = 0;
            do {
                sum += total(slot);
                cohortFactor[slot++] = 1;
            } while (slot != head + firstClass[stage + 1]);
            stageBulk[stage] = sum;
            stageFactor[stage] = 1;
        }
        for (int b = 0; b < n; b++) {
            adults[b] = row[classes * n + b];
        }
    }

    /** Works out a slot's count and bulk, and returns the bulk. */
    private float total(int slot) {
        int n = FastMath.unrolled(sizes);
        float plain = 0;
        float weighted = 0;
        for (int b = 0; b < n; b++) {
            plain += tape[slot * n + b];
            weighted += tape[slot * n + b] * weightFactor[b];
        }
        count[slot] = plain;
        bulk[slot] = weighted;
        return weighted;
    }

    void store(float[] row) {
        int n = FastMath.unrolled(sizes);
        for (int stage = 0, slot = head; stage < STAGES; stage++) {
            do {
                scale(slot, (float) (cohortFactor[slot] * stageFactor[stage]));
            } while (++slot != head + firstClass[stage + 1]);
        }
        System.arraycopy(tape, head * n, row, 0, classes * n);
        for (int b = 0; b < n; b++) {
            row[classes * n + b] = (float) adults[b];
        }
        FastMath.scaleAndFlush(row, 1);
    }

    private void scale(int slot, float factor) {
        int n = FastMath.unrolled(sizes);
        for (int b = 0; b < n; b++) {
            tape[slot * n + b] *= factor;
        }
    }

    /** W, in ug m-2. */
    double biomass() {
        double sum = 0;
        for (int stage = 0; stage < STAGES; stage++) {
            sum += stageBulk[stage] * stageFactor[stage] * stageWeight[stage];
        }
        // The stage sums are kept by adding and subtracting, which can leave them a rounding below zero.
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

    /** Applies so many days of mortality. */
    void die(double days, WilsonDailyRates rates) {
        double crowding = shared.crowdingFactor(biomass());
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
        if (hazard > MOST_HAZARD) {
            settle();
        }
    }

    private void starve(int stage, double days, WilsonDailyRates rates) {
        if (stage < STAGES && stageBulk[stage] == 0 && density(stage) == 0) {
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
            sum += bulk[slot] == 0 ? 0 : thin(slot) * cohortFactor[slot];
        } while (++slot != head + firstClass[stage + 1]);
        stageBulk[stage] = sum;
    }

    /** Multiplies one slot by {@link #sizeSurvival}, and returns its new bulk. */
    private float thin(int slot) {
        int n = FastMath.unrolled(sizes);
        float plain = 0;
        float weighted = 0;
        for (int b = 0; b < n; b++) {
            float left = tape[slot * n + b] * sizeSurvival[b];
            tape[slot * n + b] = left;
            plain += left;
            weighted += left * weightFactor[b];
        }
        count[slot] = plain;
        bulk[slot] = weighted;
        return weighted;
    }

    /** Hands the stage factors to the cohorts, and the newest cohort's to its values, since eggs still join it. */
    private void settle() {
        for (int stage = 0; stage < STAGES; stage++) {
            for (int slot = head + firstClass[stage]; slot < head + firstClass[stage + 1]; slot++) {
                cohortFactor[slot] *= stageFactor[stage];
            }
            stageBulk[stage] *= stageFactor[stage];
            stageFactor[stage] = 1;
        }
        scale(head, (float) cohortFactor[head]);
        total(head);
        cohortFactor[head] = 1;
        hazard = 0;
    }

    void addEggs(int sizeClass, double eggs) {
        float stored = (float) (eggs / stageFactor[0]);
        float before = bulk[head];
        tape[head * sizes + sizeClass] += stored;
        count[head] += stored;
        bulk[head] += stored * weightFactor[sizeClass];
        stageBulk[0] += (double) bulk[head] - before;
    }

    /** Sends animals into diapause, matures the last class and moves every other class up by one. */
    void tick(double[] diapauseEntry, Diapausers diapausers) {
        int n = FastMath.unrolled(sizes);
        int last = head + classes - 1;
        double maturing = cohortFactor[last] * stageFactor[STAGES - 1];
        double before = bulk[last];
        if (before != 0) {
            for (int b = 0; b < n; b++) {
                diapausers.enter(b, diapauseEntry[b] * tape[last * n + b] * maturing);
                sizeSurvival[b] = (float) (1 - diapauseEntry[b]);
            }
            stageBulk[STAGES - 1] += (thin(last) - before) * cohortFactor[last];
        }
        for (int b = 0; b < n; b++) {
            adults[b] += tape[last * n + b] * maturing;
        }
        stageBulk[STAGES - 1] -= bulk[last] * cohortFactor[last];
        for (int stage = 1; stage < STAGES; stage++) {
            int moulting = head + firstClass[stage] - 1;
            stageBulk[stage - 1] -= bulk[moulting] * cohortFactor[moulting];
            cohortFactor[moulting] *= stageFactor[stage - 1] / stageFactor[stage];
            stageBulk[stage] += bulk[moulting] * cohortFactor[moulting];
        }
        if (head == 0) {
            rewind();
        }
        head--;
        for (int b = 0; b < n; b++) {
            tape[head * n + b] = 0;
        }
        cohortFactor[head] = 1;
        count[head] = 0;
        bulk[head] = 0;
    }

    private void rewind() {
        head = SPARE_SLOTS;
        System.arraycopy(tape, 0, tape, head * sizes, classes * sizes);
        System.arraycopy(cohortFactor, 0, cohortFactor, head, classes);
        System.arraycopy(count, 0, count, head, classes);
        System.arraycopy(bulk, 0, bulk, head, classes);
    }
}
