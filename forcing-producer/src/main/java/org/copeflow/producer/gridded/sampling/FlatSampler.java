package org.copeflow.producer.gridded.sampling;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.regrid.Stencil;
import org.copeflow.producer.regrid.Window;
import org.copeflow.spacetime.Sea;

/** Samples levels of constant depth: interpolates horizontally on each level, then linearly between levels. */
final class FlatSampler implements DepthSampler {
    /** The file's levels above and below a depth, and the interpolation weight of the lower. */
    private record Bracket(int upper, int lower, double weight) {}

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

    /** @param depths the depths of the file's levels, in the same unit as {@code targetDepths} */
    static FlatSampler between(FieldVariable field, Sea sea, double[] depths, float[] targetDepths) {
        int[] order = IntStream.range(0, depths.length)
                .boxed()
                .sorted(Comparator.comparingDouble(level -> depths[level]))
                .mapToInt(level -> level)
                .toArray();
        double[] down = IntStream.of(order).mapToDouble(level -> depths[level]).toArray();
        int last = down.length - 1;
        return new FlatSampler(sea, cell -> {
            double depth = targetDepths[cell];
            if (depth < down[0] - TOP_LEVEL_REACH || depth > down[last] + (down[last] - down[last - 1]) / 2) {
                throw DepthSampler.outOfReach(field, down[0], down[last], depth, sea.position(cell));
            }
            int found = Arrays.binarySearch(down, depth);
            int upper = found >= 0 ? found : -found - 2;
            return upper < 0 || upper == last
                    ? new Bracket(order[Math.max(0, upper)], order[Math.max(0, upper)], 0)
                    : new Bracket(
                            order[upper], order[upper + 1], (depth - down[upper]) / (down[upper + 1] - down[upper]));
        });
    }

    /** Where the lower level is under the sea bed, the upper level's value is used. */
    @Override
    public double[] sample(FieldVariable field, int record, FieldSubset subset, int[] cells, boolean fillNearest) {
        var needed = IntStream.of(cells)
                .flatMap(cell -> IntStream.of(brackets[cell].upper(), brackets[cell].lower()))
                .summaryStatistics();
        double[] upper = new double[sea.size()];
        double[] lower = new double[sea.size()];
        Window window = subset.window;
        subset.read(field, record, needed.getMin(), needed.getMax(), fillNearest, (level, values) -> {
            for (int cell : cells) {
                if (brackets[cell].upper() == level || brackets[cell].lower() == level) {
                    Stencil stencil = fillNearest
                            ? window.stencilOrShore(sea.gridCell(cell))
                            : window.stencil(sea.gridCell(cell));
                    (brackets[cell].upper() == level ? upper : lower)[cell] = stencil.mean(values);
                }
            }
            return true;
        });
        for (int cell : cells) {
            upper[cell] += Double.isNaN(lower[cell]) ? 0 : brackets[cell].weight() * (lower[cell] - upper[cell]);
        }
        return upper;
    }
}
