package org.copeflow.producer.gridded.sampling;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.copeflow.producer.gridded.geometry.LevelDepths;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.regrid.Stencil;
import org.copeflow.producer.regrid.Window;
import org.copeflow.spacetime.Sea;
import org.jspecify.annotations.Nullable;

/** Samples levels whose depths vary by point: interpolates vertically, then across the columns that are deep enough. */
final class ColumnSampler implements DepthSampler {
    private final Sea sea;
    private final LevelDepths levelDepths;
    private final float[] targetDepths;
    private @Nullable Weights cached;

    ColumnSampler(Sea sea, LevelDepths levelDepths, float[] targetDepths) {
        this.sea = sea;
        this.levelDepths = levelDepths;
        this.targetDepths = targetDepths;
    }

    @Override
    public double[] sample(FieldVariable field, int record, FieldSubset subset, int[] cells, boolean fillNearest) {
        Weights weights = cached;
        if (weights == null || fillNearest || levelDepths.changeWithTime()) {
            weights = new Weights(subset.window, cells, fillNearest);
            levelDepths.visitLevels(field, subset.window, record, weights::visit);
            cached = fillNearest ? cached : weights;
        }
        return weights.sample(field, record, subset);
    }

    /**
     * Vertical interpolation weights, with an entry for each point of each cell's stencil: the levels above and below
     * the cell's target depth in that point's column. An entry is unresolved until a level reaches that depth.
     */
    private final class Weights {
        private final int[] cells;
        private final boolean fillNearest;
        private final Stencil[] stencils;
        private final int[] starts;
        private final int[] upper;
        private final int[] lower;
        private final float[] lowerWeight;
        private final float[] top;
        private final float[] reached;
        private final BitSet unresolved = new BitSet();
        private final BitSet outOfReach = new BitSet();
        private boolean started;

        Weights(Window window, int[] cells, boolean fillNearest) {
            this.cells = cells;
            this.fillNearest = fillNearest;
            stencils = IntStream.of(cells)
                    .map(sea::gridCell)
                    .mapToObj(fillNearest ? window::stencilOrShore : window::stencil)
                    .toArray(Stencil[]::new);
            starts = new int[cells.length + 1];
            for (int c = 0; c < cells.length; c++) {
                starts[c + 1] = starts[c] + stencils[c].size();
            }
            upper = new int[starts[cells.length]];
            lower = new int[upper.length];
            lowerWeight = new float[upper.length];
            top = new float[upper.length];
            reached = new float[upper.length];
            unresolved.set(0, upper.length);
        }

        boolean visit(int level, double[] depths) {
            for (int c = 0; c < cells.length; c++) {
                float depth = targetDepths[cells[c]];
                for (int e = starts[c]; e < starts[c + 1]; e++) {
                    float here = (float) depths[stencils[c].point(e - starts[c])];
                    if (!started) {
                        top[e] = here;
                        upper[e] = level;
                        outOfReach.set(e, depth < here - TOP_LEVEL_REACH);
                    }
                    if (unresolved.get(e)) {
                        advance(e, level, here, depth);
                    }
                }
            }
            started = true;
            return !unresolved.isEmpty();
        }

        private void advance(int entry, int level, float here, float depth) {
            if (level == LevelDepths.SEA_BED) {
                upper[entry] = fillNearest ? upper[entry] : LevelDepths.SEA_BED;
                lower[entry] = upper[entry];
                unresolved.clear(entry);
            } else if (here >= depth) {
                lower[entry] = level;
                lowerWeight[entry] = here > reached[entry] ? (depth - reached[entry]) / (here - reached[entry]) : 0;
                unresolved.clear(entry);
            } else {
                upper[entry] = level;
                lower[entry] = level;
                reached[entry] = here;
            }
        }

        double[] sample(FieldVariable field, int record, FieldSubset subset) {
            var needed = IntStream.concat(IntStream.of(upper), IntStream.of(lower))
                    .filter(level -> level >= 0)
                    .summaryStatistics();
            double[] above = new double[upper.length];
            double[] below = new double[upper.length];
            Arrays.fill(above, Double.NaN);
            subset.read(field, record, needed.getMin(), needed.getMax(), fillNearest, (level, values) -> {
                for (int c = 0; c < cells.length; c++) {
                    for (int e = starts[c]; e < starts[c + 1]; e++) {
                        if (upper[e] == level) {
                            above[e] = values[stencils[c].point(e - starts[c])];
                        }
                        if (lower[e] == level) {
                            below[e] = values[stencils[c].point(e - starts[c])];
                        }
                    }
                }
                return true;
            });
            double[] found = new double[sea.size()];
            for (int c = 0; c < cells.length; c++) {
                int start = starts[c];
                int beyond = -1;
                for (int e = start; e < starts[c + 1]; e++) {
                    // There is water at the target depth, but the file omits the levels around it.
                    if ((unresolved.get(e) || outOfReach.get(e)) && !Double.isNaN(above[e])) {
                        beyond = e;
                        above[e] = Double.NaN;
                    }
                    above[e] += Double.isNaN(below[e]) ? 0 : lowerWeight[e] * (below[e] - above[e]);
                }
                found[cells[c]] = stencils[c].mean(entry -> above[start + entry]);
                if (beyond >= 0 && Double.isNaN(found[cells[c]])) {
                    float bottom = Math.max(top[beyond], reached[beyond]);
                    throw DepthSampler.outOfReach(
                            field, top[beyond], bottom, targetDepths[cells[c]], sea.position(cells[c]));
                }
            }
            return found;
        }
    }
}
