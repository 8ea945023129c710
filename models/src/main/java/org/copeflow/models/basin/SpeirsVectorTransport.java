package org.copeflow.models.basin;

import static org.copeflow.models.basin.SpeirsVectorMath.FLOATS;
import static org.copeflow.models.basin.SpeirsVectorMath.STEP;
import static org.copeflow.models.basin.SpeirsVectorMath.at;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import org.copeflow.models.api.TransportMatrix;

/**
 * Tuned: {@link TransportMatrix#gather} for a batch's rows. It adds the origins up in the same groups of five, and so
 * gets the same bits, but has no scalar loop at either end of a row and does not clear the row first.
 */
final class SpeirsVectorTransport {
    private static final int FUSED = 5;

    // The group of origins that is being added. Past a cell's last origin, that one comes again with a share of zero.
    private final float[][] origins = new float[FUSED][];
    private final float[] shares = new float[FUSED];

    /** Zeros for the first group, and then the sum so far. */
    private float[] before = new float[0];

    private float[] arrivals = before;

    private final float[] zeros;
    private final VectorPasses five = new VectorPasses(this::addFive);
    private final VectorPasses two = new VectorPasses(this::addTwo);

    SpeirsVectorTransport(int longestRow) {
        zeros = new float[longestRow];
    }

    void gather(TransportMatrix matrix, int cell, float[][] densities, float[] into) {
        int count = matrix.origins(cell);
        if (count == 0) {
            Arrays.fill(into, 0);
        }
        arrivals = into;
        for (int first = 0; first < count; first += FUSED) {
            for (int i = 0; i < FUSED; i++) {
                origins[i] = densities[matrix.origin(cell, Math.min(first + i, count - 1))];
                shares[i] = first + i < count ? matrix.share(cell, first + i) : 0;
            }
            before = first == 0 ? zeros : into;
            (count - first > 2 ? five : two).run();
        }
    }

    private void addFive() {
        float[] p = origins[0];
        float[] q = origins[1];
        float[] r = origins[2];
        float[] s = origins[3];
        float[] t = origins[4];
        float[] sum = before;
        float[] into = arrivals;
        FloatVector a = FloatVector.broadcast(FLOATS, shares[0]);
        FloatVector b = FloatVector.broadcast(FLOATS, shares[1]);
        FloatVector c = FloatVector.broadcast(FLOATS, shares[2]);
        FloatVector d = FloatVector.broadcast(FLOATS, shares[3]);
        FloatVector e = FloatVector.broadcast(FLOATS, shares[4]);
        for (int i = 0; i < into.length; i += STEP) {
            at(p, i).mul(a)
                    .add(at(q, i).mul(b))
                    .add(at(r, i).mul(c))
                    .add(at(s, i).mul(d))
                    .add(at(t, i).mul(e))
                    .add(at(sum, i))
                    .intoArray(into, i);
        }
    }

    private void addTwo() {
        float[] p = origins[0];
        float[] q = origins[1];
        float[] sum = before;
        float[] into = arrivals;
        FloatVector a = FloatVector.broadcast(FLOATS, shares[0]);
        FloatVector b = FloatVector.broadcast(FLOATS, shares[1]);
        for (int i = 0; i < into.length; i += STEP) {
            at(p, i).mul(a).add(at(q, i).mul(b)).add(at(sum, i)).intoArray(into, i);
        }
    }
}
