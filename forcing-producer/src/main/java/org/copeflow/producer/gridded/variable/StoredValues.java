package org.copeflow.producer.gridded.variable;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.DoublePredicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.regrid.Window;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.Quantity;
import org.copeflow.producer.settings.Quantity.Conversion;
import org.jspecify.annotations.Nullable;

/** Converts a file's raw values to Copeflow's unit, masks land, and rejects impossible values. */
public final class StoredValues {
    /** In a field with no land mask, a larger fraction of exact zeros than this looks like land. */
    private static final double SUSPECT_ZEROS = 0.05;

    private static final Set<Quantity> SUSPECTS =
            Set.of(Quantity.TEMPERATURE, Quantity.CHLOROPHYLL, Quantity.CARBON, Quantity.SPEED);

    /** A single zero also looks like land if its neighbour exceeds this, in Copeflow's unit. */
    private static final Map<Quantity, Double> CLIFFS =
            Map.of(Quantity.TEMPERATURE, 3.0, Quantity.CHLOROPHYLL, 0.1, Quantity.CARBON, 5.0);

    /** For a mask, which stored values are inside it; null for a field. */
    private final @Nullable DoublePredicate inside;

    private long converted;
    private long clipped;

    public StoredValues() {
        inside = null;
    }

    /** Reads a mask as 1 inside and 0 elsewhere, before regridding could blend its codes. */
    public StoredValues(DoublePredicate inside) {
        this.inside = inside;
    }

    /** Converts one level in place. {@code masked} says that a land mask has already been applied. */
    public void convert(double[] values, FieldVariable field, Window window, int record, boolean masked) {
        if (inside != null) {
            Arrays.setAll(values, i -> !Double.isNaN(values[i]) && inside.test(values[i]) ? 1 : 0);
            return;
        }
        FieldRole role = field.role;
        Conversion conversion = field.units.conversion();
        Double marker = field.settings.values().missingValue();
        boolean zeroIsLand = zeroIsLand(field, values, window.width(), masked);
        double sign = role.changesWithTime() || !positiveUp(field) ? 1 : -1;
        for (int i = 0; i < values.length; i++) {
            double stored = values[i];
            if (Double.isNaN(stored)
                    || (zeroIsLand && stored == 0)
                    || (marker != null && (float) stored == marker.floatValue())) {
                // Bathymetry is missing on land, which must stay land when it is interpolated.
                values[i] = role == FieldRole.BATHYMETRY ? 0 : Double.NaN;
                continue;
            }
            double value = sign * conversion.apply(stored);
            // A whole number, such as -1, is a marker rather than the undershoot of an advection scheme.
            if (role.quantity().isUndershoot(value) && stored % 1 != 0) {
                clipped++;
            } else if (!role.quantity().isPlausible(value)) {
                throw new InputException(field.place() + ", record " + record + ", at " + window.position(i) + ": "
                        + role.quantity().outOfRange(value) + ". Check units in " + role.table()
                        + ", or set missing_value there if " + (float) stored + " marks missing data.");
            }
            converted++;
            values[i] = role.quantity().clamp(value);
        }
        field.units.requireCredible(values, conversion);
    }

    public void resetCounts() {
        converted = 0;
        clipped = 0;
    }

    /** The fraction of values since {@link #resetCounts} that were slightly negative, and were clipped to zero. */
    public double clippedFraction() {
        return clipped / (double) Math.max(1, converted);
    }

    /** NEMO writes 0 on land. Ice, light and vertical speed keep it: it may be a true 0, and does little harm. */
    public static boolean zeroIsLandByConvention(FieldVariable field) {
        FieldRole role = field.role;
        return (field.isNativeNemo() || field.isGridRelative())
                && (role == FieldRole.OTHER
                        ? field.hasNemoLevels()
                        : role == FieldRole.MIXED_LAYER_DEPTH
                                || (SUSPECTS.contains(role.quantity()) && role != FieldRole.W));
    }

    /** Whether exact zeros mark land. Throws if they look like land and neither a mask nor a setting decides. */
    public static boolean zeroIsLand(FieldVariable field, double[] values, int width, boolean masked) {
        Boolean set = field.settings.values().zeroIsLand();
        if (set != null) {
            return set;
        }
        if (masked || zeroIsLandByConvention(field)) {
            return !masked;
        }
        long zeros = DoubleStream.of(values).filter(value -> value == 0).count();
        if (SUSPECTS.contains(field.role.quantity())
                && field.role != FieldRole.W
                && zeros > 0
                && zeros < values.length
                && DoubleStream.of(values).noneMatch(Double::isNaN)
                && (zeros > SUSPECT_ZEROS * values.length || hasCliff(field, values, width))) {
            throw new InputException(field.place() + " has no land mask, and " + zeros + " of its " + values.length
                    + " values here are exactly 0. Set zero_is_land in " + field.role.table()
                    + " to true if they are land, or to false if they are real.");
        }
        return false;
    }

    /** Whether a zero has a large neighbour. A field crosses a true zero smoothly, but jumps to zero at an island. */
    private static boolean hasCliff(FieldVariable field, double[] values, int width) {
        double cliff = CLIFFS.getOrDefault(field.role.quantity(), Double.POSITIVE_INFINITY)
                / field.units.conversion().factor();
        return IntStream.range(0, values.length)
                .filter(p -> values[p] == 0)
                .flatMap(p ->
                        IntStream.of(p % width > 0 ? p - 1 : p, (p + 1) % width > 0 ? p + 1 : p, p - width, p + width))
                .anyMatch(p -> p >= 0 && p < values.length && Math.abs(values[p]) > cliff);
    }

    /** Whether a depth field is stored as height. */
    private static boolean positiveUp(FieldVariable field) {
        Boolean set = field.settings.values().positiveUp();
        if (set != null) {
            return set;
        }
        String names = (field.variable.textAttribute("positive").orElse("") + " "
                        + field.variable.textAttribute("standard_name").orElse("") + " " + field.variable.name())
                .toLowerCase(Locale.ROOT)
                .strip();
        if (names.matches("(up|height|altitude|elevation|rose).*")) {
            return true;
        }
        if (names.matches("down.*|.*(depth|bathy).*|ht?") || field.role != FieldRole.BATHYMETRY) {
            return false;
        }
        throw new InputException(field.place() + " does not say whether it is depth or height; set positive in "
                + field.role.table() + " to \"down\" or \"up\".");
    }
}
