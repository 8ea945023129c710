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

/** Puts the records of one grid on the sea cells, and applies the fill rule. */
public final class RecordSampler {
    /** How far outside the domain the nearest value is looked for, in degrees. */
    private static final double FILL_MARGIN = 10;

    /**
     * @param filled how many cells had no data
     * @param packingStep of the file's values, in the field's own unit
     */
    public @SuppressWarnings("ArrayRecordComponent") // never compared
    record Sample(float[] values, int filled, double raisedShare, double packingStep) {
        /** Two copies of a record may have been packed differently, or rounded to single precision in kelvin. */
        public boolean agreesWith(Sample copy) {
            double doubt = Math.max(packingStep, copy.packingStep);
            return IntStream.range(0, values.length)
                    .allMatch(cell -> Float.compare(values[cell], copy.values[cell]) == 0
                            || Math.abs(values[cell] - copy.values[cell]) <= doubt + 1e-5 * Math.abs(values[cell]));
        }
    }

    /** The sea cells and, asked for only if the file has levels, the depth wanted and that of the sea bed in each. */
    public record Target(Sea sea, Supplier<float[]> depths, Supplier<float[]> bed) {}

    public final FieldGeometry geometry;
    private final Target target;
    private final Sea sea;
    private final StoredValues stored;
    private final FieldSubset.@Nullable Heading heading;
    private final FieldSubset tight;
    private final DepthSampler down;
    private final boolean ownCoast;
    private @Nullable FieldSubset wide;

    public RecordSampler(
            FieldVariable layout,
            FieldGeometry geometry,
            Target target,
            StoredValues stored,
            FieldSubset.@Nullable Heading heading) {
        this.geometry = geometry;
        this.target = target;
        this.stored = stored;
        this.heading = heading;
        sea = target.sea();
        tight = new FieldSubset(layout, geometry, sea.grid(), 0, stored, heading);
        ownCoast = layout.role == FieldRole.BATHYMETRY && !geometry.positions.isRegular();
        int[] outside = IntStream.range(0, sea.size())
                .filter(cell -> tight.window.stencil(sea.gridCell(cell)).size() == 0
                        && (ownCoast
                                || wide(layout)
                                                .window
                                                .stencilOrShore(sea.gridCell(cell))
                                                .size()
                                        == 0))
                .limit(ownCoast ? sea.size() : 1)
                .toArray();
        if (outside.length >= (ownCoast ? sea.size() : 1)
                && !layout.settings.layout().regional()) {
            throw new InputException(layout.place() + " covers " + geometry.positions.extent() + ", which leaves out "
                    + sea.position(outside[0])
                    + (layout.isLoneTile()
                            ? "; it is one processor's tile, so put the others beside it."
                            : "; change [domain], or give a larger file."));
        }
        down = depthSampler(layout);
    }

    private FieldSubset wide(FieldVariable layout) {
        if (wide == null) {
            wide = new FieldSubset(layout, geometry, sea.grid(), FILL_MARGIN, stored, heading);
        }
        return wide;
    }

    private DepthSampler depthSampler(FieldVariable layout) {
        NetcdfFiles.Levels set = layout.settings.layout().levels();
        if (geometry.levels < 2 || set == NetcdfFiles.Levels.TOP || ownCoast) {
            return FlatSampler.ofLevel(sea, geometry.topLevel);
        }
        float[] wanted = target.depths().get();
        if (geometry.columns != null) {
            return new ColumnSampler(sea, geometry.columns, wanted);
        }
        if (set == NetcdfFiles.Levels.SIGMA) {
            return evenlySpaced(layout, wanted);
        }
        if (set == null
                && IntStream.range(0, wanted.length).anyMatch(cell -> wanted[cell] > geometry.stated[geometry.topLevel])
                && NominalDepths.areSuspected(layout, geometry)) {
            throw NominalDepths.refusal(layout, geometry);
        }
        return FlatSampler.between(layout, sea, geometry.stated, wanted);
    }

    /** Depths as shares of the water column. NEMO's last level lies under the sea bed. */
    private DepthSampler evenlySpaced(FieldVariable layout, float[] wanted) {
        int wet = geometry.levels - (layout.hasNemoLevels() ? 1 : 0);
        double[] shares = IntStream.range(0, geometry.levels)
                .mapToDouble(level -> (Math.abs(level - geometry.topLevel) + 0.5) / wet)
                .toArray();
        float[] bed = target.bed().get();
        float[] share = new float[wanted.length];
        for (int cell = 0; cell < share.length; cell++) {
            if (wanted[cell] > bed[cell] + 0.5) {
                throw DepthSampler.outOfReach(layout, 0, bed[cell], wanted[cell], sea.position(cell));
            }
            share[cell] = Math.min(0.9999f, wanted[cell] / bed[cell]);
        }
        return FlatSampler.between(layout, sea, shares, share);
    }

    public Sample sample(FieldVariable layout, int record) {
        NetcdfFiles.Values settings = layout.settings.values();
        stored.startCount();
        double[] found = ownCoast
                ? coast(layout)
                : down.sample(
                        layout, record, tight, IntStream.range(0, sea.size()).toArray(), false);
        int[] missing = IntStream.range(0, found.length)
                .filter(cell -> Double.isNaN(found[cell]))
                .toArray();
        if (missing.length > 0 && settings.fillNearest() && !ownCoast) {
            double[] nearest = down.sample(layout, record, wide(layout), missing, true);
            IntStream.of(missing).forEach(cell -> found[cell] = nearest[cell]);
        }
        // The gaps in a model's bathymetry and in one component of a current mean something to the caller.
        Double fillValue = ownCoast || heading != null ? Double.valueOf(Double.NaN) : settings.fillValue();
        float[] values = new float[found.length];
        for (int cell = 0; cell < values.length; cell++) {
            if (!Double.isNaN(found[cell])) {
                values[cell] = (float) found[cell];
            } else if (fillValue != null) {
                values[cell] = fillValue.floatValue();
            } else {
                throw noData(layout, record, cell);
            }
        }
        double step = layout.variable.packingStep();
        return new Sample(
                values,
                missing.length,
                stored.raisedShare(),
                step == 0 ? 0 : step * layout.units.conversion().factor());
    }

    private double[] coast(FieldVariable layout) {
        List<double[]> bed = new ArrayList<>();
        if (layout.standsForBathymetry()) {
            bed.add(geometry.mesh.bed(layout, tight.window));
        } else {
            tight.read(layout, 0, 0, 0, false, (level, values) -> bed.add(values));
        }
        double[] depths = ModelCoast.depths(tight.window, sea.grid(), bed.get(0));
        return IntStream.range(0, sea.size())
                .mapToDouble(cell -> depths[sea.gridCell(cell)])
                .toArray();
    }

    private InputException noData(FieldVariable layout, int record, int cell) {
        boolean levels = geometry.levels > 1 && layout.settings.layout().levels() != NetcdfFiles.Levels.TOP;
        String table = layout.role.table();
        return new InputException(layout.place() + ", record " + record + ", has no data near " + sea.position(cell)
                + (levels ? " at " + Math.round(target.depths().get()[cell]) + " m" : "")
                + (layout.settings.values().fillNearest()
                        ? ", nor any to fill from; set fill in " + table + " to a number, or use another file."
                        : "; set fill in " + table + " to \"nearest\" or to a number."));
    }
}
