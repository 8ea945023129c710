package org.copeflow.producer.gridded.variable;

import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.regrid.Window;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.Quantity;
import org.copeflow.producer.settings.Quantity.Conversion;

/** Turns a level as stored into the field's own unit, with land masked and impossible values refused. */
public final class StoredValues {
    /** More exact zeros than this, in a field with no mask, look like land. */
    private static final double SUSPECT_ZEROS = 0.05;

    private static final Set<Quantity> SUSPECTS =
            Set.of(Quantity.TEMPERATURE, Quantity.CHLOROPHYLL, Quantity.CARBON, Quantity.SPEED);

    /** Fewer do too, if one lies next to more than this, in the field's own unit. */
    private static final Map<Quantity, Double> CLIFFS =
            Map.of(Quantity.TEMPERATURE, 3.0, Quantity.CHLOROPHYLL, 0.1, Quantity.CARBON, 5.0);

    private long converted;
    private long raised;

    /** Converts in place. The window and record only place a message. */
    public void convert(double[] values, FieldVariable layout, Window window, int record, boolean masked) {
        FieldRole role = layout.role;
        Conversion conversion = layout.units.conversion();
        Double marker = layout.settings.values().missingValue();
        boolean zeroIsLand = zeroIsLand(layout, values, window.width(), masked);
        double sign = role.changesWithTime() || !positiveUp(layout) ? 1 : -1;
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
                raised++;
            } else if (!role.quantity().admits(value)) {
                throw new InputException(layout.place() + ", record " + record + ", at " + window.position(i) + ": "
                        + role.quantity().impossible(value) + ". Check units in " + role.table()
                        + ", or set missing_value there if " + (float) stored + " marks missing data.");
            }
            converted++;
            values[i] = role.quantity().clamp(value);
        }
        layout.units.requireCredible(values, conversion);
    }

    public void startCount() {
        converted = 0;
        raised = 0;
    }

    /** The share of the values since then that were a little below zero, and were raised to it. */
    public double raisedShare() {
        return raised / (double) Math.max(1, converted);
    }

    /** NEMO writes 0 on land. In ice, light and vertical speed that cannot be told from a true 0, and does little harm. */
    public static boolean zeroIsLandByConvention(FieldVariable layout) {
        FieldRole role = layout.role;
        return (layout.isNativeNemo() || layout.isGridRelative())
                && (role == FieldRole.OTHER
                        ? layout.hasNemoLevels()
                        : role == FieldRole.MIXED_LAYER_DEPTH
                                || (SUSPECTS.contains(role.quantity()) && role != FieldRole.W));
    }

    /** @throws InputException if zeros look like land, and nothing says whether they are */
    public static boolean zeroIsLand(FieldVariable layout, double[] values, int width, boolean masked) {
        Boolean set = layout.settings.values().zeroIsLand();
        if (set != null) {
            return set;
        }
        if (masked || zeroIsLandByConvention(layout)) {
            return !masked;
        }
        long zeros = DoubleStream.of(values).filter(value -> value == 0).count();
        if (SUSPECTS.contains(layout.role.quantity())
                && layout.role != FieldRole.W
                && zeros > 0
                && zeros < values.length
                && DoubleStream.of(values).noneMatch(Double::isNaN)
                && (zeros > SUSPECT_ZEROS * values.length || hasCliff(layout, values, width))) {
            throw new InputException(layout.place() + " has no land mask, and " + zeros + " of its " + values.length
                    + " values here are exactly 0. Set zero_is_land in " + layout.role.table()
                    + " to true if they are land, or to false if they are real.");
        }
        return false;
    }

    /** A field passes through a true zero gently. At an island it drops there from one point to the next. */
    private static boolean hasCliff(FieldVariable layout, double[] values, int width) {
        double cliff = CLIFFS.getOrDefault(layout.role.quantity(), Double.POSITIVE_INFINITY)
                / layout.units.conversion().factor();
        return IntStream.range(0, values.length)
                .filter(p -> values[p] == 0)
                .flatMap(p ->
                        IntStream.of(p % width > 0 ? p - 1 : p, (p + 1) % width > 0 ? p + 1 : p, p - width, p + width))
                .anyMatch(p -> p >= 0 && p < values.length && Math.abs(values[p]) > cliff);
    }

    /** Whether a depth field is stored as height. */
    private static boolean positiveUp(FieldVariable layout) {
        Boolean set = layout.settings.values().positiveUp();
        if (set != null) {
            return set;
        }
        String names = (layout.variable.text("positive").orElse("") + " "
                        + layout.variable.text("standard_name").orElse("") + " " + layout.variable.name())
                .toLowerCase(Locale.ROOT)
                .strip();
        if (names.matches("(up|height|altitude|elevation|rose).*")) {
            return true;
        }
        if (names.matches("down.*|.*(depth|bathy).*|ht?") || layout.role != FieldRole.BATHYMETRY) {
            return false;
        }
        throw new InputException(layout.place() + " does not say whether it is depth or height; set positive in "
                + layout.role.table() + " to \"down\" or \"up\".");
    }
}
