package org.copeflow.producer.station;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.series.Source;
import org.copeflow.producer.series.Timeline;
import org.copeflow.producer.settings.Aliases;
import org.copeflow.producer.settings.ProducerSettings.StationTableSettings;
import org.copeflow.producer.settings.Role;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.tables.Table;
import org.jspecify.annotations.Nullable;

/** A station's table: which rows are its own, on what days, and which columns hold which fields. */
public final class StationTable {
    private static final String DATE = "date";
    private static final String STATION = "station";
    private static final List<String> DAY_OF_YEAR = List.of("day_of_year", "yearday", "doy");
    private static final List<String> DEPTH = List.of("depth", "depth_m");
    private static final List<Role> BY_DEPTH = List.of(Role.TEMPERATURE, Role.FOOD, Role.CHLOROPHYLL, Role.W);
    private static final List<Role> BY_DAY = List.of(
            Role.SUBSURFACE_TEMPERATURE,
            Role.DEEP_TEMPERATURE,
            Role.ICE,
            Role.PAR,
            Role.MIXED_LAYER_DEPTH,
            Role.YEAR_ANOMALY);

    final Table table;
    final StationTableSettings settings;

    /** By row of the station: its day number. */
    private final SortedMap<Integer, Integer> dayOfRow = new TreeMap<>();

    private final CfCalendar calendar;
    private final boolean climatology;

    /** Dates are in the run's calendar if they all fit it, else in the standard one. */
    public StationTable(StationTableSettings settings, @Nullable CfCalendar runCalendar) {
        this.settings = settings;
        table = Table.read(
                settings.file(),
                Stream.concat(Stream.of(DATE, Role.TEMPERATURE.key()), DAY_OF_YEAR.stream())
                        .toArray(String[]::new));
        int[] rows = ownRows();
        Optional<String> dayOfYear = table.has(DATE)
                ? Optional.empty()
                : DAY_OF_YEAR.stream().filter(table::has).findFirst();
        climatology = settings.climatology() || dayOfYear.isPresent();
        calendar = dayOfYear.isPresent() ? readDaysOfYear(dayOfYear.get(), rows) : readDates(rows, runCalendar);
    }

    private int[] ownRows() {
        String wanted = settings.station();
        if (wanted == null && !table.has(STATION)) {
            return IntStream.range(0, table.size()).toArray();
        }
        List<String> stations = table.texts(STATION);
        Set<String> names = new TreeSet<>(stations);
        if (wanted == null ? names.size() > 1 : !names.contains(wanted)) {
            throw new InputException(table.file() + " holds the stations "
                    + names.stream().limit(20).collect(Collectors.joining(", "))
                    + "; set forcing.station to one of them.");
        }
        return IntStream.range(0, table.size())
                .filter(row -> wanted == null || stations.get(row).equals(wanted))
                .toArray();
    }

    private CfCalendar readDaysOfYear(String column, int[] rows) {
        double[] days = table.numbers(column);
        for (int row : rows) {
            if (Double.isNaN(days[row]) || days[row] < 1 || days[row] >= 367) {
                throw new InputException(table.place(row, column) + ": the day of the year must be from 1 to 366.");
            }
            dayOfRow.put(row, (int) days[row] - 1);
        }
        return dayOfRow.containsValue(365) ? CfCalendar.ALL_LEAP : CfCalendar.NOLEAP;
    }

    private CfCalendar readDates(int[] rows, @Nullable CfCalendar runCalendar) {
        List<Optional<CalendarDate>> dates = table.dates(DATE);
        boolean fits = runCalendar != null
                && IntStream.of(rows)
                        .mapToObj(dates::get)
                        .flatMap(Optional::stream)
                        .allMatch(runCalendar::has);
        CfCalendar own = fits ? requireNonNull(runCalendar) : CfCalendar.STANDARD;
        for (int row : rows) {
            CalendarDate date = dates.get(row)
                    .orElseThrow(() -> new InputException(
                            table.place(row, DATE) + ": the date is missing; add it or remove the row."));
            if (!own.has(date)) {
                throw new InputException(table.place(row, DATE) + ": " + date + " does not exist in the " + own.cfName()
                        + " calendar; correct it, or set time.calendar.");
            }
            dayOfRow.put(row, own.dayNumber(date));
        }
        return own;
    }

    /** A source for each known column. With a depth column, temperature, food and upwelling are profiles. */
    public Map<Role, Source> sources() {
        Optional<String> depth = DEPTH.stream().filter(table::has).findFirst();
        Map<Role, Source> sources = new EnumMap<>(Role.class);
        for (Role role : Stream.concat(BY_DEPTH.stream(), BY_DAY.stream()).toList()) {
            column(role)
                    .ifPresent(column -> sources.put(
                            role,
                            depth.isPresent() && BY_DEPTH.contains(role)
                                    ? new ProfileSource(this, role, column, depth.get())
                                    : new TableSource(this, role, column)));
        }
        return sources;
    }

    private Optional<String> column(Role role) {
        if (table.has(role.key())) {
            return Optional.of(role.key());
        }
        List<String> known = table.columns().stream()
                .filter(name -> role == role.atSurface() && Aliases.isCommon(role, name.replace(' ', '_')))
                .toList();
        if (known.size() > 1) {
            throw new InputException(table.file() + ": the columns " + String.join(" and ", known) + " could each be "
                    + role.key() + "; rename the right one to that.");
        }
        return known.stream().findFirst();
    }

    /** A value and the row that it stands in. */
    record Value(int row, double number) {}

    /** A column's checked values, by day number. Empty cells are left out. */
    SortedMap<Integer, List<Value>> byDay(Role role, String column) {
        double[] numbers = table.numbers(column);
        SortedMap<Integer, List<Value>> values = new TreeMap<>();
        dayOfRow.forEach((row, day) -> {
            if (!Double.isNaN(numbers[row])) {
                if (!role.quantity().admits(numbers[row])) {
                    throw new InputException(
                            table.place(row, column) + ": " + role.quantity().impossible(numbers[row])
                                    + "; convert the column to that unit, and leave missing values empty.");
                }
                values.computeIfAbsent(day, unused -> new ArrayList<>())
                        .add(new Value(row, role.quantity().clamp(numbers[row])));
            }
        });
        if (values.isEmpty()) {
            throw new InputException(description(column) + " is empty; fill it in or remove it.");
        }
        return values;
    }

    String description(String column) {
        return table.file() + (settings.station() == null ? "" : ", station " + settings.station()) + ", column "
                + column;
    }

    String date(int dayNumber) {
        CalendarDate date = calendar.date(dayNumber);
        return climatology ? "day " + calendar.dayOfYear(dayNumber) + " of the year" : date.toString();
    }

    /** Records at noon of their days, so that daily rows each drive their own day. */
    Timeline timeline(Set<Integer> days, String column) {
        double[] noons = days.stream().mapToDouble(day -> day + 0.5).toArray();
        try {
            return climatology
                    ? Timeline.climatology(calendar, noons, settings.maxGapDays())
                    : Timeline.dated(calendar, noons, Double.NaN, Double.NaN, settings.maxGapDays());
        } catch (InputException e) {
            throw e.at(description(column));
        }
    }
}
