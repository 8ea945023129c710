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
 * Gives every record of a series the interval that it covers, and stands it at the middle. Where the files have no bounds,
 * the length comes from the spacing of the records, so it takes the whole series. docs/netcdf.md lists the rules.
 */
public final class RecordIntervals {
    /** For records that the first release stood at another time. */
    static final Interpretation MOVED = Interpretation.earlier("time_stamp = \"literal\"");

    /** In days. */
    public static final double MINUTE = 1.0 / 1440;

    /** From this many days between records on, half an interval is too much to be wrong by. */
    private static final double MUST_BE_KNOWN = 7 - MINUTE;

    /** In order of time. */
    public final List<Stamp> stamps = new ArrayList<>();

    public Interpretation interpretation = Interpretation.NONE;

    private final CfCalendar calendar;
    private final FieldRole role;

    /** @throws InputException if the records are far apart, and nothing says what their times mean */
    public RecordIntervals(List<Stamp> asDated, CfCalendar calendar, FieldRole role) {
        this.calendar = calendar;
        this.role = role;
        // An archive may join files from sources that date their records differently.
        asDated.stream()
                .collect(Collectors.groupingBy(
                        stamp -> stamp.dating().reason() + stamp.dating().stamp(),
                        LinkedHashMap::new,
                        Collectors.toList()))
                .values()
                .forEach(this::place);
        stamps.sort(Stamp.ORDER);
    }

    private void place(List<Stamp> alike) {
        TimeConvention dating = alike.get(0).dating();
        if (dating.basis() == Basis.BOUNDS) {
            stamps.addAll(alike);
            tell(alike.get(0), dating);
            return;
        }
        NavigableSet<Double> times = new TreeSet<>();
        alike.stream().map(Stamp::time).forEach(time -> {
            if (times.isEmpty() || time - times.last() > MINUTE / 2) {
                times.add(time);
            }
        });
        double spacing = times.size() > 1 ? spacing(times) : dating.days();
        TimeConvention settled = dating.stamp() == null ? settle(alike.get(0), times, spacing) : dating;
        if (Double.isNaN(spacing) && settled.stamp() != TimeStamp.INSTANT) {
            if (settled.basis() == Basis.SETTING && settled.stamp() != TimeStamp.MIDDLE) {
                throw InputException.thatMayPass(
                        alike.get(0).file() + " has one record, so the length of its interval is"
                                + " unknown; add more, or set time_stamp in " + role.table() + " to \"middle\".");
            }
            settled = TimeConvention.of(TimeStamp.INSTANT, settled.basis(), "as there is only one");
        }
        // Several days apart, records that cover a day each have gaps between them.
        double days = dating.days() < spacing / 1.5 ? dating.days() : spacing;
        int first = stamps.size();
        for (Stamp stamp : alike) {
            stamps.add(covering(stamp, settled, days, times));
        }
        tell(stamps.get(first), settled);
        if (stamps.get(first).time() != alike.get(0).time() && settled.basis() != Basis.SETTING) {
            interpretation = interpretation.and(MOVED);
        }
    }

    /** The usual days between records, to the second. */
    private static double spacing(NavigableSet<Double> times) {
        double[] steps = times.headSet(times.last()).stream()
                .mapToDouble(time -> requireNonNull(times.higher(time)) - time)
                .sorted()
                .toArray();
        return Math.rint(86_400 * steps[(steps.length - 1) / 2]) / 86_400;
    }

    /** For files that leave it open. An interval begins and ends at midnight, so a time at noon or in mid-month is its middle. */
    private TimeConvention settle(Stamp first, NavigableSet<Double> times, double spacing) {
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
        return midnight && Math.abs(spacing - 1) < MINUTE && first.dating().basis() == Basis.STATED
                ? TimeConvention.of(TimeStamp.START, Basis.ASSUMED, "as they are daily means dated at midnight")
                : TimeConvention.of(TimeStamp.INSTANT, Basis.ASSUMED, "as the file does not say that they are means");
    }

    private boolean allOnDays(Set<Double> times, int first, int last) {
        return times.stream().map(time -> date(time).day()).allMatch(day -> day >= first && day <= last);
    }

    private CalendarDate date(double time) {
        return calendar.date((int) Math.floor(time + MINUTE));
    }

    private Stamp covering(Stamp stamp, TimeConvention dating, double days, NavigableSet<Double> times) {
        double time = stamp.time();
        TimeStamp at = requireNonNull(dating.stamp());
        double[] ends = wholeMonths(time, at, days).orElseGet(() -> switch (at) {
            case START -> new double[] {time, time + upTo(times.higher(time + MINUTE), time, days)};
            case END -> new double[] {time - upTo(times.lower(time - MINUTE), time, days), time};
            case MIDDLE -> new double[] {time - days / 2, time + days / 2};
            case INSTANT, LITERAL -> new double[] {time, time};
        });
        boolean stays = at == TimeStamp.MIDDLE || at == TimeStamp.INSTANT;
        return new Stamp(stamp.file(), stamp.index(), stays ? time : (ends[0] + ends[1]) / 2, ends[0], ends[1], dating);
    }

    /** The usual length, unless the neighbour shows it to be uneven, as the last 8-day mean of a year is. */
    private static double upTo(@Nullable Double neighbour, double time, double days) {
        double step = neighbour == null ? days : Math.abs(neighbour - time);
        return step < 1.5 * days && Math.abs(step - days) > MINUTE ? step : days;
    }

    /** Months, seasons and years follow the calendar. One that is dated by its last day includes that day. */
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

    private void tell(Stamp first, TimeConvention dating) {
        String meaning = dating.basis() == Basis.BOUNDS
                ? "records are means between their bounds"
                : dating.stamp() == TimeStamp.INSTANT
                        ? "records are instants"
                        : "records are means dated at their "
                                + String.valueOf(dating.stamp()).toLowerCase(Locale.ROOT);
        String example = first.from() == first.to()
                ? ""
                : "; the first covers " + calendar.timestamp(first.from()) + " to " + calendar.timestamp(first.to());
        interpretation = interpretation.and(new Interpretation(
                List.of(meaning + ", " + dating.reason() + example),
                dating.basis() == Basis.ASSUMED
                        ? List.of(meaning + ", " + dating.reason() + " (time_stamp)")
                        : List.of(),
                List.of()));
    }
}
