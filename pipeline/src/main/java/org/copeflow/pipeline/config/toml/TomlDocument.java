package org.copeflow.pipeline.config.toml;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.copeflow.errors.InputException;
import org.copeflow.errors.Spelling;
import org.copeflow.producer.settings.FilePattern;
import org.copeflow.spacetime.CfCalendar;
import org.jspecify.annotations.Nullable;

/**
 * A configuration's entries, read and type-checked through {@link Setting}s. It records each default that is read, and the
 * digest of those resolved settings names the run's topics and guards its checkpoints.
 */
public final class TomlDocument {

    private static final Pattern VARIABLE = Pattern.compile("\\$\\{([^}]*)}");

    private final Path file;
    private final Map<String, TomlEntry> entries;
    private final Map<String, String> environment;
    private final SortedMap<String, String> resolved = new TreeMap<>();

    public TomlDocument(Path file, Map<String, TomlEntry> entries, Map<String, String> environment) {
        this.file = file;
        this.environment = environment;
        this.entries = entries;
        entries.values().forEach(entry -> {
            if (!(entry.value() instanceof Map)) {
                resolved.put(entry.key(), entry.text());
            }
        });
    }

    /** The names of the tables within a table, in the order given. */
    public List<String> names(String table) {
        return entries.values().stream()
                .filter(entry -> entry.key().startsWith(table + "."))
                .map(entry -> (entry.key().substring(table.length() + 1) + (entry.value() instanceof Map ? "." : ""))
                        .split("\\.", -1))
                .filter(parts -> parts.length > 1)
                .map(parts -> parts[0])
                .distinct()
                .toList();
    }

    public List<TomlEntry> under(String prefix) {
        return entries.values().stream()
                .filter(entry -> entry.key().startsWith(prefix))
                .toList();
    }

    public boolean has(Setting<?> setting) {
        return entries.containsKey(setting.key());
    }

    /** The value given or, failing that, the default; null if there is neither. */
    public <T> @Nullable T find(Setting<T> setting) {
        TomlEntry entry = entries.get(setting.key());
        if (entry == null) {
            T byDefault = setting.defaultValue();
            if (byDefault != null) {
                resolved.put(setting.key(), TomlEntry.toml(byDefault));
            }
            return byDefault;
        }
        T value = setting.type().parser().apply(entry.value());
        if (value == null) {
            throw entry.problem(
                    setting.key() + " must be " + setting.type().description() + ", not " + entry.text() + ".");
        }
        return value;
    }

    /** The value given, or else a fallback that is not recorded. */
    public <T> T findOr(Setting<T> setting, T fallback) {
        return Objects.requireNonNullElse(find(setting), fallback);
    }

    public <T> T get(Setting<T> setting) {
        T value = find(setting);
        if (value == null) {
            throw problem(
                    setting,
                    setting.key() + " is missing; set it to " + setting.type().description() + ".");
        }
        return value;
    }

    /** Like {@link #get}, but does not record a default. A new setting is read so, or it would change the digest of stored runs. */
    public <T> T getUnrecorded(Setting<T> setting) {
        return has(setting) ? get(setting) : requireNonNull(setting.defaultValue());
    }

    /** Like {@link #get}, with a default that depends on the other settings. */
    public <T> T orElse(Setting<T> setting, T byDefault) {
        return get(new Setting<>(setting.key(), setting.type(), byDefault, setting.help()));
    }

    /** For a setting whose key ends in a star: every value given, by the name in place of the star. */
    public <T> Map<String, T> all(Setting<T> setting) {
        String prefix = setting.key().substring(0, setting.key().length() - 1);
        Map<String, T> values = new LinkedHashMap<>();
        under(prefix).stream()
                .map(entry -> entry.key().substring(prefix.length()))
                .forEach(name -> values.put(name, get(setting.of(name))));
        return values;
    }

    /** The same, refusing any name but these. */
    public <T> Map<String, T> all(Setting<T> setting, List<String> names) {
        Map<String, T> values = all(setting);
        for (String name : values.keySet()) {
            if (!names.contains(name)) {
                throw problem(
                        setting.of(name),
                        "unknown key '" + setting.of(name).key() + "'; the nearest valid key is '"
                                + setting.of(Spelling.nearest(name, names)).key() + "'.");
            }
        }
        return values;
    }

    public TomlEntry entry(Setting<?> setting) {
        return requireNonNull(entries.get(setting.key()));
    }

    public Path path(Setting<String> setting) {
        return pattern(setting, get(setting))
                .asPath()
                .orElseThrow(() -> problem(setting, setting.key() + " is not a path; name one file, with no wildcard."))
                .normalize();
    }

    /** The patterns of a setting, each checked to match a file. */
    public List<FilePattern> files(Setting<?> setting, List<String> texts) {
        List<FilePattern> patterns =
                texts.stream().map(text -> pattern(setting, text)).toList();
        try {
            FilePattern.files(patterns);
        } catch (InputException e) {
            throw e.at(entry(setting).place());
        }
        return patterns;
    }

    public @Nullable CfCalendar calendar(Setting<String> setting) {
        String name = find(setting);
        try {
            return name == null ? null : CfCalendar.named(name);
        } catch (InputException e) {
            throw problem(setting, String.valueOf(e.getMessage()));
        }
    }

    /** A path of a setting, with ${NAME} and a leading ~ expanded. */
    FilePattern pattern(Setting<?> setting, String text) {
        String expanded = VARIABLE.matcher(text.replaceFirst("^~/", "\\${HOME}/"))
                .replaceAll(match -> {
                    String name = match.group(1);
                    String value = environment.getOrDefault(name, "");
                    if (value.isEmpty()) {
                        throw problem(
                                setting,
                                "the environment variable " + name
                                        + " is not set; export it, or write the path in full.");
                    }
                    // A directory in a variable is relative to where the user set it, not to the configuration.
                    boolean leads = match.start() == 0 && new FilePattern(Path.of(""), value).isDirectory();
                    return Matcher.quoteReplacement(
                            leads ? Path.of(value).toAbsolutePath().toString() : value);
                });
        if (expanded.indexOf('\0') >= 0) {
            throw problem(setting, setting.key() + " is not a path.");
        }
        return new FilePattern(requireNonNull(entries.get(setting.key())).base().toAbsolutePath(), expanded);
    }

    /** An error that names the setting's file and line, or just the file if the setting was not given. */
    public InputException problem(Setting<?> setting, String what) {
        TomlEntry entry = entries.get(setting.key());
        return entry == null ? new InputException(file + ": " + what) : entry.problem(what);
    }

    /** Every key given, and every default read so far, as TOML values. */
    public SortedMap<String, String> resolved() {
        return Collections.unmodifiableSortedMap(resolved);
    }
}
