package org.copeflow.producer.gridded.geometry;

import java.util.Optional;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.regrid.IndexRange;
import org.copeflow.producer.regrid.Window;
import org.copeflow.producer.settings.Quantity;
import org.copeflow.producer.settings.Quantity.Conversion;

/** Level depths summed from a cell-thickness variable that the field's file holds for each record. */
record ThicknessLevels(String name, Conversion toMetres) implements LevelDepths {
    /** @param statedDepths the depths of the file's vertical coordinate, if it has them */
    static Optional<LevelDepths> of(FieldVariable field, double[] statedDepths) {
        String levels = field.depthDimension();
        return field.file.variables().stream()
                .filter(each -> each.name().matches("e3[tuv](_0)?|thkcello|thknss|dz")
                        && each.dimensions().contains(levels)
                        && field.variable.dimensions().containsAll(each.dimensions())
                        && (each.shape().length > 1 || statedDepths.length == 0)
                        && areContiguous(statedDepths))
                .findFirst()
                .flatMap(found -> Quantity.LENGTH
                        .conversionFrom(found.textAttribute("units").orElse("m"))
                        .map(toMetres -> new ThicknessLevels(found.name(), toMetres)));
    }

    /** Thicknesses add up to depths only if no level is missing at the top or in between. */
    private static boolean areContiguous(double[] statedDepths) {
        for (int k = 0; k + 1 < statedDepths.length; k++) {
            double ratio = (statedDepths[k + 1] - statedDepths[k])
                    / (k == 0 ? 2 * statedDepths[0] : statedDepths[k] - statedDepths[k - 1]);
            if (!(ratio > 0.6 && ratio < 1.8)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void visitLevels(FieldVariable field, Window window, int record, LevelVisitor visitor) {
        NetcdfVariable thickness = field.file
                .variable(name)
                .orElseThrow(() -> new InputException(field.place() + " lacks " + name
                        + ", which earlier files have; set mesh in " + field.role.table() + "."));
        int count = field.levels();
        double[] above = new double[window.size()];
        boolean more = visitor.visit(0, above.clone());
        for (int k = 0; more && k < count; k++) {
            IndexRange level = IndexRange.only(k);
            Window.BlockReader block =
                    (rows, columns) -> field.axes.read(thickness, IndexRange.only(record), level, rows, columns);
            double[] stored = window.read(1, block)[0];
            double[] centres = new double[stored.length];
            for (int p = 0; p < stored.length; p++) {
                // A level under the sea bed may have no thickness; it has no value either.
                double metres = Double.isNaN(stored[p]) ? 0 : toMetres.apply(stored[p]);
                centres[p] = above[p] + metres / 2;
                above[p] += metres;
            }
            more = visitor.visit(k, centres);
        }
        if (more) {
            visitor.visit(count - 1, above);
        }
    }

    @Override
    public String description() {
        return "from the thickness " + name;
    }

    @Override
    public boolean changeWithTime() {
        return true;
    }
}
