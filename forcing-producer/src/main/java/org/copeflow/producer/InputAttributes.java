package org.copeflow.producer;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.series.Interpretation;
import org.copeflow.producer.series.OverlayArea;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.streaming.StreamHeaders;

/** Collects each field's {@link Interpretation} into output attributes: record times, assumptions, legacy settings. */
final class InputAttributes {
    private final List<Attribute> times = new ArrayList<>();

    /** For each assumption, the fields that it applies to. */
    private final Map<String, List<String>> assumptions = new LinkedHashMap<>();

    private final Set<String> legacySettings = new LinkedHashSet<>();

    /** @param table the configuration table that gives the field's files */
    void add(FieldRole role, String table, FieldSource source, List<OverlayArea> overlays) {
        List<String> all = new ArrayList<>(source.interpretation().times());
        add(role, table, source.interpretation());
        overlays.forEach(area -> area.source().map(FieldSource::interpretation).ifPresent(ofOverlay -> {
            ofOverlay.times().forEach(text -> all.add("in " + area.table() + ", " + text));
            add(role, area.table(), ofOverlay);
        }));
        if (!all.isEmpty()) {
            times.add(new Attribute("input_" + role.key() + "_times", String.join("; ", all)));
        }
    }

    private void add(FieldRole role, String table, Interpretation interpretation) {
        interpretation
                .assumptions()
                .forEach(text -> assumptions
                        .computeIfAbsent(text, unused -> new ArrayList<>())
                        .add(role.key()));
        interpretation.legacySettings().forEach(setting -> legacySettings.add(setting + " in " + table));
    }

    List<Attribute> attributes() {
        List<Attribute> attributes = new ArrayList<>(times);
        if (!assumptions.isEmpty()) {
            attributes.add(new Attribute(
                    "input_assumptions",
                    assumptions.entrySet().stream()
                            .map(each -> String.join(", ", each.getValue()) + ": " + each.getKey())
                            .collect(Collectors.joining("; "))));
        }
        if (!legacySettings.isEmpty()) {
            attributes.add(new Attribute(StreamHeaders.LEGACY_READER_SETTINGS, String.join(", ", legacySettings)));
        }
        return attributes;
    }
}
