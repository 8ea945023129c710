package org.copeflow.pipeline.config;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import org.copeflow.pipeline.config.toml.Setting;
import org.copeflow.pipeline.config.toml.TomlDocument;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.FilePattern;
import org.copeflow.producer.settings.NetcdfFiles;

/** Reads the settings that say how to take one field from NetCDF files. */
final class NetcdfSection {
    private final TomlDocument document;
    private final FieldRole role;
    private final String name;

    /** @param name of the field's table under [forcing] */
    NetcdfSection(TomlDocument document, FieldRole role, String name) {
        this.document = document;
        this.role = role;
        this.name = name;
    }

    /** Checks the values now. The returned function takes the files, and whether they mix several fields. */
    BiFunction<List<FilePattern>, Boolean, NetcdfFiles> read() {
        List<String> variables = document.findOr(Settings.VARIABLE.of(name), List.of());
        if (Set.copyOf(variables).size() < variables.size()) {
            throw document.problem(
                    Settings.VARIABLE.of(name), "a variable is named twice, and would be added twice; name it once.");
        }
        NetcdfFiles.Values values = values();
        NetcdfFiles.Times times = times();
        Setting<List<String>> mesh = document.has(Settings.MESH.of(name)) || !usesSharedFiles()
                ? Settings.MESH.of(name)
                : Settings.SHARED_MESH;
        List<String> meshes = document.findOr(mesh, List.of());
        String levels = document.find(Settings.LEVELS.of(name));
        Boolean gridRelative = document.find(Settings.GRID_RELATIVE.of(name));
        boolean byAxes = "axes".equals(document.find(Settings.POSITIONS.of(name)));
        String signs = document.find(Settings.POSITION_SIGNS.of(name));
        boolean polarVectors = !Objects.equals(document.find(Settings.POLAR_VECTORS.of(name)), false);
        return (patterns, mixed) -> new NetcdfFiles(
                patterns,
                mixed,
                variables,
                values,
                times,
                new NetcdfFiles.Layout(
                        document.files(mesh, meshes),
                        levels == null ? null : NetcdfFiles.Levels.valueOf(levels.toUpperCase(Locale.ROOT)),
                        gridRelative,
                        byAxes,
                        signs == null ? null : signs.equals("labelled"),
                        polarVectors,
                        false));
    }

    /** Whether the field comes from forcing.files. */
    private boolean usesSharedFiles() {
        return document.has(Settings.SHARED_FILES) && !document.has(Settings.FILES.of(name));
    }

    /** A field that comes from forcing.files inherits the setting from [forcing], unless its own table overrides it. */
    private <T> T ownOrShared(Setting<T> own, Setting<T> shared) {
        return document.get(usesSharedFiles() && !document.has(own.of(name)) ? shared : own.of(name));
    }

    private NetcdfFiles.Values values() {
        Object fill = document.find(Settings.FILL_RULE.of(name));
        Double fillValue = fill instanceof Double number ? number : null;
        if (fillValue != null && !role.quantity().isPlausible(fillValue)) {
            throw document.problem(
                    Settings.FILL_RULE.of(name), "fill is " + role.quantity().outOfRange(fillValue) + ".");
        }
        String positive = document.find(Settings.POSITIVE.of(name));
        if (positive != null && role.changesWithTime()) {
            throw document.problem(
                    Settings.POSITIVE.of(name),
                    "positive applies only to bathymetry and overwintering_depth; remove it.");
        }
        return new NetcdfFiles.Values(
                document.find(Settings.UNITS.of(name)),
                document.get(Settings.NITROGEN_RATIO),
                "nearest".equals(fill),
                fillValue,
                document.find(Settings.MISSING_VALUE.of(name)),
                document.find(Settings.ZERO_IS_LAND.of(name)),
                positive == null ? null : positive.equals("up"));
    }

    private NetcdfFiles.Times times() {
        Setting<String> own = Settings.TIME_STAMP.of(name);
        String stamp = document.find(usesSharedFiles() && !document.has(own) ? Settings.SHARED_TIME_STAMP : own);
        return new NetcdfFiles.Times(
                ownOrShared(Settings.CLIMATOLOGY, Settings.TABLE_CLIMATOLOGY),
                ownOrShared(Settings.MAX_GAP, Settings.TABLE_MAX_GAP),
                document.find(Settings.TIME_UNITS.of(name)),
                document.calendar(Settings.FILE_CALENDAR.of(name)),
                document.find(Settings.FILE_DATE.of(name)),
                stamp == null ? null : NetcdfFiles.TimeStamp.valueOf(stamp.toUpperCase(Locale.ROOT)));
    }
}
