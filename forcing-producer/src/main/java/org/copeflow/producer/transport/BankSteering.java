package org.copeflow.producer.transport;

import java.nio.ByteBuffer;
import org.copeflow.producer.settings.ProducerSettings.Steering;
import org.copeflow.spacetime.Box;
import org.copeflow.spacetime.Sea;
import org.jspecify.annotations.Nullable;

/**
 * Topographic steering of transport: currents flow round banks, and the random walk seldom crosses their slopes.
 * docs/transport.md has the equations.
 */
final class BankSteering {
    /** CHOSEN to fit net samples. A bank at half the steering depth lets a sixteenth of the flow through. */
    static final int EXPONENT = 4;

    /** CHOSEN to fit net samples. Below this many steering depths, the random walk treats the sea bed as flat. */
    private static final double DEEPEST_SLOPE = 2;

    /** Keeps every sea cell connected, so that the divergence correction's potential is defined there. */
    private static final double LEAST_OPENNESS = 1e-3;

    final boolean enabled;

    /** For each sea cell, (depth / steering depth) ^ EXPONENT; NaN where steering does not apply. */
    private final double[] depthPowers;

    /** @param seaDepths in m, by sea cell */
    BankSteering(Sea sea, float[] seaDepths, @Nullable Steering steering) {
        enabled = steering != null;
        depthPowers = new double[sea.size()];

        for (int cell = 0; cell < depthPowers.length; cell++) {
            Box box = steering == null ? null : steering.box();
            depthPowers[cell] = steering != null && (box == null || box.contains(sea.lat(cell), sea.lon(cell)))
                    ? Math.max(
                            LEAST_OPENNESS,
                            Math.pow(Math.min(seaDepths[cell] / steering.depth(), DEEPEST_SLOPE), EXPONENT))
                    : Double.NaN;
        }
    }

    /** For each face, the fraction of the flow that it lets through: the lesser openness of its two cells. */
    double[] openness(CellFaces faces) {
        return faces.all.stream()
                .mapToDouble(face -> Math.min(openness(face.from()), openness(face.to())))
                .toArray();
    }

    private double openness(int cell) {
        return cell != CellFaces.OUTSIDE && depthPowers[cell] < 1 ? depthPowers[cell] : 1;
    }

    /**
     * The probability that a random-walk step between two sea cells is accepted. It is symmetric, so that a uniform
     * distribution of animals stays uniform.
     */
    double crossingChance(int from, int to) {
        double ratio = depthPowers[from] / depthPowers[to];
        return ratio < 1 ? ratio : ratio > 1 ? 1 / ratio : 1;
    }

    /** Whether a random walk to or from a cell may be rejected because of its depth. */
    boolean isSloping(int cell) {
        return depthPowers[cell] < Math.pow(DEEPEST_SLOPE, EXPONENT);
    }

    /** The steering's contribution to the transport cache key. */
    ByteBuffer bytes() {
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * depthPowers.length);
        bytes.asDoubleBuffer().put(depthPowers);
        return bytes;
    }
}
