package org.copeflow.producer.gridded.sampling;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.regrid.Stencil;
import org.copeflow.producer.regrid.Window;
import org.copeflow.spacetime.Sea;

/** For flat levels: across each level, then between levels. */
final class FlatSampler implements DepthSampler {
    /** The file's levels above and below a depth, and the share of the lower. */
    private record Bracket(int upper, int lower, double share) {}

    private final Sea sea;
    private final Bracket[] brackets;

    private FlatSampler(Sea sea, IntFunction<Bracket> bracket) {
        this.sea = sea;
        brackets = IntStream.range(0, sea.size()).mapToObj(bracket).toArray(Bracket[]::new);
    }

    static FlatSampler ofLevel(Sea sea, int level) {
        Bracket only = new Bracket(level, level, 0);
        return new FlatSampler(sea, cell -> only);
    }

    /** @param depths of the file's levels, in the same unit as those wanted */
    static FlatSampler between(FieldVariable layout, Sea sea, double[] depths, float[] wanted) {
        int[] order = IntStream.range(0, depths.length)
                .boxed()
                .sorted(Comparator.comparingDouble(level -> depths[level]))
                .mapToInt(level -> level)
                .toArray();
        double[] down = IntStream.of(order).mapToDouble(level -> depths[level]).toArray();
        int last = down.length - 1;
        return new FlatSampler(sea, cell -> {
            double depth = wanted[cell];
            if (depth < down[0] - TOP_LEVEL_REACH || depth > down[last] + (down[last] - down[last - 1]) / 2) {
                throw DepthSampler.outOfReach(layout, down[0], down[last], depth, sea.position(cell));
            }
            int found = Arrays.binarySearch(down, depth);
            int upper = found >= 0 ? found : -found - 2;
            return upper < 0 || upper == last
                    ? new Bracket(order[Math.max(0, upper)], order[Math.max(0, upper)], 0)
                    : new Bracket(
                            order[upper], order[upper + 1], (depth - down[upper]) / (down[upper + 1] - down[upper]));
        });
    }

    /** Where the lower level is under the sea bed, the upper reaches down to it. */
    @Override
    public double[] sample(FieldVariable layout, int record, FieldSubset cutout, int[] cells, boolean filled) {
        var needed = IntStream.of(cells)
                .flatMap(cell -> IntStream.of(brackets[cell].upper(), brackets[cell].lower()))
                .summaryStatistics();
        double[] upper = new double[sea.size()];
        double[] lower = new double[sea.size()];
        Window window = cutout.window;
        cutout.read(layout, record, needed.getMin(), needed.getMax(), filled, (level, values) -> {
            for (int cell : cells) {
                if (brackets[cell].upper() == level || brackets[cell].lower() == level) {
                    Stencil stencil =
                            filled ? window.stencilOrShore(sea.gridCell(cell)) : window.stencil(sea.gridCell(cell));
                    (brackets[cell].upper() == level ? upper : lower)[cell] = stencil.mean(values);
                }
            }
            return true;
        });
        for (int cell : cells) {
            upper[cell] += Double.isNaN(lower[cell]) ? 0 : brackets[cell].share() * (lower[cell] - upper[cell]);
        }
        return upper;
    }
}
