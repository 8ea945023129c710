package org.copeflow.producer.gridded;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Locale;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.settings.FieldSettings.NetcdfFiles;
import org.copeflow.producer.settings.Role;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;
import org.jspecify.annotations.Nullable;

/** Puts one record on the sea cells: across each level with land masked, then between levels, then the fill rule. */
final class RecordSampler {
    /** How far outside the domain the nearest value is looked for, in degrees. */
    private static final double FILL_MARGIN = 10;
    /** How far above its top level a file still applies, in metres. */
    private static final double TOP_LEVEL_REACH = 30;
    /** Levels are read together up to this many values, since each read may unpack a whole compressed chunk. */
    private static final int VALUES_PER_READ = 2_000_000;

    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Sample(float[] values, int filled) {}

    /** The file's levels above and below a depth, and the share of the lower. */
    private record Bracket(int upper, int lower, double share) {}

    private final Role role;
    private final NetcdfFiles settings;
    private final Sea sea;
    private final Supplier<float[]> depths;
    private final StoredValues stored;
    private @Nullable Window tight;
    private @Nullable Window wide;

    RecordSampler(Role role, NetcdfFiles settings, Sea sea, Supplier<float[]> depths) {
        this.role = role;
        this.settings = settings;
        this.sea = sea;
        this.depths = depths;
        stored = new StoredValues(role, settings);
    }

    Sample sample(FileLayout layout, int record) {
        if (tight == null || wide == null || !tight.fits(layout)) {
            tight = new Window(layout, sea.grid(), 0);
            wide = new Window(layout, sea.grid(), FILL_MARGIN);
        }
        for (int cell = 0; cell < sea.size(); cell++) {
            if (!tight.reaches(sea.row(cell), sea.column(cell))) {
                throw outside(layout, cell);
            }
        }
        Bracket[] brackets =
                IntStream.range(0, sea.size()).mapToObj(brackets(layout)).toArray(Bracket[]::new);
        double[] found = interpolate(
                layout, record, tight, brackets, IntStream.range(0, sea.size()).toArray(), level -> level);
        int[] missing = IntStream.range(0, found.length)
                .filter(cell -> Double.isNaN(found[cell]))
                .toArray();
        if (missing.length > 0 && settings.fillNearest()) {
            double[] nearest = interpolate(layout, record, wide, brackets, missing, wide::fillNearest);
            IntStream.of(missing).forEach(cell -> found[cell] = nearest[cell]);
        }
        double fillValue = Objects.requireNonNullElse(settings.fillValue(), Double.NaN);
        float[] values = new float[found.length];
        for (int cell = 0; cell < values.length; cell++) {
            values[cell] = (float) (Double.isNaN(found[cell]) ? fillValue : found[cell]);
            if (Float.isNaN(values[cell])) {
                throw noData(layout, record, cell);
            }
        }
        return new Sample(values, missing.length);
    }

    /** The given cells' values, by sea cell. Where the lower level is under the sea bed, the upper reaches down to it. */
    private double[] interpolate(
            FileLayout layout,
            int record,
            Window window,
            Bracket[] brackets,
            int[] cells,
            UnaryOperator<double[]> prepare) {
        var needed = IntStream.of(cells)
                .flatMap(cell -> IntStream.of(brackets[cell].upper(), brackets[cell].lower()))
                .summaryStatistics();
        double[] upper = new double[sea.size()];
        double[] lower = new double[sea.size()];
        int together = Math.max(1, VALUES_PER_READ / window.size());
        for (int first = needed.getMin(); first <= needed.getMax(); first += together) {
            double[][] levels = window.read(
                    layout, record, new FileLayout.Run(first, Math.min(together, needed.getMax() + 1 - first)));
            for (int k = 0; k < levels.length; k++) {
                double[] level = prepare.apply(stored.convert(levels[k], layout, window, record));
                for (int cell : cells) {
                    if (brackets[cell].upper() == first + k) {
                        upper[cell] = window.sample(level, sea.row(cell), sea.column(cell));
                    } else if (brackets[cell].lower() == first + k) {
                        lower[cell] = window.sample(level, sea.row(cell), sea.column(cell));
                    }
                }
            }
        }
        for (int cell : cells) {
            upper[cell] += Double.isNaN(lower[cell]) ? 0 : brackets[cell].share() * (lower[cell] - upper[cell]);
        }
        return upper;
    }

    private IntFunction<Bracket> brackets(FileLayout layout) {
        if (layout.depths.length < 2) {
            Bracket only = new Bracket(0, 0, 0);
            return cell -> only;
        }
        int[] order = IntStream.range(0, layout.depths.length)
                .boxed()
                .sorted(Comparator.comparingDouble(level -> layout.depths[level]))
                .mapToInt(level -> level)
                .toArray();
        double[] down =
                IntStream.of(order).mapToDouble(level -> layout.depths[level]).toArray();
        int last = down.length - 1;
        float[] wanted = depths.get();
        return cell -> {
            double depth = wanted[cell];
            if (depth < down[0] - TOP_LEVEL_REACH || depth > down[last] + (down[last] - down[last - 1]) / 2) {
                throw new InputException(String.format(
                        Locale.ROOT,
                        "%s has levels from %.0f to %.0f m, but %s is needed at %.0f m at %s. Give %s a file that"
                                + " reaches that depth, or change the depths in [domain] or the column_depth of the model.",
                        layout.place(),
                        down[0],
                        down[last],
                        role.key(),
                        depth,
                        sea.position(cell),
                        role.table()));
            }
            int found = Arrays.binarySearch(down, depth);
            int upper = found >= 0 ? found : -found - 2;
            return upper < 0 || upper == last
                    ? new Bracket(order[Math.max(0, upper)], order[Math.max(0, upper)], 0)
                    : new Bracket(
                            order[upper], order[upper + 1], (depth - down[upper]) / (down[upper + 1] - down[upper]));
        };
    }

    private InputException outside(FileLayout layout, int cell) {
        return new InputException(layout.place() + " covers " + Grid.position(layout.lats[0], layout.lons[0]) + " to "
                + Grid.position(layout.lats[layout.lats.length - 1], layout.lons[layout.lons.length - 1])
                + ", which leaves out " + sea.position(cell) + "; change [domain], or give a larger file.");
    }

    private InputException noData(FileLayout layout, int record, int cell) {
        String depth = layout.depths.length < 2 ? "" : " at " + Math.round(depths.get()[cell]) + " m";
        return new InputException(layout.place() + ", record " + record + ", has no data near " + sea.position(cell)
                + depth
                + (settings.fillNearest()
                        ? ", nor any to fill from; set fill in " + role.table() + " to a number, or use another file."
                        : "; set fill in " + role.table() + " to \"nearest\" or to a number."));
    }
}
