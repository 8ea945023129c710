package org.copeflow.models.basin.wilson;

import static org.copeflow.models.basin.simd.VectorSupport.MOST_FLOATS;

import java.util.Arrays;
import org.copeflow.models.basin.FastMath;
import org.copeflow.models.basin.simd.LaneMath;
import org.copeflow.models.basin.simd.VectorSupport;

/**
 * The loops over the development classes of Wilson's juveniles, in scalar code. {@code VectorJuvenileLoops} overrides each
 * with the same operations in the same order, so results do not depend on which is used.
 */
class JuvenileLoops {
    /** Adding and subtracting this zeroes a survival below about 1e-13, whose product with a density might be denormal. */
    static final float SURVIVAL_FLUSH = 1e-6f;

    /** The juveniles' biomass is summed over every sixteenth class first, which any width of vector can do. */
    final float[] partialSums = new float[MOST_FLOATS];

    final Juveniles animals;

    JuvenileLoops(Juveniles animals) {
        this.animals = animals;
    }

    static JuvenileLoops of(Juveniles animals, boolean vectors) {
        return vectors
                ? VectorSupport.create(JuvenileLoops.class, "VectorJuvenileLoops", animals)
                : new JuvenileLoops(animals);
    }

    /** Multiplies each cohort's survival by 2^-(mortality * exposure + warmth), and sets {@link #partialSums}. */
    void survive(float exposure, float warmth, float[] weights) {
        float[] mortality = animals.table.mortality;
        float[] survival = animals.survival;
        Arrays.fill(partialSums, 0);
        float share = 1;
        float lastMortality = -1;
        for (int i = 0, slot = animals.head; i < animals.stride; i++, slot++) {
            if (mortality[i] != lastMortality) {
                lastMortality = mortality[i];
                share = LaneMath.halvings(lastMortality * exposure + warmth);
            }
            survival[slot] = survival[slot] * share + SURVIVAL_FLUSH - SURVIVAL_FLUSH;
            partialSums[i % MOST_FLOATS] += survival[slot] * (animals.weighted[slot] * weights[i]);
        }
    }

    /** Multiplies the cohorts from some class on by 2^-max(0, threshold - growth w^-0.25), and weighs them again. */
    void starve(int firstClass, float threshold, float growth) {
        ClassTable table = animals.table;
        float[] cohorts = animals.cohorts;
        Arrays.fill(animals.weighted, animals.head + firstClass, animals.head + animals.stride, 0);
        for (int b = animals.firstSize; b < animals.endSize; b++) {
            float share = 1;
            float lastGrowth = -1;
            for (int i = firstClass, slot = animals.head + i; i < animals.stride; i++, slot++) {
                if (table.growthPerCoefficient[i] != lastGrowth) {
                    lastGrowth = table.growthPerCoefficient[i];
                    float deficit = threshold - lastGrowth * growth * table.growthFactor[b];
                    share = deficit > 0 ? LaneMath.halvings(deficit) : 1;
                }
                float left = FastMath.flushed(cohorts[b * animals.pitch + slot] * share);
                cohorts[b * animals.pitch + slot] = left;
                animals.weighted[slot] += left * table.weightFactor[b];
            }
        }
    }

    /** Adds each class's density to its sum over the days. */
    void addDay() {
        for (int i = 0, slot = animals.head; i < animals.stride; i++, slot++) {
            animals.classSums[i] += animals.counts[slot] * animals.survival[slot];
        }
    }

    /** The biomass that {@link #survive} has left, in ug m-2. */
    final float biomass() {
        float[] s = partialSums;
        return (((s[0] + s[1]) + (s[2] + s[3])) + ((s[4] + s[5]) + (s[6] + s[7])))
                + (((s[8] + s[9]) + (s[10] + s[11])) + ((s[12] + s[13]) + (s[14] + s[15])));
    }
}
