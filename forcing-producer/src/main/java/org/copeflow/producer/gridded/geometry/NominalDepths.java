package org.copeflow.producer.gridded.geometry;

import java.util.BitSet;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.gridded.variable.FieldVariable;

/**
 * NEMO labels terrain-following levels with the depths that they would have in its deepest water. Such a file gives
 * itself away by having no sea bed: every column is wet down to the last level, which NEMO always leaves dry.
 */
public final class NominalDepths {
    /** In metres. */
    private static final double BELOW_THE_SHELF = 1000;

    private static final double ABYSS = 5000;

    private NominalDepths() {}

    public static boolean areSuspected(FieldVariable layout, FieldGeometry geometry) {
        if (!layout.hasNemoLevels() || geometry.levels < 3 || geometry.topLevel != 0) {
            return false;
        }
        IntFunction<BitSet> wet = level -> {
            double[] values = layout.glimpse(0, level);
            BitSet points = new BitSet();
            IntStream.range(0, values.length)
                    .filter(p -> Math.abs(values[p]) > 0)
                    .forEach(points::set);
            return points;
        };
        int surface = wet.apply(0).cardinality();
        // Hybrid grids cut levels off on steep slopes, so not quite every column need reach the end.
        if (wet.apply(geometry.levels - 2).cardinality() <= 0.5 * surface) {
            return false;
        }
        double[] last = layout.glimpse(0, geometry.levels - 1);
        int wetAtLast = wet.apply(geometry.levels - 1).cardinality();
        double deepest = DoubleStream.of(geometry.stated).max().orElse(0);
        // Tracers may keep a leftover in that level. The upper levels cut from a model of the open sea are wet too, but
        // their last is not one value throughout, has a slope towards any coast, and ends above the abyss.
        boolean leftover = wetAtLast > 1
                && DoubleStream.of(last)
                                .filter(value -> Math.abs(value) > 0)
                                .distinct()
                                .count()
                        == 1;
        boolean noSlope = surface < last.length && wetAtLast == surface;
        return wetAtLast == 0 || deepest >= ABYSS || (deepest > BELOW_THE_SHELF && (leftover || noSlope));
    }

    public static InputException refusal(FieldVariable layout, FieldGeometry geometry) {
        return new InputException(String.format(
                Locale.ROOT,
                "%s: its depths look nominal, as on terrain-following levels, since its columns are wet down to %.0f m. It"
                        + " lacks their true thickness (e3t). In %s, set mesh to the model's mesh_mask or domain_cfg; or"
                        + " set levels to \"sigma\" (evenly spaced, which needs [forcing.bathymetry]), \"top\" (the top one"
                        + " alone, which needs [forcing.deep_temperature]) or"
                        + " \"stated\" (the depths are true).",
                layout.place(),
                geometry.stated[geometry.levels - 2],
                layout.role.table()));
    }
}
