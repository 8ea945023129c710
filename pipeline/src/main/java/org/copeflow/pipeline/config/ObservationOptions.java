package org.copeflow.pipeline.config;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.copeflow.analysis.observations.ObservationSettings;
import org.copeflow.pipeline.config.toml.TomlDocument;
import org.copeflow.pipeline.config.toml.TomlEntries;

/** Reads the settings of an [observations] table from --set options, for `copeflow compare`. */
public final class ObservationOptions {
    private ObservationOptions() {}

    /** Each set is named after its file. */
    public static List<ObservationSettings> read(
            List<Path> files, List<String> overrides, Map<String, String> environment) {
        Set<String> names = new HashSet<>();
        return files.stream()
                .map(file -> {
                    String name = String.valueOf(file.getFileName())
                            .replaceFirst("\\.\\w+$", "")
                            .replaceAll("[^\\p{L}\\d_-]", "_")
                            .replaceFirst("^(?!\\p{L})", "samples_");
                    while (!names.add(name)) {
                        name += "_";
                    }
                    TomlDocument document = KnownKeys.check(
                            file, TomlEntries.ofOptions("observations." + name + ".", overrides), environment);
                    return new ObservationSection(document, name).read().apply(file);
                })
                .toList();
    }
}
