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

/** Gathers how every field's files were understood, as the attributes that tell the user. */
final class InputAttributes {
    private final List<Attribute> times = new ArrayList<>();

    /** By assumption: the fields that it was made of. */
    private final Map<String, List<String>> assumptions = new LinkedHashMap<>();

    private final Set<String> earlierReading = new LinkedHashSet<>();

    /** @param table where in the configuration the field's files are given */
    void add(FieldRole role, String table, FieldSource source, List<OverlayArea> overlays) {
        List<String> all = new ArrayList<>(source.interpretation().times());
        add(role, table, source.interpretation());
        overlays.forEach(area -> area.source().map(FieldSource::interpretation).ifPresent(own -> {
            own.times().forEach(text -> all.add("in " + area.table() + ", " + text));
            add(role, area.table(), own);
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
        interpretation.earlierReading().forEach(setting -> earlierReading.add(setting + " in " + table));
    }

    List<Attribute> attributes() {
        List<Attribute> facts = new ArrayList<>(times);
        if (!assumptions.isEmpty()) {
            facts.add(new Attribute(
                    "input_assumptions",
                    assumptions.entrySet().stream()
                            .map(each -> String.join(", ", each.getValue()) + ": " + each.getKey())
                            .collect(Collectors.joining("; "))));
        }
        if (!earlierReading.isEmpty()) {
            facts.add(new Attribute(StreamHeaders.EARLIER_READING, String.join(", ", earlierReading)));
        }
        return facts;
    }
}
