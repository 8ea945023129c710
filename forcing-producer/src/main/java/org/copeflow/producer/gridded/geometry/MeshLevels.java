package org.copeflow.producer.gridded.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.regrid.Window;

/**
 * NEMO's level depths with the sea at rest, from a mesh's depths or else its thicknesses.
 *
 * @param meshLevels the mesh level for each level of the file, ascending
 * @param atTops whether the field lies at the top of each cell, as w does
 */
record MeshLevels(Mesh mesh, Mesh.Variable source, List<Integer> meshLevels, boolean atTops) implements LevelDepths {
    static Optional<LevelDepths> of(FieldVariable field, Mesh mesh, List<Integer> meshLevels) {
        boolean atTops = field.depthDimension().equals("depthw");
        String depths = atTops ? "gdepw" : "gdept";
        return mesh.find(depths + "_0", depths, "e3t_0", "e3t")
                .filter(source -> !meshLevels.isEmpty() && source.levels() > meshLevels.get(meshLevels.size() - 1))
                .map(source -> new MeshLevels(mesh, source, meshLevels, atTops));
    }

    @Override
    public void visitLevels(FieldVariable field, Window window, int record, LevelVisitor visitor) {
        if (meshLevels.get(0) == 0 && !visitor.visit(0, new double[window.size()])) {
            return;
        }
        double[] above = new double[window.size()];
        double[] previous = new double[window.size()];
        mesh.visitLevels(source, window, Mesh::mean, (meshLevel, values) -> {
            double[] depths = values;
            if (source.name().startsWith("e3")) {
                depths = IntStream.range(0, values.length)
                        .mapToDouble(p -> above[p] + (atTops ? 0 : values[p] / 2))
                        .toArray();
                Arrays.setAll(above, p -> above[p] + values[p]);
            }
            int level = meshLevels.indexOf(meshLevel);
            if (level >= 0 && !visitor.visit(level, depths)) {
                return false;
            }
            if (level == meshLevels.size() - 1) {
                double[] last = depths;
                double[] bottom = new double[last.length];
                Arrays.setAll(bottom, p -> last[p] + (last[p] - previous[p]) / 2);
                visitor.visit(level, bottom);
                return false;
            }
            System.arraycopy(depths, 0, previous, 0, depths.length);
            return true;
        });
    }

    @Override
    public String description() {
        return "from " + source.name() + " in " + source.part().path().getFileName();
    }
}
