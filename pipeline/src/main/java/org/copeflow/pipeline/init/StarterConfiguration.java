package org.copeflow.pipeline.init;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.pipeline.config.FieldOptions;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.series.Timeline;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.ProducerSettings.StationTableSettings;
import org.copeflow.producer.station.StationTable;
import org.copeflow.spacetime.CalendarDate;
import org.jspecify.annotations.Nullable;

/** The configuration that `copeflow init` writes: a basin model over the dates and the area that some forcing files cover. */
public final class StarterConfiguration {
    private static final int SPIN_UP_YEARS = 9;

    public final List<String> lines = new ArrayList<>();
    /** What had to be guessed, which the user should check. */
    public final List<String> guesses = new ArrayList<>();

    /**
     * @param tables the station's table, if there is one
     * @param station a latitude and a longitude, or empty
     * @param name picks the station's rows from a table of several
     * @param written turns a path into the form that the configuration is to hold
     */
    public StarterConfiguration(
            FileInspection inspection,
            List<Path> tables,
            List<Double> station,
            @Nullable String name,
            @Nullable String preset,
            UnaryOperator<Path> written) {
        if (tables.size() > 1) {
            throw new InputException(
                    "a run takes one table, not " + tables.size() + "; join " + tables.get(0) + " and the others.");
        }
        Map<FieldRole, FileInspection.FoundField> fields = inspection.picked();
        Map<FieldRole, FieldSource> columns = tables.isEmpty() ? Map.of() : columns(tables.get(0), name);
        Map<FieldRole, Timeline> timelines = new TreeMap<>();
        columns.forEach((role, source) -> timelines.put(role, source.timeline()));
        Set<FieldRole> given = Stream.concat(fields.keySet().stream(), timelines.keySet().stream())
                .collect(Collectors.toSet());
        if (!given.contains(FieldRole.TEMPERATURE)) {
            throw new InputException(
                    "no temperature is recognised in these files; add some, or see what `copeflow inspect` finds in them.");
        }
        fields.forEach(
                (role, field) -> field.description().timeline().ifPresent(timeline -> timelines.put(role, timeline)));

        lines.addAll(inspection.findings());
        String fitted = "   # parameters FITTED to North Atlantic samples, which match the sea far better";
        add(
                "",
                preset == null
                        ? "model = \"wilson\"            # with its published parameters; `copeflow models` lists the others"
                        : "preset = " + FieldOptions.toml(List.of(preset)) + fitted,
                preset == null
                        ? "# preset = \"north-atlantic\"" + fitted + "; remove model too, for the best"
                        : "# model = \"wilson\"          # by default, the model that matched each species best",
                "species = [\"finmarchicus\"]  # and \"helgolandicus\"");
        time(timelines.values().stream()
                .filter(timeline -> !timeline.isClimatology())
                .map(Timeline::span)
                .toList());
        boolean onAGrid = tables.isEmpty() && given.contains(FieldRole.BATHYMETRY);
        StarterDomain domain = new StarterDomain(fields, station, onAGrid);
        add("", "[domain]");
        lines.addAll(domain.lines);
        guesses.addAll(domain.guesses);
        tables.forEach(table -> add(
                "",
                "[forcing]",
                "table = " + FieldOptions.toml(List.of(written.apply(table).toString())),
                name == null
                        ? "# station = \"NAME\"          # picks rows by the station column"
                        : "station = " + FieldOptions.toml(List.of(name)),
                "# max_gap_days = 60         # interpolates across gaps between rows"));
        lines.addAll(inspection.tables(
                written,
                field -> field.role().changesWithTime() && !domain.isStation
                        ? List.of(
                                "fill = \"nearest\"            # for sea cells with no data; the output says how many")
                        : List.of()));
        FileInspection.FoundField temperature = fields.get(FieldRole.TEMPERATURE);
        addPlaceholders(
                given,
                temperature == null
                        ? !requireNonNull(columns.get(FieldRole.TEMPERATURE)).hasLevels()
                        : temperature
                                .description()
                                .coverage()
                                .filter(coverage -> coverage.levels() == 1)
                                .isPresent());
        add(
                "",
                "[parameters]                # `copeflow models MODEL` lists them",
                "",
                "[output]",
                "every = \"month\"             # or \"week\", or \"day\"");
    }

    private static Map<FieldRole, FieldSource> columns(Path table, @Nullable String station) {
        return new StationTable(new StationTableSettings(table, station, false, 0, false, Map.of()), null, "--station")
                .sources();
    }

    private void add(String... more) {
        lines.addAll(List.of(more));
    }

    private void time(List<List<CalendarDate>> spans) {
        add("", "[time]");
        String spinUp = "spin_up_years = " + SPIN_UP_YEARS
                + "           # the first year is stepped so often beforehand, to build a population";
        if (spans.isEmpty()) {
            add("start = 2001-01-01          # any year: all the forcing is climatological", "years = 1", spinUp);
            return;
        }
        CalendarDate start =
                Collections.max(spans.stream().map(span -> span.get(0)).toList());
        CalendarDate end =
                Collections.min(spans.stream().map(span -> span.get(1)).toList());
        if (end.compareTo(start) <= 0) {
            throw new InputException("the files share no dates: one field's end before " + end
                    + ", and another's begin on " + start + ". `copeflow inspect` lists them.");
        }
        add(
                "start = \"" + start + "\"",
                "end = \"" + end + "\"          # the day after the last that every field covers");
        if (end.compareTo(new CalendarDate(start.year() + 1, start.month(), start.day())) >= 0) {
            add(spinUp);
        } else {
            guess("The files cover less than a year, so there is no spin-up, and the animals are only those seeded.");
        }
    }

    private void addPlaceholders(Set<FieldRole> given, boolean flat) {
        if (!given.contains(FieldRole.FOOD) && !given.contains(FieldRole.CHLOROPHYLL)) {
            addPlaceholder(FieldRole.CHLOROPHYLL, 1, "mg m-3");
        }
        if (flat && !given.contains(FieldRole.DEEP_TEMPERATURE)) {
            addPlaceholder(FieldRole.DEEP_TEMPERATURE, 4, "degC");
        } else if (!given.contains(FieldRole.DEEP_TEMPERATURE) && !given.contains(FieldRole.BATHYMETRY)) {
            addPlaceholder(FieldRole.OVERWINTERING_DEPTH, 100, "m");
        }
    }

    private void addPlaceholder(FieldRole role, int value, String unit) {
        add("", role.table(), "value = " + value);
        guess("No " + role.key() + " was found, so it is an IDEALISED " + value + " " + unit + "; replace that.");
    }

    private void guess(String text) {
        guesses.add(text);
        lines.add(FileInspection.commented(text));
    }
}
