package org.copeflow.models.basin.wilson;

import static org.copeflow.models.basin.simd.VectorSupport.MOST_FLOATS;

import java.util.Arrays;
import org.copeflow.models.api.TransportMatrix;
import org.copeflow.models.basin.FastMath;
import org.copeflow.models.basin.simd.LaneMath;

/**
 * The loops of Wilson's kernel over development or diapause classes, in scalar code. {@code VectorClassLoops} overrides each
 * with the same operations in the same order, so results do not depend on which is used.
 */
class ClassLoops {
    /** Adding and subtracting this zeroes a survival below about 1e-13, whose product with a density might be denormal. */
    static final float SURVIVAL_FLUSH = 1e-6f;

    /** The juveniles' biomass is summed over every sixteenth class first, which any width of vector can do. */
    final float[] partialSums = new float[MOST_FLOATS];

    /** The layer that the loops work on. Those for growth and death need {@link Juveniles}. */
    final SlidingRow layer;

    private float[] arrivals = new float[0];

    ClassLoops(SlidingRow layer) {
        this.layer = layer;
    }

    /** Loads a cell's densities after transport. */
    void gather(TransportMatrix matrix, int cell, float[][] rows) {
        arrivals = arrivals.length == 0 ? new float[rows[cell].length] : arrivals;
        matrix.gather(cell, rows, arrivals);
        layer.load(arrivals);
    }

    /** Sums each class over the size classes, with a factor for each, into an array by slot. */
    void sumSizes(float[] factors, float[] sums) {
        Juveniles animals = (Juveniles) layer;
        int head = animals.head;
        Arrays.fill(sums, head, head + animals.stride, 0);
        for (int b = animals.firstSize; b < animals.endSize; b++) {
            for (int slot = head; slot < head + animals.stride; slot++) {
                sums[slot] += animals.cohorts[b * animals.pitch + slot] * factors[b];
            }
        }
    }

    /** Multiplies each cohort's survival by 2^-(mortality * exposure + warmth), and sets {@link #partialSums}. */
    void survive(float exposure, float warmth, float[] weights) {
        Juveniles animals = (Juveniles) layer;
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
        Juveniles animals = (Juveniles) layer;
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

    /** Writes each block to a row, times {@code factors} from an offset and times a scale, and finds its peak. Empties the margins. */
    void store(float[] factors, int offset, float scale, float[] row) {
        for (int b = layer.firstSize; b < layer.endSize; b++) {
            int start = b * layer.pitch + layer.margin - layer.slid[b];
            int peak = 0;
            for (int i = 0; i < layer.stride; i++) {
                float density = layer.cohorts[start + i] * factors[offset + i] * scale;
                density = density < layer.leastDensity ? 0 : density;
                row[b * layer.stride + i] = density;
                peak = Math.max(peak, Float.floatToRawIntBits(density));
            }
            layer.peaks[b] = Float.intBitsToFloat(peak);
            Arrays.fill(layer.cohorts, start, start + layer.slid[b], 0);
        }
    }

    /** The biomass that {@link #survive} has left, in ug m-2. */
    final float biomass() {
        float[] s = partialSums;
        return (((s[0] + s[1]) + (s[2] + s[3])) + ((s[4] + s[5]) + (s[6] + s[7])))
                + (((s[8] + s[9]) + (s[10] + s[11])) + ((s[12] + s[13]) + (s[14] + s[15])));
    }
}
