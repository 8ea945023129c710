package org.copeflow.spacetime;

import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;

/**
 * The calendars of the CF conventions. A day number counts days within one calendar from an arbitrary origin, and an
 * instant is a day number with a fraction.
 */
public enum CfCalendar {
    /** Julian up to 4 October 1582, and Gregorian from the next day, the 15th. */
    STANDARD("standard", "gregorian"),
    PROLEPTIC_GREGORIAN("proleptic_gregorian", "proleptic_gregorian"),
    JULIAN("julian", "julian"),
    NOLEAP("noleap", "365_day"),
    ALL_LEAP("all_leap", "366_day"),
    DAYS_360("360_day", "360_day");

    private static final CalendarDate REFORM = new CalendarDate(1582, 10, 15);
    private static final int SHORTEST_MONTH = 28;
    private static final int[] DAYS_BEFORE_MONTH = {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334};

    private final String cfName;
    private final String alias;

    CfCalendar(String cfName, String alias) {
        this.cfName = cfName;
        this.alias = alias;
    }

    /** Parses a CF calendar attribute, including older NEMO's spellings such as "360d". */
    public static CfCalendar named(String name) {
        String plain = name.strip().replaceFirst("(?i)(?<=\\d)d$", "_day").replaceFirst("(?i)^no_leap$", "noleap");
        for (CfCalendar calendar : values()) {
            if (calendar.cfName.equalsIgnoreCase(plain) || calendar.alias.equalsIgnoreCase(plain)) {
                return calendar;
            }
        }
        throw new InputException("unknown calendar '" + name + "'; the CF calendars are "
                + Stream.of(values()).map(CfCalendar::cfName).collect(Collectors.joining(", ")) + ".");
    }

    public String cfName() {
        return cfName;
    }

    public boolean hasFixedYearLength() {
        return this == NOLEAP || this == ALL_LEAP || this == DAYS_360;
    }

    public boolean contains(CalendarDate date) {
        return date.month() >= 1 && date.month() <= 12 && date(countDays(date)).equals(date);
    }

    public int dayNumber(CalendarDate date) {
        if (!contains(date)) {
            throw new InputException(date + " does not exist in the " + cfName + " calendar.");
        }
        return countDays(date);
    }

    /** The day number of a date or, if this calendar lacks it, of the first of the next month. */
    public int dayNumberOrNext(CalendarDate date) {
        return contains(date) ? countDays(date) : monthStart(date.year(), date.month() + 1);
    }

    /** The day number of the first of a month; month 13 is the next January. */
    public int monthStart(int year, int month) {
        return countDays(new CalendarDate(year + Math.floorDiv(month - 1, 12), Math.floorMod(month - 1, 12) + 1, 1));
    }

    public int yearLength(int year) {
        return monthStart(year + 1, 1) - monthStart(year, 1);
    }

    /** The day of the year, from 1 on 1 January. */
    public int dayOfYear(int dayNumber) {
        return dayNumber - monthStart(date(dayNumber).year(), 1) + 1;
    }

    /** The fraction of the year that has elapsed at an instant, in [0, 1). */
    public double fractionOfYear(double instant) {
        int year = date((int) Math.floor(instant)).year();
        return (instant - monthStart(year, 1)) / yearLength(year);
    }

    /** Formats an instant as ISO 8601, rounded to the second. */
    public String timestamp(double instant) {
        long seconds = Math.round(instant * 86_400);
        int intoDay = Math.floorMod(seconds, 86_400);
        return date((int) Math.floorDiv(seconds, 86_400))
                + "T" + CalendarDate.padded(intoDay / 3600, 2)
                + ":" + CalendarDate.padded(intoDay / 60 % 60, 2)
                + ":" + CalendarDate.padded(intoDay % 60, 2);
    }

    public CalendarDate date(int dayNumber) {
        if (this == STANDARD) {
            return (dayNumber < countDays(REFORM) ? JULIAN : PROLEPTIC_GREGORIAN).date(dayNumber);
        }
        int year = (int) Math.floor(dayNumber / (hasFixedYearLength() ? yearLength(1) : 365.25)) + 1;
        while (monthStart(year, 1) > dayNumber) {
            year--;
        }
        int month = Math.min(12, (dayNumber - monthStart(year, 1)) / SHORTEST_MONTH + 1);
        while (monthStart(year, month) > dayNumber) {
            month--;
        }
        return new CalendarDate(year, month, dayNumber - monthStart(year, month) + 1);
    }

    private int countDays(CalendarDate date) {
        // Counting February with the year before puts each leap day at the end of a year.
        int leapYear = date.month() > 2 ? date.year() : date.year() - 1;
        int plain = 365 * date.year() + DAYS_BEFORE_MONTH[date.month() - 1] + date.day() - 1;
        return switch (this) {
            case STANDARD -> (date.compareTo(REFORM) < 0 ? JULIAN : PROLEPTIC_GREGORIAN).countDays(date);
            case PROLEPTIC_GREGORIAN ->
                plain + Math.floorDiv(leapYear, 4) - Math.floorDiv(leapYear, 100) + Math.floorDiv(leapYear, 400);
            case JULIAN -> plain + Math.floorDiv(leapYear, 4) - 2;
            case NOLEAP -> plain;
            case ALL_LEAP -> plain + leapYear + 1;
            case DAYS_360 -> 360 * date.year() + 30 * (date.month() - 1) + date.day() - 1;
        };
    }
}
