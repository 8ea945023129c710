package org.copeflow.spacetime;

import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.copeflow.errors.InputException;

/** A year, month and day, not validated against any calendar: 30 February exists in the 360-day calendar. */
public record CalendarDate(int year, int month, int day) implements Comparable<CalendarDate> {
    private static final Pattern ISO = Pattern.compile("(-?\\d{1,4})-(\\d{1,2})-(\\d{1,2})");

    public static CalendarDate parse(String text) {
        Matcher parts = ISO.matcher(text);
        if (!parts.matches()) {
            throw new InputException("'" + text + "' is not a date; write it as YYYY-MM-DD.");
        }
        return new CalendarDate(
                Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)), Integer.parseInt(parts.group(3)));
    }

    @Override
    public int compareTo(CalendarDate other) {
        return Integer.compare(sortKey(), other.sortKey());
    }

    private int sortKey() {
        return (year * 16 + month) * 32 + day;
    }

    @Override
    public String toString() {
        // Tables hold tens of thousands of dates, and String.format would be their largest cost.
        return (year < 0 ? "-" : "") + padded(Math.abs(year), 4) + "-" + padded(month, 2) + "-" + padded(day, 2);
    }

    static String padded(int number, int width) {
        String digits = Integer.toString(number);
        return "0".repeat(Math.max(0, width - digits.length())) + digits;
    }
}
