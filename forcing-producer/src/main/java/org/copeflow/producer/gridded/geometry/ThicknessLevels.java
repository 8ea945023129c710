package org.copeflow.producer.gridded.geometry;

import java.util.Optional;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.gridded.variable.Axes;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.regrid.IndexRange;
import org.copeflow.producer.regrid.Window;
import org.copeflow.producer.settings.Quantity;
import org.copeflow.producer.settings.Quantity.Conversion;

/** Levels whose thickness the file gives beside the field, for each record. */
record ThicknessLevels(String name, Conversion toMetres) implements LevelDepths {
    /** @param stated the depths of the file's vertical coordinate, if it has them */
    static Optional<LevelDepths> of(FieldVariable layout, double[] stated) {
        String levels = layout.axes.dimensionName(Axes.Kind.DEPTH);
        return layout.file.variables().stream()
                .filter(each -> each.name().matches("e3[tuv](_0)?|thkcello|thknss|dz")
                        && each.dimensions().contains(levels)
                        && layout.variable.dimensions().containsAll(each.dimensions())
                        && (each.shape().length > 1 || stated.length == 0)
                        && areUnbroken(stated))
                .findFirst()
                .flatMap(found -> Quantity.LENGTH
                        .conversionFrom(found.text("units").orElse("m"))
                        .map(toMetres -> new ThicknessLevels(found.name(), toMetres)));
    }

    /** Thicknesses add up to depths only if no level has been cut out above or between. */
    private static boolean areUnbroken(double[] stated) {
        for (int k = 0; k + 1 < stated.length; k++) {
            double ratio = (stated[k + 1] - stated[k]) / (k == 0 ? 2 * stated[0] : stated[k] - stated[k - 1]);
            if (!(ratio > 0.6 && ratio < 1.8)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public void descend(FieldVariable layout, Window window, int record, LevelVisitor visitor) {
        NetcdfVariable thickness = layout.file
                .variable(name)
                .orElseThrow(() -> new InputException(layout.place() + " lacks " + name
                        + ", which earlier files have; set mesh in " + layout.role.table() + "."));
        int count = layout.axes.length(Axes.Kind.DEPTH);
        double[] above = new double[window.size()];
        boolean more = visitor.visit(0, above.clone());
        for (int k = 0; more && k < count; k++) {
            IndexRange level = IndexRange.only(k);
            double[] own = window.read(
                            1,
                            (rows, columns) ->
                                    layout.axes.read(thickness, IndexRange.only(record), level, rows, columns))[0];
            double[] centres = new double[own.length];
            for (int p = 0; p < own.length; p++) {
                // A level under the sea bed may have no thickness; it has no value either.
                double metres = Double.isNaN(own[p]) ? 0 : toMetres.apply(own[p]);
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
