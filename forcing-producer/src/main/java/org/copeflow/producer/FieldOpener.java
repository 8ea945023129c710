package org.copeflow.producer;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.copeflow.producer.gridded.NetcdfFields;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.series.IdealisedSource;
import org.copeflow.producer.series.MonthlyClimatology;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.FieldSettings;
import org.copeflow.producer.settings.NetcdfFiles;
import org.copeflow.producer.settings.Watch;
import org.copeflow.spacetime.RunCalendar;
import org.jspecify.annotations.Nullable;

/** Opens a field's source from its settings, and keeps track of the opened NetCDF files for watch mode. */
final class FieldOpener {
    private final Supplier<FieldSource> bathymetry;
    private final @Nullable Watch watch;
    private final Map<String, NetcdfFields> openedByLayer = new LinkedHashMap<>();

    FieldOpener(Supplier<FieldSource> bathymetry, @Nullable Watch watch) {
        this.bathymetry = bathymetry;
        this.watch = watch;
    }

    /**
     * @param layer an overlay's name, or empty for the base fields
     * @param siblings the settings of the other fields in that layer, since a current needs both its components
     */
    FieldSource open(
            FieldRole role, FieldSettings field, String layer, Function<FieldRole, Optional<FieldSettings>> siblings) {
        if (field instanceof FieldSettings.Constant constant) {
            return IdealisedSource.constant(role, constant.value());
        }
        if (field instanceof FieldSettings.Generated generated) {
            return IdealisedSource.generator(role, generated.generator());
        }
        Function<FieldRole, Optional<NetcdfFiles>> others =
                other -> siblings.apply(other).flatMap(settings -> files(other, settings));
        if (field instanceof FieldSettings.MeanYear mean) {
            // A climatology averages past years, so watch mode does not wait for its files.
            return new MonthlyClimatology(
                    new NetcdfFields(others, bathymetry, null).open(role, mean.files()),
                    mean.firstYear(),
                    mean.lastYear());
        }
        return openedByLayer
                .computeIfAbsent(layer, unused -> new NetcdfFields(others, bathymetry, watch))
                .open(role, files(role, field).orElseThrow());
    }

    /** The files that hold a field, if any do. */
    static Optional<NetcdfFiles> files(FieldRole role, FieldSettings field) {
        if (field instanceof FieldSettings.IfPresent maybe) {
            return Optional.of(maybe.files()).filter(files -> NetcdfFields.holdsField(role, files));
        }
        if (field instanceof FieldSettings.MeanYear mean) {
            return Optional.of(mean.files());
        }
        return field instanceof NetcdfFiles files ? Optional.of(files) : Optional.empty();
    }

    /** Waits until every field covers the days from {@code firstDay} to {@code end}, exclusive. */
    void await(RunCalendar run, int firstDay, int end, int daysInAll) {
        openedByLayer.values().forEach(fields -> fields.await(run, firstDay, end, daysInAll));
    }

    /** From now on, the sources' descriptions list only the files that the run has read. */
    void describeUsed() {
        openedByLayer.values().forEach(NetcdfFields::describeUsed);
    }
}
