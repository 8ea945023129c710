package org.copeflow.producer.station;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.series.Interpretation;
import org.copeflow.producer.series.Timeline;
import org.copeflow.producer.settings.Aliases;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.ProducerSettings.StationTableSettings;
import org.copeflow.producer.settings.Quantity;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.tables.Heading;
import org.copeflow.tables.Table;
import org.jspecify.annotations.Nullable;

/** Reads a table of station observations: selects the station's rows, dates them, and maps columns to fields. */
public final class StationTable {
    private static final String DATE = "date";
    private static final String STATION = "station";
    private static final List<String> DAY_OF_YEAR = List.of("day_of_year", "yearday", "doy");
    private static final List<String> DEPTH = List.of("depth", "depth_m");
    private static final List<FieldRole> BY_DEPTH =
            List.of(FieldRole.TEMPERATURE, FieldRole.FOOD, FieldRole.CHLOROPHYLL, FieldRole.W);
    private static final List<FieldRole> BY_DAY = List.of(
            FieldRole.SUBSURFACE_TEMPERATURE,
            FieldRole.DEEP_TEMPERATURE,
            FieldRole.ICE,
            FieldRole.PAR,
            FieldRole.MIXED_LAYER_DEPTH,
            FieldRole.YEAR_ANOMALY);

    final Table table;
    final StationTableSettings settings;

    /** The day number of each of the station's rows. */
    private final SortedMap<Integer, Integer> dayOfRow = new TreeMap<>();

    /** The assumptions that the table's sources have made, to report to the user. */
    final Set<String> assumed = new LinkedHashSet<>();

    private final CfCalendar calendar;
    private final boolean climatology;

    /**
     * Reads the table. Dates are in the run's calendar if they all fit it, else in the standard one.
     *
     * @param stationSetting the setting or option with which the user picks a station, for messages
     */
    public StationTable(StationTableSettings settings, @Nullable CfCalendar runCalendar, String stationSetting) {
        this.settings = settings;
        var keyColumns = Iterables.concat(
                List.of(DATE, FieldRole.TEMPERATURE.key()),
                DAY_OF_YEAR,
                settings.columns().values());
        table = Table.read(settings.file(), Iterables.toArray(keyColumns, String.class));
        settings.columns().values().forEach(table::unit);
        int[] rows = stationRows(stationSetting);
        Optional<String> dayOfYear =
                table.has(mapped(DATE)) && !settings.columns().containsKey(DAY_OF_YEAR.get(0))
                        ? Optional.empty()
                        : first(DAY_OF_YEAR);
        climatology = settings.climatology() || dayOfYear.isPresent();
        calendar = dayOfYear.isPresent() ? readDaysOfYear(dayOfYear.get(), rows) : readDates(rows, runCalendar);
    }

    /** The keys allowed in forcing.columns, which maps each to a column's name. */
    public static List<String> columnKeys() {
        return Stream.concat(
                        Stream.of(DATE, DAY_OF_YEAR.get(0), STATION, DEPTH.get(0)),
                        Stream.concat(BY_DEPTH.stream(), BY_DAY.stream()).map(FieldRole::key))
                .toList();
    }

    private String mapped(String meaning) {
        return settings.columns().getOrDefault(meaning, meaning);
    }

    private Optional<String> first(List<String> names) {
        return names.stream().map(this::mapped).filter(table::has).findFirst();
    }

    private int[] stationRows(String stationSetting) {
        String wanted = settings.station();
        if (wanted == null && !table.has(mapped(STATION))) {
            return IntStream.range(0, table.size()).toArray();
        }
        List<String> stations = table.texts(mapped(STATION));
        List<String> plain = stations.stream().map(Table::normalisedName).toList();
        if (wanted == null ? Set.copyOf(plain).size() > 1 : !plain.contains(Table.normalisedName(wanted))) {
            throw new InputException(table.file() + " holds the stations "
                    + stations.stream().distinct().sorted().limit(20).collect(Collectors.joining(", "))
                    + "; set " + stationSetting + " to one of them.");
        }
        return IntStream.range(0, table.size())
                .filter(row -> wanted == null || plain.get(row).equals(Table.normalisedName(wanted)))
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
        List<Optional<CalendarDate>> dates = table.dates(mapped(DATE));
        boolean fits = runCalendar != null
                && IntStream.of(rows)
                        .mapToObj(dates::get)
                        .flatMap(Optional::stream)
                        .allMatch(runCalendar::contains);
        CfCalendar chosen = fits ? requireNonNull(runCalendar) : CfCalendar.STANDARD;
        for (int row : rows) {
            CalendarDate date = dates.get(row)
                    .orElseThrow(() -> new InputException(
                            table.place(row, DATE) + ": the date is missing; add it or remove the row."));
            if (!chosen.contains(date)) {
                throw new InputException(table.place(row, DATE) + ": " + date + " does not exist in the "
                        + chosen.cfName() + " calendar; correct it, or set time.calendar.");
            }
            dayOfRow.put(row, chosen.dayNumber(date));
        }
        return chosen;
    }

    /** A source for each known column. With a depth column, temperature, food and upwelling are profiles. */
    public Map<FieldRole, FieldSource> sources() {
        Optional<String> depth = first(DEPTH);
        Map<FieldRole, FieldSource> sources = new EnumMap<>(FieldRole.class);
        for (FieldRole role : Stream.concat(BY_DEPTH.stream(), BY_DAY.stream()).toList()) {
            column(role)
                    .ifPresent(column -> sources.put(
                            role,
                            depth.isPresent() && BY_DEPTH.contains(role)
                                    ? new ProfileSource(this, role, column, depth.get())
                                    : new TableSource(this, role, column)));
        }
        return sources;
    }

    private Optional<String> column(FieldRole role) {
        if (table.has(mapped(role.key()))) {
            // Skip a column that the user has mapped to a different field.
            return Optional.of(mapped(role.key()))
                    .filter(name -> settings.columns().containsKey(role.key()) || !isMapped(name));
        }
        List<String> known = table.columns().stream()
                .filter(name -> role == role.atSurface()
                        && !isMapped(name)
                        && Aliases.isCommon(role, Table.key(Heading.of(name).name())))
                .toList();
        if (known.size() > 1) {
            throw new InputException(table.file() + ": the columns " + String.join(" and ", known) + " could each be "
                    + role.key() + "; set forcing.columns." + role.key() + " to the right one.");
        }
        return known.stream().findFirst();
    }

    private boolean isMapped(String column) {
        return settings.columns().values().stream().map(Table::key).anyMatch(Table.key(column)::equals);
    }

    /**
     * The table's assumptions. They are complete only after {@link #sources} has run.
     *
     * @param sparse whether the rows are so far apart that they could be weekly or monthly means
     */
    Interpretation interpretation(boolean sparse) {
        List<String> assumptions = new ArrayList<>(table.assumptions());
        if (sparse) {
            assumptions.add("each row holds on its date, so a longer mean must be dated at its middle");
        }
        assumptions.addAll(assumed);
        if (!table.unusedColumns().isEmpty()) {
            assumptions.add("the table's columns " + String.join(", ", table.unusedColumns())
                    + " are not needed (forcing.columns)");
        }
        return new Interpretation(List.of(), assumptions, List.of());
    }

    /** A value and its row in the table. */
    record Value(int row, double number) {}

    /** A column's converted and range-checked values, by day number. Empty cells are left out. */
    SortedMap<Integer, List<Value>> byDay(FieldRole role, String column) {
        String unit = table.unit(column);
        // A column named exactly like its field has a documented default unit, so that is no assumption.
        if (unit.isEmpty() && !Table.key(column).equals(role.key())) {
            assumed.add("the table's column " + column + " is " + role.key() + " in "
                    + role.quantity().unit() + " (a unit in its header)");
        }
        Quantity.Conversion conversion = unit.isEmpty()
                ? new Quantity.Conversion(1, 0)
                : role.quantity()
                        .conversionFrom(unit)
                        .orElseThrow(() -> new InputException(
                                description(column) + ": '" + unit + "' is not a known unit of " + role.key()
                                        + "; give it in " + role.quantity().knownUnits() + "."));
        double[] numbers =
                DoubleStream.of(table.numbers(column)).map(conversion::apply).toArray();
        SortedMap<Integer, List<Value>> values = new TreeMap<>();
        dayOfRow.forEach((row, day) -> {
            if (!Double.isNaN(numbers[row])) {
                if (!role.quantity().isPlausible(numbers[row])) {
                    throw new InputException(
                            table.place(row, column) + ": " + role.quantity().outOfRange(numbers[row])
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

    /** Places each record at noon of its day, so that daily rows are used without interpolation. */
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
