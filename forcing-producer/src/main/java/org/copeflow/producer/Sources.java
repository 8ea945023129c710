package org.copeflow.producer;

import java.nio.file.Path;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.copeflow.errors.InputException;
import org.copeflow.producer.gridded.NetcdfSource;
import org.copeflow.producer.papers.PaperYears;
import org.copeflow.producer.series.IdealisedSource;
import org.copeflow.producer.series.Source;
import org.copeflow.producer.series.SumSource;
import org.copeflow.producer.series.Timeline;
import org.copeflow.producer.settings.FieldSettings;
import org.copeflow.producer.settings.FieldSettings.Constant;
import org.copeflow.producer.settings.FieldSettings.Generated;
import org.copeflow.producer.settings.FieldSettings.NetcdfFiles;
import org.copeflow.producer.settings.ProducerSettings;
import org.copeflow.producer.settings.Role;
import org.copeflow.producer.station.StationTable;
import org.copeflow.spacetime.CfCalendar;
import org.jspecify.annotations.Nullable;

/** The source of every field that a configuration supplies, opened and checked. */
final class Sources {
    private static final Map<Role, Role> SURFACE_OF_DEEP =
            Map.of(Role.DEEP_TEMPERATURE, Role.TEMPERATURE, Role.DEEP_U, Role.U, Role.DEEP_V, Role.V);

    private final Map<Role, Source> sources = new EnumMap<>(Role.class);
    private final @Nullable Path table;

    Sources(ProducerSettings settings) {
        var tableSettings = settings.table();
        table = tableSettings == null ? null : tableSettings.file();
        var paper = settings.paper();
        if (paper != null) {
            sources.putAll(PaperYears.sources(
                    paper, settings.time(), settings.space().grid().lat(0)));
        }
        if (tableSettings != null) {
            sources.putAll(new StationTable(tableSettings, settings.time().calendar()).sources());
        }
        if (settings.fields().containsKey(Role.FOOD) || settings.fields().containsKey(Role.CHLOROPHYLL)) {
            sources.keySet().removeAll(Set.of(Role.FOOD, Role.CHLOROPHYLL));
        }
        new TreeMap<>(settings.fields()).forEach((role, field) -> sources.put(role, open(role, field)));
        SURFACE_OF_DEEP.forEach((deep, surface) -> {
            if (!has(deep) && has(surface) && get(surface).hasLevels()) {
                sources.put(deep, get(surface));
            }
        });
        if (has(Role.FOOD) && has(Role.CHLOROPHYLL)) {
            throw new InputException("both food (" + get(Role.FOOD).description() + ") and chlorophyll ("
                    + get(Role.CHLOROPHYLL).description() + ") are given; keep one.");
        }
    }

    private static Source open(Role role, FieldSettings field) {
        if (field instanceof Constant constant) {
            return IdealisedSource.constant(role, constant.value());
        }
        if (field instanceof Generated generated) {
            return IdealisedSource.generator(role, generated.generator());
        }
        if (field instanceof FieldSettings.Sum sum) {
            return new SumSource(
                    sum.parts().stream().map(part -> open(role, part)).toList());
        }
        return new NetcdfSource(role, (NetcdfFiles) field);
    }

    boolean has(Role role) {
        return sources.containsKey(role);
    }

    Source get(Role role) {
        Source source = sources.get(role);
        if (source == null) {
            Role surface = SURFACE_OF_DEEP.get(role);
            String what = role == Role.CHLOROPHYLL ? "food or chlorophyll" : role.key();
            throw new InputException("the run needs " + what
                    + (surface != null && has(surface)
                            ? ", and " + get(surface).description() + " has only one depth"
                            : "")
                    + "; add " + (table != null && role.changesWithTime() ? "such a column to " + table + ", or " : "")
                    + role.table() + " to the configuration.");
        }
        return source;
    }

    Map<Role, Source> all() {
        return Collections.unmodifiableMap(sources);
    }

    /** The calendar of the first field with dates; empty if every field is a climatology. */
    Optional<CfCalendar> calendar() {
        return sources.values().stream()
                .map(Source::timeline)
                .filter(timeline -> !timeline.isClimatology())
                .map(Timeline::calendar)
                .findFirst();
    }
}
