package org.copeflow.producer.gridded;

import java.util.Locale;
import java.util.Set;
import java.util.stream.DoubleStream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.settings.FieldSettings.NetcdfFiles;
import org.copeflow.producer.settings.Quantity;
import org.copeflow.producer.settings.Role;

/** Turns a level as stored into the field's own unit, with land masked and impossible values refused. */
final class StoredValues {
    /** More exact zeros than this, in a field with no mask, look like land. */
    private static final double SUSPECT_ZEROS = 0.05;

    private static final Set<Quantity> SUSPECTS =
            Set.of(Quantity.TEMPERATURE, Quantity.CHLOROPHYLL, Quantity.CARBON, Quantity.SPEED);

    private final Role role;
    private final NetcdfFiles settings;

    StoredValues(Role role, NetcdfFiles settings) {
        this.role = role;
        this.settings = settings;
    }

    /** Converts in place. The window and record only place a message. */
    double[] convert(double[] values, FileLayout layout, Window window, int record) {
        refuseUndeclaredLand(layout, values);
        Double marker = settings.missingValue();
        boolean zeroIsLand = Boolean.TRUE.equals(settings.zeroIsLand());
        double sign = role.changesWithTime() || !positiveUp(layout) ? 1 : -1;
        for (int i = 0; i < values.length; i++) {
            double stored = values[i];
            if (Double.isNaN(stored)
                    || (zeroIsLand && stored == 0)
                    || (marker != null && (float) stored == marker.floatValue())) {
                // Bathymetry is missing on land, which must stay land when it is interpolated.
                values[i] = role == Role.BATHYMETRY ? 0 : Double.NaN;
                continue;
            }
            double value = sign * layout.conversion.apply(stored);
            if (!role.quantity().admits(value)) {
                throw new InputException(layout.place() + ", record " + record + ", at " + window.position(i) + ": "
                        + role.quantity().impossible(value) + ". Check units in " + role.table()
                        + ", or set missing_value there if " + (float) stored + " marks missing data.");
            }
            values[i] = role.quantity().clamp(value);
        }
        return values;
    }

    private void refuseUndeclaredLand(FileLayout layout, double[] values) {
        if (settings.zeroIsLand() != null || !SUSPECTS.contains(role.quantity()) || role == Role.W) {
            return;
        }
        long zeros = DoubleStream.of(values).filter(value -> value == 0).count();
        if (zeros > SUSPECT_ZEROS * values.length
                && zeros < values.length
                && DoubleStream.of(values).noneMatch(Double::isNaN)) {
            throw new InputException(layout.place() + " has no land mask, and " + 100 * zeros / values.length
                    + " % of its values here are exactly 0. Set zero_is_land in " + role.table()
                    + " to true if they are land, or to false if they are real.");
        }
    }

    /** Whether a depth field is stored as height. */
    private boolean positiveUp(FileLayout layout) {
        Boolean set = settings.positiveUp();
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
        if (names.matches("down.*|.*(depth|bathy).*") || role != Role.BATHYMETRY) {
            return false;
        }
        throw new InputException(layout.place() + " does not say whether it is depth or height; set positive in "
                + role.table() + " to \"down\" or \"up\".");
    }
}
