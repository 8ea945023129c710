package org.copeflow.producer.settings;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Where one field comes from. */
public sealed interface FieldSettings {
    /** The same idealised value everywhere and always, in the field's own unit. */
    record Constant(double value) implements FieldSettings {}

    /** A named idealised field. */
    record Generated(String generator) implements FieldSettings {}

    /** Several variables, added up. */
    record Sum(List<NetcdfFiles> parts) implements FieldSettings {}

    /**
     * NetCDF files. What is null is taken from the files.
     *
     * @param fillValue for cells without data, in the field's own unit, unless {@code fillNearest} is set
     * @param maxGapDays the longest gap between records to interpolate over; 0 for none
     */
    record NetcdfFiles(
            List<FilePattern> patterns,
            @Nullable String variable,
            @Nullable String units,
            double carbonPerNitrogen,
            boolean climatology,
            boolean fillNearest,
            @Nullable Double fillValue,
            double maxGapDays,
            @Nullable Double missingValue,
            @Nullable Boolean zeroIsLand,
            @Nullable Boolean positiveUp)
            implements FieldSettings {}
}
