package org.copeflow.analysis.observations.darwincore;

import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.copeflow.spacetime.CalendarDate;

/** Finds each occurrence's date, in eventDate or else in year, month and day. */
final class DarwinCoreDates {
    private static final Pattern DAYS = Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)[^/]*(?:/ ?(.*))?");

    private DarwinCoreDates() {}

    /** The date of each row, or empty. An eventDate may be a range, a year or a month; it must fit in one month. */
    static List<String> of(DarwinCoreTerms terms) {
        List<String> stated = terms.texts("eventDate");
        List<Double> years = terms.numbers("year");
        List<Double> months = terms.numbers("month");
        List<Double> days = terms.numbers("day");
        return IntStream.range(0, stated.size())
                .mapToObj(row -> date(stated.get(row), years.get(row), months.get(row), days.get(row)))
                .toList();
    }

    private static String date(String stated, double year, double month, double day) {
        Matcher parts = DAYS.matcher(stated);
        if (parts.matches()) {
            String start = parts.group(1);
            String end = Objects.toString(parts.group(2), "");
            return !end.matches("\\d{4}.*") || end.startsWith(start.substring(0, 7)) ? start : "";
        }
        if (!stated.matches("|\\d{4}(-\\d\\d)?(/\\d{4}(-\\d\\d)?|/\\d\\d)?")) {
            // Not ISO 8601: a spreadsheet has rewritten it, so leave it to the table's own date parser.
            return stated;
        }
        return Double.isNaN(year + month + day) ? "" : new CalendarDate((int) year, (int) month, (int) day).toString();
    }
}
