package org.copeflow.producer;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.papers.PaperYears;
import org.copeflow.producer.series.AdjustedSource;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.series.OverlaySource;
import org.copeflow.producer.series.Timeline;
import org.copeflow.producer.settings.Adjustment;
import org.copeflow.producer.settings.Anomaly;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.FieldSettings;
import org.copeflow.producer.settings.NetcdfFiles;
import org.copeflow.producer.settings.Overlay;
import org.copeflow.producer.settings.ProducerSettings;
import org.copeflow.producer.settings.Watch;
import org.copeflow.producer.station.StationTable;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.spacetime.RunCalendar;
import org.jspecify.annotations.Nullable;

/** Opens and checks the source of every field in a configuration, with its overlays and adjustments. */
final class ConfiguredSources {
    private final Map<FieldRole, FieldSource> sources = new EnumMap<>(FieldRole.class);
    private final ProducerSettings settings;
    private final Map<FieldRole, List<OverlaySource>> overlays = new EnumMap<>(FieldRole.class);
    final FieldOpener opener;
    private final Set<FieldRole> wanted;
    private final @Nullable Watch watch;

    /** @param wanted the fields to search for in forcing.files, the files that are given for all fields at once */
    ConfiguredSources(ProducerSettings settings, Set<FieldRole> wanted, @Nullable Watch watch) {
        this.settings = settings;
        this.wanted = wanted;
        this.watch = watch;
        opener = new FieldOpener(() -> get(FieldRole.BATHYMETRY), watch);
        var paper = settings.paper();
        if (paper != null) {
            sources.putAll(PaperYears.sources(
                    paper, settings.time(), settings.space().grid().lat(0)));
        }
        var table = settings.table();
        if (table != null) {
            sources.putAll(new StationTable(table, settings.time().calendar(), "forcing.station").sources());
        }
        Map<FieldRole, FieldSettings> fields = new TreeMap<>(settings.fields());
        if (isGiven(FieldRole.FOOD) || isGiven(FieldRole.CHLOROPHYLL)) {
            sources.keySet().removeAll(Set.of(FieldRole.FOOD, FieldRole.CHLOROPHYLL));
        }
        fields.keySet().stream()
                .filter(this::isGiven)
                .forEach(role -> sources.put(role, open(role, requireNonNull(fields.get(role)))));
        fields.keySet().stream()
                .filter(this::needsSearch)
                .forEach(role -> files(role).ifPresent(files -> sources.put(role, open(role, files))));
        if (has(FieldRole.FOOD) && has(FieldRole.CHLOROPHYLL)) {
            throw new InputException("both food (" + get(FieldRole.FOOD).description() + ") and chlorophyll ("
                    + get(FieldRole.CHLOROPHYLL).description() + ") are given; keep one.");
        }
        settings.overlays()
                .forEach((role, configured) -> overlays.put(
                        role,
                        configured.stream().map(overlay -> open(role, overlay)).toList()));
        Map<FieldRole, Adjustment> adjustments = new TreeMap<>(settings.adjustments());
        addDeepFields(adjustments);
        overlays.keySet().forEach(role -> requireBaseField(role, "an overlay or anomalies"));
        adjustments.forEach(this::adjust);
    }

    /**
     * Reads each deep field that has no source from the levels of its surface field. It then inherits that field's
     * adjustment, overlays and anomalies, each unless it has its own.
     */
    private void addDeepFields(Map<FieldRole, Adjustment> adjustments) {
        for (FieldRole deep : List.of(
                FieldRole.SUBSURFACE_TEMPERATURE, FieldRole.DEEP_TEMPERATURE, FieldRole.DEEP_U, FieldRole.DEEP_V)) {
            FieldRole surface = deep.atSurface();
            if (has(deep) || !has(surface)) {
                continue;
            }
            if (get(surface).hasLevels()) {
                sources.put(deep, get(surface));
                Optional.ofNullable(adjustments.get(surface)).ifPresent(same -> adjustments.putIfAbsent(deep, same));
                overlays.put(
                        deep,
                        Stream.of(false, true)
                                .flatMap(anomalies -> ownOrInherited(deep, anomalies))
                                .toList());
            } else if (wanted.contains(deep) || deep.isCurrent()) {
                files(deep)
                        .map(files -> open(deep, files))
                        .filter(FieldSource::hasLevels)
                        .ifPresent(found -> sources.put(deep, found));
            }
        }
    }

    private Stream<OverlaySource> ownOrInherited(FieldRole deep, boolean anomalies) {
        Predicate<OverlaySource> ofKind = overlay -> overlay.isAnomaly() == anomalies;
        return overlays(deep).stream().anyMatch(ofKind)
                ? overlays(deep).stream().filter(ofKind)
                : overlays(deep.atSurface()).stream().filter(ofKind).filter(OverlaySource::appliesAtDepth);
    }

    /** Applies an adjustment last: as the top overlay if it is monthly or follows overlays, else to the source. */
    private void adjust(FieldRole role, Adjustment change) {
        requireBaseField(role, "an offset or a factor");
        if (overlays(role).isEmpty() && !change.isMonthly()) {
            sources.put(role, new AdjustedSource(role, get(role), change));
        } else {
            OverlaySource top = new OverlaySource(new Overlay("forcing." + role.key(), null, null, null, change), null);
            overlays.put(
                    role, Stream.concat(overlays(role).stream(), Stream.of(top)).toList());
        }
    }

    private void requireBaseField(FieldRole role, String change) {
        if (!has(role)) {
            throw new InputException(role.table() + " has " + change + ", but the run has no " + role.key()
                    + " to apply it to; give it files or a value, or remove it.");
        }
    }

    /** A field's overlays, in the order in which they are applied. */
    List<OverlaySource> overlays(FieldRole role) {
        return overlays.getOrDefault(role, List.of());
    }

    private boolean needsSearch(FieldRole role) {
        return wanted.contains(role)
                && !has(role)
                && role == role.atSurface()
                && (role != FieldRole.FOOD || !has(FieldRole.CHLOROPHYLL))
                && (role != FieldRole.CHLOROPHYLL || !has(FieldRole.FOOD));
    }

    /** In watch mode, waits for the days' files. Rejects a field that appears late: the earlier days ran without it. */
    void await(RunCalendar run, int firstDay, int end, int daysInAll) {
        if (watch == null) {
            return;
        }
        requireAnomaliesUntil(run.date(daysInAll));
        opener.await(run, firstDay, end, daysInAll);
        watch.until(() -> settings.fields().keySet().stream()
                        .filter(role -> needsSearch(role) && files(role).isPresent())
                        .findFirst())
                .ifPresent(late -> {
                    String message = "files of " + late.key()
                            + " have appeared since the run began without it; start again with --overwrite, or give "
                            + late.table() + " its files so that it is waited for.";
                    throw firstDay == 0 && end == 1 ? InputException.retryable(message) : new InputException(message);
                });
    }

    /** Anomalies are not waited for, and would be zero where their files had yet to arrive. */
    private void requireAnomaliesUntil(CalendarDate end) {
        overlays.values().stream()
                .flatMap(List::stream)
                .filter(OverlaySource::isAnomaly)
                .forEach(overlay -> {
                    Timeline timeline = requireNonNull(overlay.source()).timeline();
                    if (!timeline.isClimatology() && timeline.span().get(1).compareTo(end) < 0) {
                        throw new InputException(
                                "[" + overlay.settings().table() + "] ends before "
                                        + timeline.span().get(1)
                                        + ", and --watch does not wait for anomalies; end the run by then, or leave out --watch.");
                    }
                });
    }

    /** Whether the configuration gives this field its own source, as opposed to leaving it to forcing.files. */
    boolean isGiven(FieldRole role) {
        FieldSettings field = settings.fields().get(role);
        return field != null && !(field instanceof FieldSettings.IfPresent);
    }

    private Optional<NetcdfFiles> files(FieldRole role) {
        return Optional.ofNullable(settings.fields().get(role)).flatMap(field -> FieldOpener.files(role, field));
    }

    private FieldSource open(FieldRole role, FieldSettings field) {
        return opener.open(
                role, field, "", other -> Optional.ofNullable(settings.fields().get(other)));
    }

    private OverlaySource open(FieldRole role, Overlay overlay) {
        FieldSettings field = overlay.field();
        Anomaly anomaly = overlay.anomaly();
        Function<FieldRole, Optional<FieldSettings>> siblings =
                other -> settings.overlays().getOrDefault(other, List.of()).stream()
                        .filter(each ->
                                each.name().equals(overlay.name()) && (each.anomaly() == null) == (anomaly == null))
                        .findFirst()
                        .map(Overlay::field);
        try {
            return new OverlaySource(
                    overlay,
                    field == null
                            ? null
                            : anomaly == null
                                    ? opener.open(role, field, overlay.name(), siblings)
                                    : opener.openAnomalies(role, field, anomaly, siblings));
        } catch (InputException e) {
            throw e.at("[" + overlay.table() + "]");
        }
    }

    boolean has(FieldRole role) {
        return sources.containsKey(role);
    }

    FieldSource get(FieldRole role) {
        FieldSource source = sources.get(role);
        if (source == null) {
            FieldRole surface = role.atSurface();
            var table = settings.table();
            String message = "the run needs " + (role == FieldRole.CHLOROPHYLL ? "food or chlorophyll" : role.key())
                    + (has(surface) ? ", and " + get(surface).description() + " has only one depth" : "")
                    + (settings.fields().containsKey(role) ? ", which is not recognised in forcing.files" : "")
                    + "; add "
                    + (table != null && role.changesWithTime() ? "such a column to " + table.file() + ", or " : "")
                    + role.table() + " to the configuration.";
            throw settings.fields().containsKey(role) && !has(surface)
                    ? InputException.retryable(message)
                    : new InputException(message);
        }
        return source;
    }

    Map<FieldRole, FieldSource> all() {
        return Collections.unmodifiableMap(sources);
    }

    /** The calendar of the first dated source; empty if every source is a climatology. */
    Optional<CfCalendar> calendar() {
        return Stream.concat(
                        sources.values().stream(),
                        overlays.values().stream()
                                .flatMap(List::stream)
                                .flatMap(overlay -> Stream.ofNullable(overlay.source())))
                .map(FieldSource::timeline)
                .filter(timeline -> !timeline.isClimatology())
                .map(Timeline::calendar)
                .findFirst();
    }
}
