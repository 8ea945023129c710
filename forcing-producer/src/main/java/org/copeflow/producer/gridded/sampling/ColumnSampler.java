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

/** For levels that are not flat: down each of the file's columns, then across the columns that are deep enough. */
final class ColumnSampler implements DepthSampler {
    private final Sea sea;
    private final LevelDepths columns;
    private final float[] wanted;
    private @Nullable Soundings kept;

    ColumnSampler(Sea sea, LevelDepths columns, float[] wanted) {
        this.sea = sea;
        this.columns = columns;
        this.wanted = wanted;
    }

    @Override
    public double[] sample(FieldVariable layout, int record, FieldSubset cutout, int[] cells, boolean filled) {
        Soundings soundings = kept;
        if (soundings == null || filled || columns.changeWithTime()) {
            soundings = new Soundings(cutout.window, cells, filled);
            columns.descend(layout, cutout.window, record, soundings::pass);
            kept = filled ? kept : soundings;
        }
        return soundings.sample(layout, record, cutout);
    }

    /** For each point of each cell's stencil, an entry: the levels around the cell's depth in that point's column. */
    private final class Soundings {
        private final int[] cells;
        private final boolean filled;
        private final Stencil[] stencils;
        private final int[] starts;
        private final int[] upper;
        private final int[] lower;
        private final float[] share;
        private final float[] top;
        private final float[] reached;
        private final BitSet open = new BitSet();
        private final BitSet outOfReach = new BitSet();
        private boolean started;

        Soundings(Window window, int[] cells, boolean filled) {
            this.cells = cells;
            this.filled = filled;
            stencils = IntStream.of(cells)
                    .map(sea::gridCell)
                    .mapToObj(filled ? window::stencilOrShore : window::stencil)
                    .toArray(Stencil[]::new);
            starts = new int[cells.length + 1];
            for (int c = 0; c < cells.length; c++) {
                starts[c + 1] = starts[c] + stencils[c].size();
            }
            upper = new int[starts[cells.length]];
            lower = new int[upper.length];
            share = new float[upper.length];
            top = new float[upper.length];
            reached = new float[upper.length];
            open.set(0, upper.length);
        }

        boolean pass(int level, double[] depths) {
            for (int c = 0; c < cells.length; c++) {
                float depth = wanted[cells[c]];
                for (int e = starts[c]; e < starts[c + 1]; e++) {
                    float here = (float) depths[stencils[c].point(e - starts[c])];
                    if (!started) {
                        top[e] = here;
                        upper[e] = level;
                        outOfReach.set(e, depth < here - TOP_LEVEL_REACH);
                    }
                    if (open.get(e)) {
                        advance(e, level, here, depth);
                    }
                }
            }
            started = true;
            return !open.isEmpty();
        }

        private void advance(int entry, int level, float here, float depth) {
            if (level == LevelDepths.SEA_BED) {
                upper[entry] = filled ? upper[entry] : LevelDepths.SEA_BED;
                lower[entry] = upper[entry];
                open.clear(entry);
            } else if (here >= depth) {
                lower[entry] = level;
                share[entry] = here > reached[entry] ? (depth - reached[entry]) / (here - reached[entry]) : 0;
                open.clear(entry);
            } else {
                upper[entry] = level;
                lower[entry] = level;
                reached[entry] = here;
            }
        }

        double[] sample(FieldVariable layout, int record, FieldSubset cutout) {
            var needed = IntStream.concat(IntStream.of(upper), IntStream.of(lower))
                    .filter(level -> level >= 0)
                    .summaryStatistics();
            double[] above = new double[upper.length];
            double[] below = new double[upper.length];
            Arrays.fill(above, Double.NaN);
            cutout.read(layout, record, needed.getMin(), needed.getMax(), filled, (level, values) -> {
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
                    // There is water at that depth, but the file has left its levels out.
                    if ((open.get(e) || outOfReach.get(e)) && !Double.isNaN(above[e])) {
                        beyond = e;
                        above[e] = Double.NaN;
                    }
                    above[e] += Double.isNaN(below[e]) ? 0 : share[e] * (below[e] - above[e]);
                }
                found[cells[c]] = stencils[c].mean(entry -> above[start + entry]);
                if (beyond >= 0 && Double.isNaN(found[cells[c]])) {
                    throw DepthSampler.outOfReach(
                            layout,
                            top[beyond],
                            Math.max(top[beyond], reached[beyond]),
                            wanted[cells[c]],
                            sea.position(cells[c]));
                }
            }
            return found;
        }
    }
}
