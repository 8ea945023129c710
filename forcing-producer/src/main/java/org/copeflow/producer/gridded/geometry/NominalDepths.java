package org.copeflow.producer.gridded.geometry;

import java.util.BitSet;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.gridded.variable.FieldVariable;

/**
 * Detects NEMO's terrain-following levels, which are labelled with the nominal depths that they have in the deepest
 * water. Such a file shows no sea bed: every column is wet down to the last level, which NEMO always leaves dry.
 */
public final class NominalDepths {
    private static final double BELOW_SHELF_METRES = 1000;

    private static final double ABYSS_METRES = 5000;

    private NominalDepths() {}

    public static boolean areSuspected(FieldVariable field, FieldGeometry geometry) {
        if (!field.hasNemoLevels() || geometry.levels < 3 || geometry.topLevel != 0) {
            return false;
        }
        IntFunction<BitSet> wet = level -> {
            double[] values = field.preview(0, level);
            BitSet points = new BitSet();
            IntStream.range(0, values.length)
                    .filter(p -> Math.abs(values[p]) > 0)
                    .forEach(points::set);
            return points;
        };
        int surface = wet.apply(0).cardinality();
        // Hybrid grids cut levels off on steep slopes, so some columns may end early.
        if (wet.apply(geometry.levels - 2).cardinality() <= 0.5 * surface) {
            return false;
        }
        double[] last = field.preview(0, geometry.levels - 1);
        int wetAtLast = wet.apply(geometry.levels - 1).cardinality();
        double deepest = DoubleStream.of(geometry.axisDepths).max().orElse(0);
        // Tracers may hold a leftover constant in the last level. A subset of an ocean model's upper levels is also wet
        // there, but that level varies, shrinks towards any coast, and lies above the abyss.
        DoubleStream nonZero = DoubleStream.of(last).filter(value -> Math.abs(value) > 0);
        boolean leftover = wetAtLast > 1 && nonZero.distinct().count() == 1;
        boolean noSlope = surface < last.length && wetAtLast == surface;
        return wetAtLast == 0 || deepest >= ABYSS_METRES || (deepest > BELOW_SHELF_METRES && (leftover || noSlope));
    }

    public static InputException refusal(FieldVariable field, FieldGeometry geometry) {
        return new InputException(String.format(
                Locale.ROOT,
                "%s: its depths look nominal, as on terrain-following levels, since its columns are wet down to %.0f m. It"
                        + " lacks their true thickness (e3t). In %s, set mesh to the model's mesh_mask or domain_cfg; or"
                        + " set levels to \"sigma\" (evenly spaced, which needs [forcing.bathymetry]), \"top\" (the top one"
                        + " alone, which needs [forcing.deep_temperature]) or"
                        + " \"stated\" (the depths are true).",
                field.place(),
                geometry.axisDepths[geometry.levels - 2],
                field.role.table()));
    }
}
