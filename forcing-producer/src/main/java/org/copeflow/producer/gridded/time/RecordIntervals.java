package org.copeflow.producer.gridded.time;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.copeflow.errors.InputException;
import org.copeflow.producer.gridded.time.FileTimes.Stamp;
import org.copeflow.producer.gridded.time.TimeConvention.Basis;
import org.copeflow.producer.series.Interpretation;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.NetcdfFiles.TimeStamp;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.jspecify.annotations.Nullable;

/**
 * Gives every record of a series the interval that it covers, and moves its time to the middle. Without bounds, the
 * length is inferred from the spacing of the whole series. docs/netcdf.md lists the rules.
 */
public final class RecordIntervals {
    /** Reported for records that the first release placed at a different time. */
    static final Interpretation MOVED = Interpretation.legacy("time_stamp = \"literal\"");

    /** One minute, in days. */
    public static final double MINUTE = 1.0 / 1440;

    /** From this spacing in days up, the time convention is not guessed: an error of half an interval is too large. */
    private static final double MUST_BE_KNOWN = 7 - MINUTE;

    /** The records with their intervals, sorted by time. */
    public final List<Stamp> stamps = new ArrayList<>();

    public Interpretation interpretation = Interpretation.NONE;

    private final CfCalendar calendar;
    private final FieldRole role;

    /** @throws InputException if the records are a week or more apart, and their time convention is unknown */
    public RecordIntervals(List<Stamp> asDated, CfCalendar calendar, FieldRole role) {
        this.calendar = calendar;
        this.role = role;
        // An archive may join files from sources that date their records differently.
        asDated.stream()
                .collect(Collectors.groupingBy(
                        stamp ->
                                stamp.convention().reason() + stamp.convention().stamp(),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .forEach(this::place);
        stamps.sort(Stamp.ORDER);
    }

    private void place(List<Stamp> alike) {
        TimeConvention convention = alike.get(0).convention();
        if (convention.basis() == Basis.BOUNDS) {
            stamps.addAll(alike);
            report(alike.get(0), convention);
            return;
        }
        NavigableSet<Double> times = new TreeSet<>();
        alike.stream().map(Stamp::time).forEach(time -> {
            if (times.isEmpty() || time - times.last() > MINUTE / 2) {
                times.add(time);
            }
        });
        double spacing = times.size() > 1 ? spacing(times) : convention.days();
        TimeConvention resolved = convention.stamp() == null ? infer(alike.get(0), times, spacing) : convention;
        if (Double.isNaN(spacing) && resolved.stamp() != TimeStamp.INSTANT) {
            if (resolved.basis() == Basis.SETTING && resolved.stamp() != TimeStamp.MIDDLE) {
                throw InputException.retryable(alike.get(0).file() + " has one record, so the length of its interval is"
                        + " unknown; add more, or set time_stamp in " + role.table() + " to \"middle\".");
            }
            resolved = TimeConvention.of(TimeStamp.INSTANT, resolved.basis(), "as there is only one");
        }
        // Daily means that are several days apart have gaps between them, not longer intervals.
        double days = convention.days() < spacing / 1.5 ? convention.days() : spacing;
        int first = stamps.size();
        for (Stamp stamp : alike) {
            stamps.add(covering(stamp, resolved, days, times));
        }
        report(stamps.get(first), resolved);
        if (stamps.get(first).time() != alike.get(0).time() && resolved.basis() != Basis.SETTING) {
            interpretation = interpretation.and(MOVED);
        }
    }

    /** The median number of days between records, rounded to the second. */
    private static double spacing(NavigableSet<Double> times) {
        double[] steps = times.headSet(times.last()).stream()
                .mapToDouble(time -> requireNonNull(times.higher(time)) - time)
                .sorted()
                .toArray();
        return Math.rint(86_400 * steps[(steps.length - 1) / 2]) / 86_400;
    }

    /** Infers an unstated convention. Intervals start at midnight, so a time at noon or in mid-month is a middle. */
    private TimeConvention infer(Stamp first, NavigableSet<Double> times, double spacing) {
        // The short last week of a year may have its middle at midnight.
        boolean noon = times.stream()
                        .filter(time -> Math.abs(time - Math.floor(time) - 0.5) < MINUTE)
                        .count()
                > 0.9 * times.size();
        boolean midnight = times.stream().allMatch(time -> Math.abs(time - Math.rint(time)) < MINUTE);
        if (spacing >= 28 && allOnDays(times, 13, 18)) {
            return TimeConvention.of(TimeStamp.MIDDLE, Basis.STATED, "as they are dated in mid-month");
        }
        if (noon && spacing > 1 - MINUTE && !(spacing >= 28 && (allOnDays(times, 1, 1) || allOnDays(times, 28, 31)))) {
            return TimeConvention.of(
                    TimeStamp.MIDDLE, spacing < 1.5 ? Basis.STATED : Basis.ASSUMED, "as they are dated at noon");
        }
        if (spacing >= MUST_BE_KNOWN) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "%s has records about %.0f days apart, from %s, and does not say what their times mean. Set time_stamp in"
                            + " %s to \"start\", \"middle\" or \"end\" of the period that each is the mean of, or to"
                            + " \"instant\" for snapshots. \"literal\" resumes a run that an earlier Copeflow stored.",
                    first.file(),
                    spacing,
                    calendar.timestamp(first.time()),
                    role.table()));
        }
        return midnight && Math.abs(spacing - 1) < MINUTE && first.convention().basis() == Basis.STATED
                ? TimeConvention.of(TimeStamp.START, Basis.ASSUMED, "as they are daily means dated at midnight")
                : TimeConvention.of(TimeStamp.INSTANT, Basis.ASSUMED, "as the file does not say that they are means");
    }

    private boolean allOnDays(Set<Double> times, int first, int last) {
        return times.stream().map(time -> date(time).day()).allMatch(day -> day >= first && day <= last);
    }

    private CalendarDate date(double time) {
        return calendar.date((int) Math.floor(time + MINUTE));
    }

    private Stamp covering(Stamp stamp, TimeConvention convention, double days, NavigableSet<Double> times) {
        double time = stamp.time();
        TimeStamp at = requireNonNull(convention.stamp());
        double[] ends = wholeMonths(time, at, days).orElseGet(() -> switch (at) {
            case START -> new double[] {time, time + upTo(times.higher(time + MINUTE), time, days)};
            case END -> new double[] {time - upTo(times.lower(time - MINUTE), time, days), time};
            case MIDDLE -> new double[] {time - days / 2, time + days / 2};
            case INSTANT, LITERAL -> new double[] {time, time};
        });
        boolean stays = at == TimeStamp.MIDDLE || at == TimeStamp.INSTANT;
        return new Stamp(
                stamp.file(), stamp.index(), stays ? time : (ends[0] + ends[1]) / 2, ends[0], ends[1], convention);
    }

    /** The usual interval length, or the step to the neighbour if uneven, as for a year's last 8-day mean. */
    private static double upTo(@Nullable Double neighbour, double time, double days) {
        double step = neighbour == null ? days : Math.abs(neighbour - time);
        return step < 1.5 * days && Math.abs(step - days) > MINUTE ? step : days;
    }

    /** Aligns monthly, seasonal and yearly means with the calendar. One dated by its last day includes that day. */
    private Optional<double[]> wholeMonths(double time, TimeStamp at, double days) {
        int months = (int) Math.round(days / 30.4);
        CalendarDate date = date(time);
        boolean lastDay = date(time + 1).day() == 1;
        boolean fits = switch (at) {
            case START -> date.day() == 1;
            case END -> date.day() == 1 || lastDay;
            case MIDDLE -> months == 1 && date.day() >= 13 && date.day() <= 18;
            case INSTANT, LITERAL -> false;
        };
        if (months < 1 || Math.abs(days / months - 30) > 2.01 || !fits) {
            return Optional.empty();
        }
        int first = date.month() + (at == TimeStamp.END ? (lastDay ? 1 : 0) - months : 0);
        return Optional.of(
                new double[] {calendar.monthStart(date.year(), first), calendar.monthStart(date.year(), first + months)
                });
    }

    private void report(Stamp first, TimeConvention convention) {
        String meaning = convention.basis() == Basis.BOUNDS
                ? "records are means between their bounds"
                : convention.stamp() == TimeStamp.INSTANT
                        ? "records are instants"
                        : "records are means dated at their "
                                + String.valueOf(convention.stamp()).toLowerCase(Locale.ROOT);
        String example = first.from() == first.to()
                ? ""
                : "; the first covers " + calendar.timestamp(first.from()) + " to " + calendar.timestamp(first.to());
        interpretation = interpretation.and(new Interpretation(
                List.of(meaning + ", " + convention.reason() + example),
                convention.basis() == Basis.ASSUMED
                        ? List.of(meaning + ", " + convention.reason() + " (time_stamp)")
                        : List.of(),
                List.of()));
    }
}
