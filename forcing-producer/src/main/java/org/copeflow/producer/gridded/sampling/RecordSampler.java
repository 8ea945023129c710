package org.copeflow.producer.gridded.sampling;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.gridded.geometry.FieldGeometry;
import org.copeflow.producer.gridded.geometry.NominalDepths;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.gridded.variable.StoredValues;
import org.copeflow.producer.regrid.ModelCoast;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.NetcdfFiles;
import org.copeflow.spacetime.Sea;
import org.jspecify.annotations.Nullable;

/** Regrids the records of one file grid onto the run's sea cells, and fills the cells that have no data. */
public final class RecordSampler {
    /** How far outside the domain to search for the nearest value, in degrees. */
    private static final double FILL_MARGIN = 10;

    /**
     * One regridded record.
     *
     * @param filled the number of cells that had no data
     * @param packingStep the resolution of the file's packed values, in Copeflow's unit
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record Sample(float[] values, int filled, double clippedFraction, double packingStep) {
        /** Compares two copies of a record, allowing for different packing and for single precision in kelvin. */
        public boolean agreesWith(Sample copy) {
            double tolerance = Math.max(packingStep, copy.packingStep);
            return IntStream.range(0, values.length)
                    .allMatch(cell -> Float.compare(values[cell], copy.values[cell]) == 0
                            || Math.abs(values[cell] - copy.values[cell]) <= tolerance + 1e-5 * Math.abs(values[cell]));
        }
    }

    /** The sea cells, with the sampling depth and sea-bed depth of each. Only files with levels need the depths. */
    public record Target(Sea sea, Supplier<float[]> depths, Supplier<float[]> bed) {}

    public final FieldGeometry geometry;
    private final Target target;
    private final Sea sea;
    private final StoredValues stored;
    private final FieldSubset.@Nullable Heading heading;
    private final FieldSubset tight;
    private final DepthSampler depthSampler;
    private final boolean modelCoast;
    private @Nullable FieldSubset wide;

    public RecordSampler(
            FieldVariable field,
            FieldGeometry geometry,
            Target target,
            StoredValues stored,
            FieldSubset.@Nullable Heading heading) {
        this.geometry = geometry;
        this.target = target;
        this.stored = stored;
        this.heading = heading;
        sea = target.sea();
        tight = new FieldSubset(field, geometry, sea.grid(), 0, stored, heading);
        modelCoast = field.role == FieldRole.BATHYMETRY && !geometry.positions.isRegular();
        // A model's own bathymetry may cover just part of the domain. Any other field must cover every cell.
        int tooMany = modelCoast ? sea.size() : 1;
        int[] outside = IntStream.range(0, sea.size())
                .filter(cell -> !covers(field, sea.gridCell(cell)))
                .limit(tooMany)
                .toArray();
        if (outside.length >= tooMany && !field.settings.layout().regional()) {
            throw new InputException(field.place() + " covers " + geometry.positions.extent() + ", which leaves out "
                    + sea.position(outside[0])
                    + (field.isLoneTile()
                            ? "; it is one processor's tile, so put the others beside it."
                            : "; change [domain], or give a larger file."));
        }
        depthSampler = depthSampler(field);
    }

    private boolean covers(FieldVariable field, int gridCell) {
        return tight.window.stencil(gridCell).size() > 0
                || (!modelCoast && wide(field).window.stencilOrShore(gridCell).size() > 0);
    }

    private FieldSubset wide(FieldVariable field) {
        if (wide == null) {
            wide = new FieldSubset(field, geometry, sea.grid(), FILL_MARGIN, stored, heading);
        }
        return wide;
    }

    private DepthSampler depthSampler(FieldVariable field) {
        NetcdfFiles.Levels setting = field.settings.layout().levels();
        if (geometry.levels < 2 || setting == NetcdfFiles.Levels.TOP || modelCoast) {
            return FlatSampler.ofLevel(sea, geometry.topLevel);
        }
        float[] targetDepths = target.depths().get();
        if (geometry.levelDepths != null) {
            return new ColumnSampler(sea, geometry.levelDepths, targetDepths);
        }
        if (setting == NetcdfFiles.Levels.SIGMA) {
            return evenlySpaced(field, targetDepths);
        }
        if (setting == null
                && IntStream.range(0, targetDepths.length)
                        .anyMatch(cell -> targetDepths[cell] > geometry.axisDepths[geometry.topLevel])
                && NominalDepths.areSuspected(field, geometry)) {
            throw NominalDepths.refusal(field, geometry);
        }
        return FlatSampler.between(field, sea, geometry.axisDepths, targetDepths);
    }

    /** Interpolates in fractions of the water depth. NEMO's last level lies under the sea bed, and does not count. */
    private DepthSampler evenlySpaced(FieldVariable field, float[] targetDepths) {
        int wet = geometry.levels - (field.hasNemoLevels() ? 1 : 0);
        double[] levelFractions = IntStream.range(0, geometry.levels)
                .mapToDouble(level -> (Math.abs(level - geometry.topLevel) + 0.5) / wet)
                .toArray();
        float[] bed = target.bed().get();
        float[] fractions = new float[targetDepths.length];
        for (int cell = 0; cell < fractions.length; cell++) {
            if (targetDepths[cell] > bed[cell] + 0.5) {
                throw DepthSampler.outOfReach(field, 0, bed[cell], targetDepths[cell], sea.position(cell));
            }
            fractions[cell] = Math.min(0.9999f, targetDepths[cell] / bed[cell]);
        }
        return FlatSampler.between(field, sea, levelFractions, fractions);
    }

    public Sample sample(FieldVariable field, int record) {
        NetcdfFiles.Values settings = field.settings.values();
        stored.resetCounts();
        double[] found = modelCoast
                ? coast(field)
                : depthSampler.sample(
                        field, record, tight, IntStream.range(0, sea.size()).toArray(), false);
        int[] missing = IntStream.range(0, found.length)
                .filter(cell -> Double.isNaN(found[cell]))
                .toArray();
        if (missing.length > 0 && settings.fillNearest() && !modelCoast) {
            double[] nearest = depthSampler.sample(field, record, wide(field), missing, true);
            IntStream.of(missing).forEach(cell -> found[cell] = nearest[cell]);
        }
        // Callers need the NaNs of a model's bathymetry (open boundaries) and of one component of a current.
        Double fillValue = modelCoast || heading != null ? Double.valueOf(Double.NaN) : settings.fillValue();
        float[] values = new float[found.length];
        for (int cell = 0; cell < values.length; cell++) {
            if (!Double.isNaN(found[cell])) {
                values[cell] = (float) found[cell];
            } else if (fillValue != null) {
                values[cell] = fillValue.floatValue();
            } else {
                throw noData(field, record, cell);
            }
        }
        double step = field.variable.packingStep();
        return new Sample(
                values,
                missing.length,
                stored.clippedFraction(),
                step == 0 ? 0 : step * field.units.conversion().factor());
    }

    private double[] coast(FieldVariable field) {
        List<double[]> bed = new ArrayList<>();
        if (field.isMaskForBathymetry()) {
            bed.add(geometry.mesh.seaBed(field, tight.window));
        } else {
            tight.read(field, 0, 0, 0, false, (level, values) -> bed.add(values));
        }
        double[] depths = ModelCoast.depths(tight.window, sea.grid(), bed.get(0));
        return IntStream.range(0, sea.size())
                .mapToDouble(cell -> depths[sea.gridCell(cell)])
                .toArray();
    }

    private InputException noData(FieldVariable field, int record, int cell) {
        boolean levels = geometry.levels > 1 && field.settings.layout().levels() != NetcdfFiles.Levels.TOP;
        String table = field.role.table();
        return new InputException(field.place() + ", record " + record + ", has no data near " + sea.position(cell)
                + (levels ? " at " + Math.round(target.depths().get()[cell]) + " m" : "")
                + (field.settings.values().fillNearest()
                        ? ", nor any to fill from; set fill in " + table + " to a number, or use another file."
                        : "; set fill in " + table + " to \"nearest\" or to a number."));
    }
}
