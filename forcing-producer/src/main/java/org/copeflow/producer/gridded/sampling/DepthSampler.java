package org.copeflow.producer.gridded.sampling;

import java.util.Locale;
import org.copeflow.errors.InputException;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.settings.FieldRole;

/** Takes a record to the depth wanted in each sea cell. */
interface DepthSampler {
    /** How far above its top level a file still applies, in metres. */
    double TOP_LEVEL_REACH = 30;

    /** By sea cell, for the cells given; NaN where there is no data. With {@code filled}, the nearest data counts. */
    double[] sample(FieldVariable layout, int record, FieldSubset cutout, int[] cells, boolean filled);

    static InputException outOfReach(FieldVariable layout, double top, double bottom, double depth, String position) {
        return new InputException(String.format(
                Locale.ROOT,
                "%s has levels from %.0f to %.0f m, but %s is needed at %.0f m at %s. Give %s a file that"
                        + " reaches that depth, or change the depths in [domain] or the column_depth of the model.",
                layout.place(),
                top,
                bottom,
                layout.role == FieldRole.OTHER ? "it" : layout.role.key(),
                depth,
                position,
                layout.role.table()));
    }
}
