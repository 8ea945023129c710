package org.copeflow.producer.transport;

import java.util.SplittableRandom;

/**
 * Points that cover the standard normal distribution of the plane far more evenly than random ones: a sunflower's spiral,
 * with one point in each ring of equal probability. Choosing where in their rings they lie, and turning them, leaves no bias.
 */
final class NormalLattice {
    private static final int CHOICES = 32;
    private static final double GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

    private final float[][] choices;

    NormalLattice(int points) {
        choices = new float[CHOICES][2 * points];
        for (int choice = 0; choice < CHOICES; choice++) {
            for (int p = 0; p < points; p++) {
                double radius = Math.sqrt(-2 * StrictMath.log((p + (choice + 0.5) / CHOICES) / points));
                choices[choice][2 * p] = (float) (radius * StrictMath.cos(p * GOLDEN_ANGLE));
                choices[choice][2 * p + 1] = (float) (radius * StrictMath.sin(p * GOLDEN_ANGLE));
            }
        }
    }

    /** Pairs of coordinates, which the caller must not change. */
    float[] choose(SplittableRandom random) {
        return choices[random.nextInt(CHOICES)];
    }
}
