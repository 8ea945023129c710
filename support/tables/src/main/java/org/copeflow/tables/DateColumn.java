package org.copeflow.tables;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.jspecify.annotations.Nullable;

/** Parses a column of dates, inferring from the whole column whether the day or the month comes first. */
final class DateColumn {
    private static final String TIME = "(?:[T ,]+\\d{1,2}:\\d{2}.*)?";
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})[-/.](\\d{1,2})[-/.](\\d{1,2})" + TIME);
    private static final Pattern WITH_OFFSET = Pattern.compile("\\d{4}-\\d\\d-\\d\\d[T ][\\d:.]+[+-]\\d\\d:\\d\\d");
    private static final Pattern COMPACT = Pattern.compile("(\\d{4})(\\d{2})(\\d{2})");
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d{1,2})[-/.](\\d{1,2})[-/.](\\d{4}|\\d\\d)" + TIME);
    private static final Pattern DAY_THEN_NAME = Pattern.compile("(\\d{1,2})[- ]([A-Za-z]{3,9})[- ](\\d{4})" + TIME);
    private static final Pattern NAME_THEN_DAY = Pattern.compile("([A-Za-z]{3,9})\\.? (\\d{1,2}),? (\\d{4})" + TIME);

    /** Two-digit years run from 1931, when the Continuous Plankton Recorder survey began, to 2030. */
    private static final int FIRST_SHORT_YEAR = 31;

    /** An Excel serial date from 1927 to 2050, with an optional fraction for the time of day. */
    private static final Pattern SERIAL = Pattern.compile("([1-4]\\d{4}|5[0-4]\\d{3})(?:[.,]\\d+)?");

    private static final LocalDate SERIAL_ORIGIN = LocalDate.of(1899, 12, 30);

    private DateColumn() {}

    static boolean isSerial(String cell) {
        return SERIAL.matcher(cell).matches();
    }

    static boolean hasShortYear(String cell) {
        Matcher parts = YEAR_LAST.matcher(cell);
        return parts.matches() && parts.group(3).length() == 2;
    }

    static List<Optional<CalendarDate>> parse(
            List<String> cells, @Nullable Boolean knownOrder, IntFunction<String> place) {
        boolean dayFirst = knownOrder == null ? exceedsTwelve(cells, 1) : knownOrder;
        boolean orderIsClear = knownOrder != null || dayFirst != exceedsTwelve(cells, 2);
        List<Optional<CalendarDate>> dates = new ArrayList<>();
        for (int row = 0; row < cells.size(); row++) {
            String cell = cells.get(row);
            if (Table.isMissing(cell)) {
                dates.add(Optional.empty());
                continue;
            }
            if (!orderIsClear && YEAR_LAST.matcher(cell).matches()) {
                throw new InputException(
                        place.apply(row) + ": '" + cell
                                + "' may be day/month or month/day, and the column does not settle it; write YYYY-MM-DD or, for observations, set date_order.");
            }
            CalendarDate date = date(cell, dayFirst);
            if (date == null || !(CfCalendar.ALL_LEAP.contains(date) || CfCalendar.DAYS_360.contains(date))) {
                throw new InputException(place.apply(row) + ": '" + cell + "' is not a date; write YYYY-MM-DD.");
            }
            dates.add(Optional.of(date));
        }
        return dates;
    }

    private static boolean exceedsTwelve(List<String> cells, int group) {
        return cells.stream()
                .map(YEAR_LAST::matcher)
                .anyMatch(parts -> parts.matches() && Integer.parseInt(parts.group(group)) > 12);
    }

    private static @Nullable CalendarDate date(String cell, boolean dayFirst) {
        if (isSerial(cell)) {
            LocalDate date = SERIAL_ORIGIN.plusDays(Integer.parseInt(cell.substring(0, 5)));
            return CalendarDate.parse(date.toString());
        }
        if (WITH_OFFSET.matcher(cell).matches()) {
            try {
                var utc = OffsetDateTime.parse(cell.replace(' ', 'T')).withOffsetSameInstant(ZoneOffset.UTC);
                return new CalendarDate(utc.getYear(), utc.getMonthValue(), utc.getDayOfMonth());
            } catch (DateTimeException e) {
                return null;
            }
        }
        for (Pattern form : List.of(YEAR_FIRST, COMPACT, YEAR_LAST, DAY_THEN_NAME, NAME_THEN_DAY)) {
            Matcher parts = form.matcher(cell);
            if (parts.matches()) {
                if (form.equals(YEAR_FIRST) || form.equals(COMPACT)) {
                    return date(parts, 1, 2, 3);
                }
                boolean startsWithDay = form.equals(DAY_THEN_NAME) || (form.equals(YEAR_LAST) && dayFirst);
                return startsWithDay ? date(parts, 3, 2, 1) : date(parts, 3, 1, 2);
            }
        }
        return null;
    }

    private static CalendarDate date(Matcher parts, int year, int month, int day) {
        int number = Integer.parseInt(parts.group(year));
        return new CalendarDate(
                parts.group(year).length() > 2 ? number : number + (number < FIRST_SHORT_YEAR ? 2000 : 1900),
                month(parts.group(month)),
                Integer.parseInt(parts.group(day)));
    }

    /** A month's number from its number or English name; 0 if it is neither. */
    private static int month(String text) {
        if (Character.isDigit(text.charAt(0))) {
            return Integer.parseInt(text);
        }
        return Stream.of(Month.values())
                .filter(month -> month.name().startsWith(text.toUpperCase(Locale.ROOT)))
                .mapToInt(Month::getValue)
                .findFirst()
                .orElse(0);
    }
}
