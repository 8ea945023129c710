package org.copeflow.errors;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** Compares two lists of "key = value" settings for an error message. */
public final class SettingsDiff {
    private static final int LISTED = 5;

    private SettingsDiff() {}

    /** Describes the first few differences; empty if there are none. */
    public static Optional<String> between(List<String> before, List<String> now) {
        Map<String, String> old = byKey(before);
        Map<String, String> current = byKey(now);
        List<String> changes = Stream.concat(old.keySet().stream(), current.keySet().stream())
                .distinct()
                .filter(key -> !Objects.equals(old.get(key), current.get(key)))
                .map(key -> key + " was " + old.getOrDefault(key, "not set") + " and is now "
                        + current.getOrDefault(key, "not set"))
                .toList();
        String more = changes.size() > LISTED ? ", and " + (changes.size() - LISTED) + " more" : "";
        return changes.stream().limit(LISTED).reduce((a, b) -> a + ", " + b).map(listed -> listed + more);
    }

    private static Map<String, String> byKey(List<String> lines) {
        Map<String, String> values = new LinkedHashMap<>();
        lines.stream()
                .map(line -> line.split(" = ", 2))
                .forEach(parts -> values.put(parts[0], parts[parts.length - 1]));
        return values;
    }
}
