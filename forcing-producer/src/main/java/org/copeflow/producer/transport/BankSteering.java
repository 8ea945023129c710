package org.copeflow.producer.transport;

import java.nio.ByteBuffer;
import org.copeflow.producer.settings.ProducerSettings.Steering;
import org.copeflow.spacetime.Box;
import org.copeflow.spacetime.Sea;
import org.jspecify.annotations.Nullable;

/**
 * How the sea floor steers transport: currents go round banks, and the random walk seldom crosses their flanks.
 * docs/transport.md has the equations.
 */
final class BankSteering {
    /** CHOSEN on net samples. A bank of half the steering depth passes a sixteenth. */
    static final int EXPONENT = 4;

    /** CHOSEN on net samples. A floor deeper than this many steering depths counts as level for the random walk. */
    private static final double DEEPEST_SLOPE = 2;

    /** Keeps every sea cell joined to the rest, so that its potential is defined. */
    private static final double LEAST_OPENNESS = 1e-3;

    /** Whether anything is steered. */
    final boolean steer;

    /** By sea cell: its depth over the steering depth, to the power of EXPONENT. It is NaN where nothing is steered. */
    private final double[] depthPowers;

    /** @param seaDepths in m, by sea cell */
    BankSteering(Sea sea, float[] seaDepths, @Nullable Steering steering) {
        steer = steering != null;
        depthPowers = new double[sea.size()];

        for (int cell = 0; cell < depthPowers.length; cell++) {
            Box box = steering == null ? null : steering.box();
            depthPowers[cell] = steering != null && (box == null || box.holds(sea.lat(cell), sea.lon(cell)))
                    ? Math.max(
                            LEAST_OPENNESS,
                            Math.pow(Math.min(seaDepths[cell] / steering.depth(), DEEPEST_SLOPE), EXPONENT))
                    : Double.NaN;
        }
    }

    /** By face: the share of a flow that it passes, which is the lesser of its two cells'. */
    double[] openness(CellFaces faces) {
        return faces.all.stream()
                .mapToDouble(face -> Math.min(openness(face.from()), openness(face.to())))
                .toArray();
    }

    private double openness(int cell) {
        return cell != CellFaces.OUTSIDE && depthPowers[cell] < 1 ? depthPowers[cell] : 1;
    }

    /**
     * The chance that the random walk may go from one sea cell to another. It is the same both ways, so that animals
     * that are evenly spread stay so.
     */
    double crossingChance(int from, int to) {
        double ratio = depthPowers[from] / depthPowers[to];
        return ratio < 1 ? ratio : ratio > 1 ? 1 / ratio : 1;
    }

    /** All that the matrices depend on. */
    ByteBuffer bytes() {
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * depthPowers.length);
        bytes.asDoubleBuffer().put(depthPowers);
        return bytes;
    }
}
