package org.copeflow.pipeline.config;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.copeflow.errors.Spelling;
import org.copeflow.pipeline.config.toml.Setting;
import org.copeflow.pipeline.config.toml.TomlDocument;
import org.copeflow.pipeline.config.toml.TomlEntry;
import org.copeflow.producer.settings.FieldRole;

/** Refuses unknown keys, and suggests the nearest valid one. */
final class KnownKeys {
    private static final List<String> ROLES =
            FieldRole.forcing().map(FieldRole::key).toList();

    /** Each key as its parts, of which a star stands for any name. */
    private static final List<List<String>> PATTERNS = Settings.ALL.stream()
            .flatMap(setting -> setting.key().startsWith("forcing.*")
                    ? ROLES.stream()
                            .flatMap(role -> tables(role, setting))
                            .map(table -> setting.of(table).key())
                    : setting.key().contains(".forcing.*.")
                            ? ROLES.stream().map(role -> setting.key().replace(".forcing.*.", ".forcing." + role + "."))
                            : Stream.of(setting.key()))
            .map(KnownKeys::parts)
            .toList();

    private KnownKeys() {}

    /** The tables under [forcing] that take one of a field's settings. */
    private static Stream<String> tables(String role, Setting<?> setting) {
        return Stream.of(role, role + ".overlays.*", role + ".anomalies.*")
                .limit(Settings.OF_ANOMALIES.contains(setting) ? 3 : Settings.OF_OVERLAYS.contains(setting) ? 2 : 1);
    }

    private static List<String> parts(String key) {
        return List.of(key.split("\\.", -1));
    }

    static TomlDocument check(Path file, Map<String, TomlEntry> entries, Map<String, String> environment) {
        entries.values().forEach(KnownKeys::check);
        return new TomlDocument(file, entries, environment);
    }

    private static void check(TomlEntry entry) {
        String key = entry.key();
        if (key.startsWith(Settings.PARAMETERS) || key.startsWith(Settings.OPTIONS)) {
            return;
        }
        List<String> parts = parts(key);
        List<String> known =
                PATTERNS.stream().map(pattern -> named(pattern, parts)).toList();
        boolean table = key.equals("parameters")
                || key.equals("forcing.options")
                || known.stream().anyMatch(each -> each.startsWith(key + "."));
        if (table && !(entry.value() instanceof Map)) {
            throw entry.problem(key + " must be a table; write ["
                    + (key.matches("observations|members|regions|.*\\.(overlays|anomalies)") ? key + ".NAME" : key)
                    + "] above its keys.");
        }
        if (!table && !known.contains(key)) {
            // A right name under the wrong table is nearer than any misspelling.
            List<String> sameName = known.stream()
                    .filter(each -> ("." + each).endsWith("." + parts.get(parts.size() - 1)))
                    .toList();
            throw entry.problem("unknown key '" + key + "'; the nearest valid key is '"
                    + Spelling.nearest(key, sameName.isEmpty() ? known : sameName) + "'.");
        }
    }

    /**
     * Fills in a pattern's stars from the key while the two match, and with NAME after that. A closing star takes the
     * key's own name, so a parameter that is one table too deep is pointed to its place.
     */
    private static String named(List<String> pattern, List<String> key) {
        List<String> named = new ArrayList<>();
        for (String part : pattern) {
            int at = named.size();
            if (!part.equals("*")) {
                named.add(part);
            } else if (at < key.size() && named.equals(key.subList(0, at))) {
                named.add(key.get(at == pattern.size() - 1 ? key.size() - 1 : at));
            } else {
                named.add("NAME");
            }
        }
        return String.join(".", named);
    }
}
