package org.copeflow.spacetime;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.copeflow.errors.InputException;

/** The units of a CF time coordinate, such as "hours since 1950-01-01 00:00:00". */
public final class TimeUnits {
    private static final Pattern FORM = Pattern.compile(
            "([a-z]+) +since +(-?\\d{1,4})-(\\d{1,2})(?:-(\\d{1,2}))?"
                    + "(?:[ t]+(\\d{1,2})(?::(\\d{1,2})(?::(\\d{1,2}(?:\\.\\d*)?))?)?)?"
                    + " *(?:z|utc|gmt|([+-])(\\d{1,2})(?::?(\\d{2}))?)?",
            Pattern.CASE_INSENSITIVE);

    /** CDO's absolute axis, on which 20010131.5 is noon of 31 January 2001. */
    private static final String ABSOLUTE = "day as %Y%m%d.%f";

    private static final String MONTHS = "JAN|FEB|MAR|APR|MAY|JUN|JUL|AUG|SEP|OCT|NOV|DEC";
    private static final Pattern MONTH_NAME = Pattern.compile("-(" + MONTHS + ")-", Pattern.CASE_INSENSITIVE);

    /** The furthest that a time may lie from its origin: about 100,000 years. */
    private static final double MAX_DAYS = 4e7;

    private final CfCalendar calendar;
    private final CalendarDate origin;

    /** NaN on an absolute axis. */
    private final double originInstant;
    /** NaN for calendar months, which differ in length. */
    private final double unitsPerDay;

    private TimeUnits(CfCalendar calendar, CalendarDate origin, double originInstant, double unitsPerDay) {
        this.calendar = calendar;
        this.origin = origin;
        this.originInstant = originInstant;
        this.unitsPerDay = unitsPerDay;
    }

    public static TimeUnits parse(String units, CfCalendar calendar) {
        if (units.strip().equals(ABSOLUTE)) {
            return new TimeUnits(calendar, new CalendarDate(0, 1, 1), Double.NaN, 1);
        }
        Matcher parts = FORM.matcher(MONTH_NAME
                .matcher(units.strip())
                .replaceFirst(name -> "-" + (MONTHS.indexOf(name.group(1).toUpperCase(Locale.ROOT)) / 4 + 1) + "-"));
        if (!parts.matches()) {
            throw unreadable(units);
        }
        double unitsPerDay = switch (parts.group(1).toLowerCase(Locale.ROOT)) {
            case "nanoseconds" -> 864e11;
            case "microseconds" -> 864e8;
            case "ms", "milliseconds" -> 864e5;
            case "s", "sec", "secs", "second", "seconds" -> 86400;
            case "min", "mins", "minute", "minutes" -> 1440;
            case "h", "hr", "hrs", "hour", "hours" -> 24;
            case "d", "day", "days" -> 1;
            case "month", "months" -> Double.NaN;
            default -> throw unreadable(units);
        };
        var origin = new CalendarDate((int) number(parts, 2, 0), (int) number(parts, 3, 1), (int) number(parts, 4, 1));
        double zoneHours = ("-".equals(parts.group(8)) ? -1 : 1) * (number(parts, 9, 0) + number(parts, 10, 0) / 60);
        double hours = number(parts, 5, 0) + number(parts, 6, 0) / 60 + number(parts, 7, 0) / 3600 - zoneHours;
        return new TimeUnits(calendar, origin, calendar.dayNumber(origin) + hours / 24, unitsPerDay);
    }

    /** Converts a coordinate value to a fractional day number. Months are calendar months. */
    public double instant(double value) {
        if (Double.isNaN(originInstant)) {
            int digits = (int) value;
            var date = new CalendarDate(digits / 10_000, digits / 100 % 100, digits % 100);
            return calendar.dayNumber(date) + value - digits;
        }
        if (!(Math.abs(Double.isNaN(unitsPerDay) ? 31 * value : value / unitsPerDay) < MAX_DAYS)) {
            throw new InputException("the time " + value + " is too far from " + origin + " to be a date.");
        }
        if (!Double.isNaN(unitsPerDay)) {
            return originInstant + value / unitsPerDay;
        }
        int month = origin.month() + (int) Math.floor(value);
        int start = calendar.monthStart(origin.year(), month);
        int length = calendar.monthStart(origin.year(), month + 1) - start;
        double intoMonth = originInstant - calendar.monthStart(origin.year(), origin.month());
        return start + intoMonth + (value - Math.floor(value)) * length;
    }

    /** Converts a float to the roundest time within its precision, which for seconds since 1900 is four minutes. */
    public double roundestInstant(float value) {
        double instant = instant(value);
        double tolerance = Math.ulp(value) / 2 / unitsPerDay + 1e-9;
        return DoubleStream.of(2, 24, 48, 96, 1440)
                .map(perDay -> Math.rint(instant * perDay) / perDay)
                .filter(round -> Math.abs(round - instant) <= tolerance)
                .findFirst()
                .orElse(instant);
    }

    private static double number(Matcher parts, int group, double absent) {
        String text = parts.group(group);
        return text == null ? absent : Double.parseDouble(text);
    }

    private static InputException unreadable(String units) {
        return new InputException(
                "the time units '" + units + "' are not of the form 'days since 2001-01-01 00:00:00'.");
    }
}
