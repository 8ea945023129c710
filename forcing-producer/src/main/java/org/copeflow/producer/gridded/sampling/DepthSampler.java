package org.copeflow.producer.gridded.sampling;

import java.util.Locale;
import org.copeflow.errors.InputException;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.settings.FieldRole;

/** Interpolates a record to the target depth in each sea cell. */
interface DepthSampler {
    /** How far above a file's top level its values still apply, in metres. */
    double TOP_LEVEL_REACH = 30;

    /** Values by sea cell, set for {@code cells} only; NaN for no data, unless {@code fillNearest} finds some. */
    double[] sample(FieldVariable field, int record, FieldSubset subset, int[] cells, boolean fillNearest);

    static InputException outOfReach(FieldVariable field, double top, double bottom, double depth, String position) {
        return new InputException(String.format(
                Locale.ROOT,
                "%s has levels from %.0f to %.0f m, but %s is needed at %.0f m at %s. Give %s a file that"
                        + " reaches that depth, or change the depths in [domain] or the column_depth of the model.",
                field.place(),
                top,
                bottom,
                field.role == FieldRole.OTHER ? "it" : field.role.key(),
                depth,
                position,
                field.role.table()));
    }
}
