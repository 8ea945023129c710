package org.copeflow.pipeline.config;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.copeflow.pipeline.config.toml.Setting;
import org.copeflow.pipeline.config.toml.TomlDocument;
import org.copeflow.pipeline.config.toml.TomlEntry;
import org.copeflow.producer.settings.Adjustment;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.FieldSettings;
import org.copeflow.producer.settings.FilePattern;
import org.copeflow.producer.settings.NetcdfFiles;
import org.copeflow.producer.settings.Overlay;
import org.copeflow.spacetime.Box;

/** Reads one field's table under [forcing]: its source, its overlays and anomalies, and its factor and offset. */
record FieldSection(TomlDocument document, FieldRole role) {
    private static final List<Setting<?>> SOURCES = List.of(Settings.FILES, Settings.VALUE, Settings.GENERATOR);

    /** The field's own source, or else forcing.files. Paths are resolved only when the supplier is called. */
    Optional<Supplier<FieldSettings>> source() {
        String name = role.key();
        boolean noFileSettings = given(name, Settings.OF_FILES).isEmpty();
        if (Objects.equals(document.find(Settings.IGNORE.of(name)), true)) {
            if (!noFileSettings || !given(name, SOURCES).isEmpty() || !document.has(Settings.SHARED_FILES)) {
                throw document.problem(
                        Settings.IGNORE.of(name),
                        "ignore applies to a field in forcing.files that has no other settings; remove it, or them.");
            }
            return Optional.empty();
        }
        if (given(name, SOURCES).isEmpty() && document.has(Settings.SHARED_FILES)) {
            Supplier<NetcdfFiles> shared = files(name, Settings.SHARED_FILES);
            return Optional.of(
                    noFileSettings ? () -> new FieldSettings.IfPresent(shared.get()) : averaged(name, shared));
        }
        boolean onlyAdjusted = noFileSettings
                && (adjustment().isPresent()
                        || !overlayNames().isEmpty()
                        || !anomalyNames().isEmpty());
        if (given(name, SOURCES).isEmpty()
                && (onlyAdjusted || !document.names("forcing").contains(name))) {
            return Optional.empty();
        }
        return Optional.of(source(name, files -> files));
    }

    Supplier<FieldSettings> source(String table, UnaryOperator<NetcdfFiles> reading) {
        List<Setting<?>> sources = given(table, SOURCES);
        if (sources.size() != 1) {
            throw document.problem(
                    sources.isEmpty() ? Settings.FILES.of(table) : sources.get(1),
                    "[forcing." + table + "] needs exactly one of files, value and generator.");
        }
        if (document.has(Settings.FILES.of(table))) {
            Supplier<NetcdfFiles> files = files(table, Settings.FILES.of(table));
            return averaged(table, () -> reading.apply(files.get()));
        }
        given(table, Settings.OF_FILES).forEach(setting -> {
            throw document.problem(setting, setting.key() + " applies only to a field read from files; remove it.");
        });
        Double value = document.find(Settings.VALUE.of(table));
        FieldSettings idealised = value != null
                ? new FieldSettings.Constant(value)
                : new FieldSettings.Generated(document.get(Settings.GENERATOR.of(table)));
        return () -> idealised;
    }

    private Supplier<FieldSettings> averaged(String table, Supplier<NetcdfFiles> files) {
        List<Integer> years = document.find(Settings.MEAN_OF_YEARS.of(table));
        return years == null ? files::get : () -> new FieldSettings.MeanYear(files.get(), years.get(0), years.get(1));
    }

    private Supplier<NetcdfFiles> files(String table, Setting<List<String>> setting) {
        List<String> texts = document.get(setting);
        var rest = new NetcdfSection(document, role, table).read();
        return () -> {
            List<FilePattern> patterns = document.files(setting, texts);
            return rest.apply(
                    patterns,
                    setting.equals(Settings.SHARED_FILES) || patterns.stream().anyMatch(FilePattern::isDirectory));
        };
    }

    Optional<Adjustment> adjustment() {
        return adjustment(role.key());
    }

    private Optional<Adjustment> adjustment(String table) {
        List<Setting<?>> given = given(table, List.of(Settings.FACTOR, Settings.OFFSET));
        Adjustment change = new Adjustment(
                document.findOr(Settings.FACTOR.of(table), Adjustment.NONE.factors()),
                document.findOr(Settings.OFFSET.of(table), Adjustment.NONE.offsets()));
        if (change.isMonthly() && !role.changesWithTime()) {
            throw document.problem(given.get(0), role.key() + " is the same all year; give one number.");
        }
        return given.isEmpty() ? Optional.empty() : Optional.of(change);
    }

    private List<String> overlayNames() {
        return document.names("forcing." + role.key() + ".overlays");
    }

    private List<String> anomalyNames() {
        return document.names("forcing." + role.key() + ".anomalies");
    }

    /** From the bottom up, and then the anomalies by name. The overlays' order is recorded, since the resolved settings are sorted. */
    List<Supplier<Overlay>> overlays() {
        List<String> written = overlayNames();
        Setting<List<String>> setting = Settings.OVERLAY_ORDER.of(role.key());
        List<String> order = written.size() > 1 || document.has(setting) ? document.orElse(setting, written) : written;
        if (order.size() != written.size() || !order.containsAll(written)) {
            throw document.problem(setting, setting.key() + " must name each of " + TomlEntry.toml(written) + " once.");
        }
        return Stream.concat(
                        order.stream().map(this::overlay),
                        anomalyNames().stream().sorted().map(name -> new AnomalySection(this, name).read()))
                .toList();
    }

    private Supplier<Overlay> overlay(String name) {
        String table = role.key() + ".overlays." + name;
        Optional<Adjustment> change = adjustment(table);
        boolean onlyCorrects = change.isPresent()
                && given(table, SOURCES).isEmpty()
                && given(table, Settings.OF_FILES).isEmpty();
        Supplier<FieldSettings> source = onlyCorrects ? null : source(table, NetcdfFiles::asOverlay);
        List<Double> box = document.find(Settings.OVERLAY_BOX.of(role.key()).of(name));
        Setting<Double> limit = Settings.OVERLAY_DEPTH.of(role.key()).of(name);
        Double shallowerThan = document.find(limit);
        if (shallowerThan != null && role == FieldRole.BATHYMETRY) {
            throw document.problem(limit, "the bathymetry decides what is shallower; confine its overlay with a box.");
        }
        return () -> new Overlay(
                "forcing." + table,
                source == null ? null : source.get(),
                box == null ? null : Box.of(box),
                shallowerThan,
                change.orElse(Adjustment.NONE));
    }

    List<Setting<?>> given(String table, List<Setting<?>> settings) {
        return settings.stream()
                .<Setting<?>>map(setting -> setting.of(table))
                .filter(document::has)
                .toList();
    }
}
