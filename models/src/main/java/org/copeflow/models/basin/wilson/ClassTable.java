package org.copeflow.models.basin.wilson;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.copeflow.models.basin.SharedRates;
import org.copeflow.models.common.Stage;

/** Wilson's constants in single precision: by class, padded with zeros like a stored block, or by size class. */
final class ClassTable {
    /** Background mortality when gamma and crowding are 1, per day. */
    final float[] mortality;

    final float highestMortality;

    /** The nominal weight w0 in ug, and the same once every class has moved up by one. */
    final float[] weight;

    final float[] weightAfterTick;

    /** w0^-0.25 */
    final float[] growthPerCoefficient;

    /** The highest w^-0.25 of any class and size. */
    final float highestGrowthPerCoefficient;

    /** 1 for each development class, and for each diapause class. */
    final float[] isJuvenile;

    final float[] isDiapauser;

    // By size class: a diapauser's weight in ug, w / w0, its power -0.25, and 1.
    final float[] diapauserWeight;
    final float[] weightFactor;
    final float[] growthFactor;
    final float[] ones;

    /** By stage: its first class. The adults' is the number of classes. */
    final int[] firstClass = new int[Stage.JUVENILES + 1];

    ClassTable(WilsonBiology biology) {
        SharedRates shared = biology.shared;
        System.arraycopy(shared.stageEnds, 0, firstClass, 1, Stage.JUVENILES);
        mortality = new float[biology.surfaceLayout.stride];
        weight = mortality.clone();
        weightAfterTick = mortality.clone();
        growthPerCoefficient = mortality.clone();
        isJuvenile = mortality.clone();
        for (int i = 0; i < shared.classes; i++) {
            int stage = shared.stageOfClass(i);
            mortality[i] = (float) shared.backgroundMortality(1, stage);
            weight[i] = (float) shared.nominalWeight(stage);
            growthPerCoefficient[i] = (float) Math.pow(shared.nominalWeight(stage), -0.25);
            isJuvenile[i] = 1;
        }
        highestMortality = highest(mortality);
        System.arraycopy(weight, 1, weightAfterTick, 0, shared.classes - 1);
        isDiapauser = new float[biology.deepLayout.stride];
        Arrays.fill(isDiapauser, 0, shared.diapauseClasses, 1);
        weightFactor = new float[biology.sizeClasses];
        growthFactor = weightFactor.clone();
        ones = weightFactor.clone();
        diapauserWeight = weightFactor.clone();
        for (int b = 0; b < biology.sizeClasses; b++) {
            weightFactor[b] = (float) biology.weightFactor(b);
            growthFactor[b] = (float) Math.pow(biology.weightFactor(b), -0.25);
            ones[b] = 1;
            diapauserWeight[b] = (float) biology.diapauserWeights[b];
        }
        highestGrowthPerCoefficient = highest(growthPerCoefficient) * highest(growthFactor);
    }

    private static float highest(float[] values) {
        return (float) IntStream.range(0, values.length)
                .mapToDouble(i -> values[i])
                .max()
                .orElseThrow();
    }
}
