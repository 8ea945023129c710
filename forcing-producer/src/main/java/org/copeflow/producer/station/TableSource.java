package org.copeflow.producer.station;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.series.Source;
import org.copeflow.producer.series.Timeline;
import org.copeflow.producer.settings.ProducerSettings.StationTableSettings;
import org.copeflow.producer.settings.Role;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.spacetime.Sea;
import org.copeflow.tables.Table;
import org.jspecify.annotations.Nullable;

/** One column of a station's table. A row stands at noon of its date, so daily rows each drive their own day. */
public final class TableSource implements Source {
    private static final String DATE = "date";
    private static final List<Role> COLUMNS =
            List.of(Role.TEMPERATURE, Role.DEEP_TEMPERATURE, Role.FOOD, Role.CHLOROPHYLL, Role.ICE);

    private final String description;
    private final Timeline timeline;
    private final double[] values;

    private TableSource(
            Table table, Role role, List<CalendarDate> dates, CfCalendar calendar, StationTableSettings settings) {
        description = table.file() + ", column " + role.key();
        double[] numbers = table.numbers(role.key());
        SortedMap<Integer, Integer> rowOfDay = new TreeMap<>();
        for (int row = 0; row < numbers.length; row++) {
            if (Double.isNaN(numbers[row])) {
                continue;
            }
            if (!role.quantity().admits(numbers[row])) {
                throw new InputException(
                        table.place(row, role.key()) + ": " + role.quantity().impossible(numbers[row])
                                + "; convert the column to that unit, and leave missing values empty.");
            }
            Integer earlier = rowOfDay.putIfAbsent(dayNumber(table, row, dates.get(row), calendar), row);
            if (earlier != null && numbers[earlier] != numbers[row]) {
                throw new InputException(table.place(row, role.key()) + ": " + dates.get(row) + " has another value at "
                        + table.place(earlier) + "; keep one row for each day.");
            }
        }
        if (rowOfDay.isEmpty()) {
            throw new InputException(description + " is empty; fill it in or remove it.");
        }
        values = rowOfDay.values().stream()
                .mapToDouble(row -> role.quantity().clamp(numbers[row]))
                .toArray();
        double[] noons =
                rowOfDay.keySet().stream().mapToDouble(day -> day + 0.5).toArray();
        try {
            timeline = settings.climatology()
                    ? Timeline.climatology(calendar, noons, settings.maxGapDays())
                    : Timeline.dated(calendar, noons, Double.NaN, Double.NaN, settings.maxGapDays());
        } catch (InputException e) {
            throw e.at(description);
        }
    }

    /** A source for each known column. The dates are in the run's calendar if they all fit it, else in the standard. */
    public static Map<Role, Source> read(StationTableSettings settings, @Nullable CfCalendar runCalendar) {
        Table table = Table.read(settings.file(), DATE, Role.TEMPERATURE.key());
        List<Optional<CalendarDate>> cells = table.dates(DATE);
        List<CalendarDate> dates = IntStream.range(0, table.size())
                .mapToObj(row -> cells.get(row)
                        .orElseThrow(() -> new InputException(
                                table.place(row, DATE) + ": the date is missing; add it or remove the row.")))
                .toList();
        CfCalendar calendar =
                runCalendar != null && dates.stream().allMatch(runCalendar::has) ? runCalendar : CfCalendar.STANDARD;
        Map<Role, Source> sources = new EnumMap<>(Role.class);
        COLUMNS.stream()
                .filter(role -> table.has(role.key()))
                .forEach(role -> sources.put(role, new TableSource(table, role, dates, calendar, settings)));
        return sources;
    }

    private static int dayNumber(Table table, int row, CalendarDate date, CfCalendar calendar) {
        if (!calendar.has(date)) {
            throw new InputException(table.place(row, DATE) + ": " + date + " does not exist in the "
                    + calendar.cfName() + " calendar; correct it, or set time.calendar.");
        }
        return calendar.dayNumber(date);
    }

    @Override
    public Timeline timeline() {
        return timeline;
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public Reader on(Sea sea, Supplier<float[]> depths) {
        return record -> new float[] {(float) values[record]};
    }
}
