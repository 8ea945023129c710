package org.copeflow.models.basin.simd;

import static org.copeflow.models.basin.simd.FloatLanes.STEP;
import static org.copeflow.models.basin.simd.FloatLanes.at;

import java.util.Arrays;
import org.copeflow.models.api.TransportMatrix;

/**
 * The SIMD version of {@link TransportMatrix#gather}. It sums the origins in the same groups of five, so its results
 * are bit-identical, but it needs no scalar loop at either end of a row and does not clear the row first.
 */
public final class VectorTransport {
    private static final int FUSED = 5;

    /** Most cells have no more origins than this, and need one pass. */
    private static final int FIRST = FUSED + 2;

    // The origins of the current pass. If too few are left, the last is repeated with a weight of zero.
    private final float[][] origins = new float[FIRST][];
    private final float[] shares = new float[FIRST];
    private float[] arrivals = new float[0];
    private int start;
    private int end;
    private int margin;

    private final VectorPasses firstFive = new VectorPasses(this::sumFivePass);
    private final VectorPasses firstSeven = new VectorPasses(this::sumSevenPass);
    private final VectorPasses nextFive = new VectorPasses(this::addFivePass);

    /** Chooses the part of a row to gather, in whole vectors. Value i arrives at {@code margin + i}. */
    public void setRange(int start, int end, int margin) {
        this.start = start;
        this.end = end;
        this.margin = margin;
    }

    public void gather(TransportMatrix matrix, int cell, float[][] densities, float[] into) {
        int count = matrix.origins(cell);
        if (count == 0) {
            Arrays.fill(into, 0);
        }
        arrivals = into;
        int group = count > FUSED && count <= FIRST ? FIRST : FUSED;
        for (int first = 0; first < count; first += group) {
            for (int i = 0; i < group; i++) {
                origins[i] = densities[matrix.origin(cell, Math.min(first + i, count - 1))];
                shares[i] = first + i < count ? matrix.share(cell, first + i) : 0;
            }
            if (!VectorPasses.CALLED_DIRECTLY) {
                (first > 0 ? nextFive : group == FIRST ? firstSeven : firstFive).run();
            } else if (first > 0) {
                addFivePass();
            } else if (group == FIRST) {
                sumSevenPass();
            } else {
                sumFivePass();
            }
        }
    }

    private void sumFivePass() {
        float[] p = origins[0], q = origins[1], r = origins[2], s = origins[3], t = origins[4], into = arrivals;
        float a = shares[0], b = shares[1], c = shares[2], d = shares[3], e = shares[4];
        for (int i = start, stop = end, offset = margin; i < stop; i += STEP) {
            at(p, i).mul(a)
                    .add(at(q, i).mul(b))
                    .add(at(r, i).mul(c))
                    .add(at(s, i).mul(d))
                    .add(at(t, i).mul(e))
                    .intoArray(into, offset + i);
        }
    }

    private void sumSevenPass() {
        float[] p = origins[0], q = origins[1], r = origins[2], s = origins[3], t = origins[4];
        float[] u = origins[5], v = origins[6], into = arrivals;
        float a = shares[0], b = shares[1], c = shares[2], d = shares[3], e = shares[4], f = shares[5], g = shares[6];
        for (int i = start, stop = end, offset = margin; i < stop; i += STEP) {
            at(p, i).mul(a)
                    .add(at(q, i).mul(b))
                    .add(at(r, i).mul(c))
                    .add(at(s, i).mul(d))
                    .add(at(t, i).mul(e))
                    .add(at(u, i).mul(f).add(at(v, i).mul(g)))
                    .intoArray(into, offset + i);
        }
    }

    private void addFivePass() {
        float[] p = origins[0], q = origins[1], r = origins[2], s = origins[3], t = origins[4], into = arrivals;
        float a = shares[0], b = shares[1], c = shares[2], d = shares[3], e = shares[4];
        for (int i = start, stop = end, offset = margin; i < stop; i += STEP) {
            at(p, i).mul(a)
                    .add(at(q, i).mul(b))
                    .add(at(r, i).mul(c))
                    .add(at(s, i).mul(d))
                    .add(at(t, i).mul(e))
                    .add(at(into, offset + i))
                    .intoArray(into, offset + i);
        }
    }
}
