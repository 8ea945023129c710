package org.copeflow.producer.gridded.geometry;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.regrid.Window;

/** The s-levels of ROMS and CROCO, and plain sigma levels, by the formulas of CF appendix D with the sea at rest. */
final class SigmaLevels implements LevelDepths {
    private final Mesh mesh;
    private final Mesh.Variable bed;
    private final double[] s;
    private final double[] stretching;
    private final double critical;
    private final int transform;

    /** The file's level indices, from the surface down. */
    private final int[] order;

    private SigmaLevels(FieldVariable field, Mesh mesh) {
        this.mesh = mesh;
        Optional<NetcdfVariable> axis = field.depthCoordinate();
        String standardName =
                axis.flatMap(each -> each.textAttribute("standard_name")).orElse("");
        boolean atFaces = field.depthDimension().equals("s_w");
        int count = field.levels();
        s = axis.map(NetcdfVariable::coordinates).orElseGet(() -> term(field, "s", count, atFaces ? "sc_w" : "sc_r"));
        boolean plain = standardName.equals("ocean_sigma_coordinate");
        stretching =
                plain ? s : term(field, "C", count, atFaces ? new String[] {"Cs_w"} : new String[] {"Cs_r", "Cs_rho"});
        critical = plain ? 0 : term(field, "depth_c", 1, "hc")[0];
        double[] stated = numbers(field, "Vtransform");
        boolean second = standardName.contains("_g2")
                || field.file.textAttribute("VertCoordType").orElse("").startsWith("NEW");
        // Files that predate Vtransform 2 do not state their transform.
        transform = stated.length == 1 ? (int) stated[0] : second ? 2 : 1;
        bed = mesh.find(termName(field, "depth"), "h")
                .orElseThrow(() -> new InputException(field.place()
                        + " is on terrain-following levels but lacks the bathymetry h; set mesh in "
                        + field.role.table()
                        + " to the model's grid file."));
        order = IntStream.range(0, count)
                .map(k -> s[0] > s[count - 1] ? k : count - 1 - k)
                .toArray();
    }

    static Optional<SigmaLevels> of(FieldVariable field, Mesh mesh) {
        boolean sigma = field.depthDimension().matches("s_(rho|w)")
                || field.depthCoordinate()
                        .flatMap(axis -> axis.textAttribute("standard_name"))
                        .filter(name -> name.matches("ocean_(s|sigma)_coordinate.*"))
                        .isPresent();
        return sigma ? Optional.of(new SigmaLevels(field, mesh)) : Optional.empty();
    }

    private static String termName(FieldVariable field, String term) {
        Matcher found = Pattern.compile("\\b" + term + ": *(\\S+)")
                .matcher(field.depthCoordinate()
                        .flatMap(axis -> axis.textAttribute("formula_terms"))
                        .orElse(""));
        return found.find() ? found.group(1) : "";
    }

    private static double[] term(FieldVariable field, String term, int count, String... usualNames) {
        return Stream.concat(Stream.of(termName(field, term)), Stream.of(usualNames))
                .map(name -> numbers(field, name))
                .filter(values ->
                        values.length == count && DoubleStream.of(values).allMatch(Double::isFinite))
                .findFirst()
                .orElseThrow(() -> new InputException(field.place() + " is on terrain-following levels but lacks "
                        + usualNames[0] + "; copy that from the model's output, or set levels = \"top\" in "
                        + field.role.table() + " to use the top level alone."));
    }

    /** Reads a variable or, as CROCO stores these parameters, a global attribute. */
    private static double[] numbers(FieldVariable field, String name) {
        return field.file
                .variable(name)
                .map(NetcdfVariable::coordinates)
                .orElseGet(() -> field.file.numericAttribute(name));
    }

    private double depth(int level, double h) {
        return transform == 2
                ? -h * (critical * s[level] + h * stretching[level]) / (critical + h)
                : -(critical * s[level] + (h - critical) * stretching[level]);
    }

    @Override
    public void visitLevels(FieldVariable field, Window window, int record, LevelVisitor visitor) {
        double[] h = mesh.plane(bed, window);
        int top = order[0];
        int bottom = order[order.length - 1];
        // A file may hold only some of the model's levels.
        double step = Math.abs(s[top] - s[order[1]]);
        boolean more = s[top] < -step || visitor.visit(top, new double[h.length]);
        for (int k = 0; more && k < order.length; k++) {
            int level = order[k];
            more = visitor.visit(
                    level, DoubleStream.of(h).map(each -> depth(level, each)).toArray());
        }
        if (more && s[bottom] <= step - 1 && visitor.visit(bottom, h)) {
            visitor.visit(SEA_BED, h);
        }
    }

    @Override
    public String description() {
        return "terrain-following, from " + bed.name() + " and the s-coordinate";
    }
}
