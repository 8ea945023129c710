package org.copeflow.producer.gridded.time;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.gridded.variable.Axes;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.series.Interpretation;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.NetcdfFiles;
import org.copeflow.producer.settings.NetcdfFiles.TimeStamp;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.spacetime.TimeUnits;

/**
 * Reads the times of one file's records from its time axis and bounds, a scalar, its attributes or the configuration.
 * {@link RecordIntervals} then works out the intervals that the file does not give.
 */
public final class FileTimes {
    private static final int MONTHS = 12;

    /** A climatology keeps its stated time if that is within this many days of the middle of its bounds. */
    private static final double NEARLY_CENTRED = 2;

    /** A record's file and index, its time, and the interval that it covers, as day numbers (NaN until known). */
    public record Stamp(Path file, int index, double time, double from, double to, TimeConvention convention) {
        public static final Comparator<Stamp> ORDER =
                Comparator.comparingDouble(Stamp::time).thenComparing(Stamp::file);
    }

    public final List<Stamp> stamps = new ArrayList<>();
    public CfCalendar calendar = CfCalendar.NOLEAP;
    public boolean climatology;

    /** Whether the file has no time information, so that its one record applies to every day. */
    public boolean timeless;

    public Interpretation interpretation = Interpretation.NONE;

    private final FieldVariable field;
    private final NetcdfFiles.Times settings;

    /** If the file is {@code growing}, trailing records that have no time or no data yet are left out. */
    public FileTimes(FieldVariable field, boolean growing) {
        this.field = field;
        FieldRole role = field.role;
        settings = field.settings.times();
        climatology = settings.climatology();
        NetcdfVariable time = role.changesWithTime()
                ? TimeVariable.of(field, settings.stamp() != TimeStamp.LITERAL).orElse(null)
                : null;
        int records = role.changesWithTime() ? field.axes.length(Axes.Kind.TIME) : 1;
        CalendarDate date = settings.date();
        if (date != null && records == 1) {
            calendar = Objects.requireNonNullElse(settings.calendar(), CfCalendar.STANDARD);
            add(calendar.dayNumber(date), calendar.dayNumber(date) + 1.0, "as date says");
        } else if (time != null) {
            fromVariable(time, growing);
        } else if (records != 1) {
            throw new InputException(field.place() + " has " + records
                    + " records but no variable with their times; add one, for example with cdo settaxis.");
        } else if (!role.changesWithTime() || !fromCoverage()) {
            if (role.changesWithTime() && role != FieldRole.OTHER && !climatology) {
                throw new InputException(field.place() + " has no time axis; in " + role.table()
                        + ", set date to its day, or climatology = true to use it on every day.");
            }
            climatology = true;
            timeless = true;
            add(0, 0, 365, TimeConvention.bounds("as it has no time"));
        }
    }

    private void fromVariable(NetcdfVariable named, boolean growing) {
        boolean literal = settings.stamp() == TimeStamp.LITERAL;
        NetcdfVariable centred = literal || settings.stamp() == TimeStamp.INSTANT
                ? null
                : TimeVariable.ofWeightedMean(field, named).orElse(null);
        NetcdfVariable time = centred == null ? named : centred;
        if (centred != null) {
            interpretation = Interpretation.assuming(
                            "its records are marked instant but taken as means, as NEMO writes those"
                                    + " that it weights by thickness (time_stamp)")
                    .and(RecordIntervals.MOVED);
        } else if (!literal
                && TimeVariable.of(field, false)
                        .filter(first -> !first.name().equals(named.name()))
                        .isPresent()) {
            interpretation = RecordIntervals.MOVED;
        }
        double[] values = time.shape().length == 1 && time.shape()[0] == 0 ? new double[0] : time.coordinates();
        int written = values.length;
        while (growing && written > 0 && (Double.isNaN(values[written - 1]) || field.isBlank(written - 1))) {
            written--;
        }
        values = Arrays.copyOf(values, written);
        String units = Objects.requireNonNullElse(
                settings.units(), time.textAttribute("units").orElse(""));
        String place = field.file.path() + ", variable " + time.name();
        if (values.length == 0 || !DoubleStream.of(values).allMatch(Double::isFinite)) {
            throw InputException.retryable(place + " is empty or has missing times; the file may be unfinished.");
        }
        if (!units.contains("since")
                && !(time.hasAttribute("time_origin") && units.matches("(?i)(day|hour).*"))
                && areMonths(time, values)) {
            climatology = true;
            if (!settings.climatology() && !(time.name() + units).matches("(?i).*month.*")) {
                interpretation = interpretation.and(
                        Interpretation.assuming("its times 1 to 12 are the months of a climatology (time_units)"));
            }
            for (double month : values) {
                TimeConvention convention = TimeConvention.bounds("from its month numbers");
                add((month - 0.5) * 365 / MONTHS, (month - 1) * 365 / MONTHS, month * 365 / MONTHS, convention);
            }
            return;
        }
        if (TimeVariable.isIssueTime(time) && settings.stamp() == null) {
            throw new InputException(place
                    + " says when a forecast was issued, and no variable says when it is valid; add"
                    + " valid_time or, if the two are the same, set time_stamp in " + field.role.table() + ".");
        }
        calendar = calendar(time, place);
        Optional<TimeBounds> bounds;
        double[] times;
        try {
            String origin = time.textAttribute("time_origin")
                    .filter(text -> !units.matches(".*(since| as ).*"))
                    .map(" since "::concat)
                    .orElse("");
            TimeUnits parsed = TimeUnits.parse(units + origin, calendar);
            times = DoubleStream.of(values)
                    .map(value -> instant(parsed, time, value))
                    .toArray();
            bounds = settings.stamp() == TimeStamp.INSTANT
                    ? Optional.empty()
                    : TimeBounds.of(field, time, parsed, calendar);
        } catch (InputException e) {
            throw new InputException(
                    place + ": " + e.getMessage() + " Set time_units in " + field.role.table() + ".", e);
        }
        TimeConvention unbounded = TimeConvention.of(field, time, times, calendar);
        for (double each : times) {
            if (bounds.isEmpty() || !addBounded(time, each, bounds.get())) {
                add(each, Double.NaN, Double.NaN, unbounded);
            }
        }
        // CF marks a climatology with its own attribute, and Ferret with "modulo".
        climatology |= time.hasAttribute("climatology") || time.hasAttribute("modulo");
    }

    private CfCalendar calendar(NetcdfVariable time, String place) {
        CfCalendar set = settings.calendar();
        try {
            return set != null
                    ? set
                    : CfCalendar.named(time.textAttribute("calendar")
                            .or(() -> time.textAttribute("calendar_type"))
                            .orElse("standard"));
        } catch (InputException e) {
            throw new InputException(place + ": " + e.getMessage() + " Set calendar in " + field.role.table() + ".", e);
        }
    }

    private static boolean areMonths(NetcdfVariable time, double[] values) {
        return Arrays.equals(
                        values,
                        IntStream.rangeClosed(1, MONTHS).asDoubleStream().toArray())
                || (time.name().equalsIgnoreCase("month")
                        && DoubleStream.of(values).allMatch(month -> month >= 1 && month <= MONTHS && month % 1 == 0));
    }

    /** Adds the next record if its bounds are usable. Tools that shift times often leave the bounds unchanged. */
    private boolean addBounded(NetcdfVariable variable, double time, TimeBounds bounds) {
        double[] ends;
        try {
            ends = bounds.of(stamps.size(), time);
        } catch (InputException e) {
            throw new InputException(
                    field.file.path() + ", variable " + bounds.name + ": " + e.getMessage()
                            + " Correct it, or set time_stamp = \"instant\" in " + field.role.table()
                            + " to ignore it.",
                    e);
        }
        if (ends.length == 0) {
            return false;
        }
        double middle = (ends[0] + ends[1]) / 2;
        if (settings.stamp() == TimeStamp.LITERAL) {
            add(ends[0], ends[1], "from " + bounds.name + ", taken literally");
            return true;
        }
        if (Math.abs(time - middle) > ends[1] - ends[0]) {
            if (settings.stamp() != null || bounds.isClimatological()) {
                return false;
            }
            throw new InputException(
                    field.file.path() + ": " + variable.name() + " dates record " + stamps.size() + " at "
                            + calendar.timestamp(time) + ", but " + bounds.name + " from " + calendar.timestamp(ends[0])
                            + " to "
                            + calendar.timestamp(ends[1]) + ". Correct one, or set time_stamp in " + field.role.table()
                            + ": \"literal\" goes by the bounds, and any other value by the time.");
        }
        boolean kept = bounds.isClimatological() && Math.abs(time - middle) <= NEARLY_CENTRED;
        if (!kept && bounds.differsFromLiteral(stamps.size(), middle != time)) {
            interpretation = interpretation.and(RecordIntervals.MOVED);
        }
        add(kept ? time : middle, ends[0], ends[1], TimeConvention.bounds("from " + bounds.name));
        return true;
    }

    static double instant(TimeUnits units, NetcdfVariable from, double value) {
        return from.isSinglePrecision() ? units.roundestInstant((float) value) : units.instant(value);
    }

    private void add(double from, double to, String reason) {
        add((from + to) / 2, from, to, TimeConvention.bounds(reason));
    }

    private void add(double time, double from, double to, TimeConvention convention) {
        stamps.add(new Stamp(field.file.path(), stamps.size(), time, from, to, convention));
    }

    /** Dates a satellite map by its time_coverage attributes. A span of several years means a seasonal climatology. */
    private boolean fromCoverage() {
        TimeCoverage span = TimeCoverage.of(field.file, CfCalendar.STANDARD).orElse(null);
        if (span == null) {
            return false;
        }
        String reason = "from its time_coverage attributes";
        if (span.to() - span.from() > 367) {
            double start = 365 * CfCalendar.STANDARD.fractionOfYear(span.from());
            double length = (365 * CfCalendar.STANDARD.fractionOfYear(span.to()) - start + 364) % 365 + 1;
            double middle = (start + length / 2) % 365;
            if (!climatology) {
                interpretation =
                        Interpretation.assuming("its time coverage of several years makes it a climatology (date)");
            }
            climatology = true;
            add(middle, middle - length / 2, middle + length / 2, TimeConvention.bounds(reason));
        } else {
            calendar = CfCalendar.STANDARD;
            add(span.from(), span.to(), reason);
        }
        return true;
    }
}
