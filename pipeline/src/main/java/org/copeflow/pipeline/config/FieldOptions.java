package org.copeflow.pipeline.config;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.copeflow.pipeline.config.toml.TomlDocument;
import org.copeflow.pipeline.config.toml.TomlEntries;
import org.copeflow.pipeline.config.toml.TomlEntry;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.FilePattern;
import org.copeflow.producer.settings.NetcdfFiles;

/** Reads the settings of one field's table from --set options, for `copeflow sample`. */
public final class FieldOptions {
    private FieldOptions() {}

    public static NetcdfFiles read(
            FieldRole role, List<Path> files, List<String> overrides, Map<String, String> environment) {
        String name = (role == FieldRole.OTHER ? FieldRole.TEMPERATURE : role).key();
        TomlDocument document = KnownKeys.check(
                Path.of("--set"), TomlEntries.ofOptions("forcing." + name + ".", overrides), environment);
        Stream.of(
                        Settings.FILES,
                        Settings.VALUE,
                        Settings.GENERATOR,
                        Settings.OFFSET,
                        Settings.FACTOR,
                        Settings.MEAN_OF_YEARS)
                .map(setting -> setting.of(name))
                .filter(document::has)
                .findFirst()
                .ifPresent(setting -> {
                    throw document.problem(setting, "this belongs in a configuration; leave it out here.");
                });
        return new NetcdfSection(document, role, name)
                .read()
                .apply(files.stream().map(FilePattern::of).toList(), true);
    }

    /** One text, or a list of several, as a TOML value. */
    public static String toml(List<String> texts) {
        return TomlEntry.toml(texts.size() == 1 ? texts.get(0) : texts);
    }
}
