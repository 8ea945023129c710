package org.copeflow.producer.gridded.time;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;

/** The span from a file's time_coverage_start to its time_coverage_end attribute, as day numbers. */
record TimeCoverage(double from, double to) {
    private static final Pattern INSTANT =
            Pattern.compile("(\\d{4})-?(\\d\\d)-?(\\d\\d)(?:[T ](\\d\\d):?(\\d\\d):?(\\d\\d)?)?.*");

    static Optional<TimeCoverage> of(NetcdfInput file, CfCalendar calendar) {
        double from = instant(file, "time_coverage_start", calendar);
        double to = instant(file, "time_coverage_end", calendar);
        return from <= to ? Optional.of(new TimeCoverage(from, to)) : Optional.empty();
    }

    private static double instant(NetcdfInput file, String attribute, CfCalendar calendar) {
        Matcher parts = INSTANT.matcher(file.textAttribute(attribute).orElse("").strip());
        if (!parts.matches()) {
            return Double.NaN;
        }
        int[] numbers = IntStream.rangeClosed(1, 6)
                .map(group -> parts.group(group) == null ? 0 : Integer.parseInt(parts.group(group)))
                .toArray();
        CalendarDate date = new CalendarDate(numbers[0], numbers[1], numbers[2]);
        // An end date without an hour includes that whole day.
        double hours = parts.group(4) == null && attribute.endsWith("end")
                ? 24
                : numbers[3] + numbers[4] / 60.0 + numbers[5] / 3600.0;
        return calendar.contains(date) ? calendar.dayNumber(date) + hours / 24 : Double.NaN;
    }
}
