package org.copeflow.models.basin;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Tuned: the developers and adults of the cell being stepped.
 *
 * <p>A stored row is [development class][size class], then the adults by size class. Here the classes lie on a tape,
 * so a tick moves one index instead of every value. Background mortality is the same in every size class, so it builds
 * up in one survival factor for each cohort and reaches the values only in {@link #store}. Starvation does depend on
 * size, and is applied at once to the stages that it touches.
 */
final class SurfaceAnimals {
    private static final int SPARE_SLOTS = 64;

    final double[] adults;

    private final SharedRates shared;
    private final int classes;
    private final int sizes;
    private final int firstDiapauseClass;
    private final int lastDiapauseClass;
    private final int[] stageOfClass;
    private final int[] firstClassOfStage = new int[Stage.JUVENILES + 1];
    private final double[] classWeight;
    private final double[] weightFactor;
    private final double[] adultWeight;
    private final double[] stageSurvival = new double[Stage.JUVENILES + 1];
    private final double[] sizeSurvival;

    /** Densities by slot and size class, before the slot's survival. Class i is in slot {@code head + i}. */
    private final double[] tape;

    private final double[] survival;
    /** By slot: the sum of density times weight factor, before survival. */
    private final double[] bulk;

    private int head;

    SurfaceAnimals(Biology biology) {
        shared = biology.shared();
        classes = shared.classes;
        sizes = biology.sizeClasses();
        firstDiapauseClass = biology.firstDiapauseClass();
        lastDiapauseClass = biology.lastDiapauseClass();
        stageOfClass = IntStream.range(0, classes).map(shared::stageOfClass).toArray();
        for (int i = 0; i < classes; i++) {
            firstClassOfStage[stageOfClass[i] + 1] = i + 1;
        }
        classWeight =
                IntStream.of(stageOfClass).mapToDouble(shared::nominalWeight).toArray();
        weightFactor =
                IntStream.range(0, sizes).mapToDouble(biology::weightFactor).toArray();
        adultWeight =
                IntStream.range(0, sizes).mapToDouble(biology::adultWeight).toArray();
        adults = new double[sizes];
        sizeSurvival = new double[sizes];
        tape = new double[(SPARE_SLOTS + classes) * sizes];
        survival = new double[SPARE_SLOTS + classes];
        bulk = new double[SPARE_SLOTS + classes];
    }

    static int rowLength(Biology biology) {
        return (biology.shared().classes + 1) * biology.sizeClasses();
    }

    void load(float[] row) {
        head = SPARE_SLOTS;
        int offset = head * sizes;
        for (int i = 0; i < classes; i++) {
            double sum = 0;
            for (int b = 0, at = i * sizes; b < sizes; b++, at++) {
                double density = row[at];
                tape[offset + at] = density;
                sum += density * weightFactor[b];
            }
            bulk[head + i] = sum;
            survival[head + i] = 1;
        }
        for (int b = 0; b < sizes; b++) {
            adults[b] = row[classes * sizes + b];
        }
    }

    void store(float[] row) {
        int offset = head * sizes;
        for (int i = 0; i < classes; i++) {
            double alive = survival[head + i];
            for (int at = i * sizes, end = at + sizes; at < end; at++) {
                row[at] = FastMath.flush((float) (tape[offset + at] * alive));
            }
        }
        for (int b = 0; b < sizes; b++) {
            row[classes * sizes + b] = FastMath.flush((float) adults[b]);
        }
    }

    /** W, in ug m-2. */
    double biomass() {
        double even = 0;
        double odd = 0;
        int i = 0;
        for (; i + 1 < classes; i += 2) {
            even += bulk[head + i] * survival[head + i] * classWeight[i];
            odd += bulk[head + i + 1] * survival[head + i + 1] * classWeight[i + 1];
        }
        if (i < classes) {
            even += bulk[head + i] * survival[head + i] * classWeight[i];
        }
        return even + odd + sumOverAdults(adultWeight);
    }

    double sumOverAdults(double[] perAdult) {
        double sum = 0;
        for (int b = 0; b < sizes; b++) {
            sum += perAdult[b] * adults[b];
        }
        return sum;
    }

    /** The density of one stage. */
    double density(int stage) {
        if (stage == Stage.JUVENILES) {
            return sum(adults, 0);
        }
        double density = 0;
        for (int slot = head + firstClassOfStage[stage]; slot < head + firstClassOfStage[stage + 1]; slot++) {
            density += sum(tape, slot * sizes) * survival[slot];
        }
        return density;
    }

    private double sum(double[] bySize, int from) {
        double sum = 0;
        for (int b = 0; b < sizes; b++) {
            sum += bySize[from + b];
        }
        return sum;
    }

    /** Applies so many days of mortality. */
    void die(double days, double temperatureFactor, DayRates rates) {
        double exposure = days * shared.crowdingFactor(biomass());
        for (int stage = 0; stage <= Stage.JUVENILES; stage++) {
            stageSurvival[stage] = FastMath.decay(exposure * shared.backgroundMortality(temperatureFactor, stage));
            if (rates.starving[stage]) {
                starve(stage, days, rates.starvation[stage]);
            }
        }
        for (int i = 0; i < classes; i++) {
            survival[head + i] *= stageSurvival[stageOfClass[i]];
        }
        for (int b = 0; b < sizes; b++) {
            adults[b] *= stageSurvival[Stage.JUVENILES];
        }
    }

    private void starve(int stage, double days, double[] starvation) {
        for (int b = 0; b < sizes; b++) {
            sizeSurvival[b] = FastMath.decay(days * starvation[b]);
        }
        if (stage == Stage.JUVENILES) {
            for (int b = 0; b < sizes; b++) {
                adults[b] *= sizeSurvival[b];
            }
            return;
        }
        for (int slot = head + firstClassOfStage[stage]; slot < head + firstClassOfStage[stage + 1]; slot++) {
            if (bulk[slot] > 0) {
                thin(slot);
            }
        }
    }

    /** Multiplies one slot by {@link #sizeSurvival}. */
    private void thin(int slot) {
        double sum = 0;
        for (int b = 0, at = slot * sizes; b < sizes; b++, at++) {
            tape[at] *= sizeSurvival[b];
            sum += tape[at] * weightFactor[b];
        }
        bulk[slot] = sum;
    }

    void addEggs(int sizeClass, double eggs) {
        // New eggs have not been through the slot's mortality so far, so settle that first.
        double alive = survival[head];
        for (int at = head * sizes, end = at + sizes; at < end; at++) {
            tape[at] *= alive;
        }
        survival[head] = 1;
        tape[head * sizes + sizeClass] += eggs;
        bulk[head] = bulk[head] * alive + eggs * weightFactor[sizeClass];
    }

    /** Sends animals into diapause, matures the last class and moves every other class up by one. */
    void tick(double[] diapauseEntry, Diapausers diapausers) {
        for (int slot = head + firstDiapauseClass; slot <= head + lastDiapauseClass; slot++) {
            for (int b = 0; b < sizes; b++) {
                diapausers.enter(b, diapauseEntry[b] * tape[slot * sizes + b] * survival[slot]);
                sizeSurvival[b] = 1 - diapauseEntry[b];
            }
            thin(slot);
        }
        int last = head + classes - 1;
        for (int b = 0; b < sizes; b++) {
            adults[b] += tape[last * sizes + b] * survival[last];
        }
        if (head == 0) {
            System.arraycopy(tape, 0, tape, SPARE_SLOTS * sizes, classes * sizes);
            System.arraycopy(survival, 0, survival, SPARE_SLOTS, classes);
            System.arraycopy(bulk, 0, bulk, SPARE_SLOTS, classes);
            head = SPARE_SLOTS;
        }
        head--;
        Arrays.fill(tape, head * sizes, (head + 1) * sizes, 0);
        survival[head] = 1;
        bulk[head] = 0;
    }
}
