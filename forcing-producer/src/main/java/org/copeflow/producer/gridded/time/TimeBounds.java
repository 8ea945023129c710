package org.copeflow.producer.gridded.time;

import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.gridded.variable.Axes;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.settings.NetcdfFiles;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.spacetime.TimeUnits;

/** The start and end of each record as day numbers, from a time variable's CF bounds or climatology bounds. */
final class TimeBounds {
    final String name;

    private final NetcdfVariable edges;
    private final double[] values;
    private final TimeUnits units;
    private final CfCalendar calendar;
    private final boolean climatological;

    /** Strides in {@code values}: from one record to the next, and from a record's start to its end. */
    private final int perRecord;

    private final int perEnd;

    /** Whether the time variable's bounds attribute names this variable. */
    private final boolean declared;

    private final boolean literal;
    private final boolean ownUnits;

    private TimeBounds(
            NetcdfVariable time,
            NetcdfVariable edges,
            TimeUnits timeUnits,
            CfCalendar calendar,
            NetcdfFiles.Times settings) {
        this.edges = edges;
        this.calendar = calendar;
        name = edges.name();
        values = edges.coordinates();
        literal = settings.stamp() == NetcdfFiles.TimeStamp.LITERAL;
        declared = time.textAttribute("bounds").filter(name::equals).isPresent();
        climatological = !literal
                && time.textAttribute("climatology").filter(name::equals).isPresent();
        units = !literal && settings.units() == null && Axes.hasTimeUnits(edges)
                ? TimeUnits.parse(edges.textAttribute("units").orElseThrow(), calendar)
                : timeUnits;
        ownUnits = units.instant(0) != timeUnits.instant(0) || units.instant(1) != timeUnits.instant(1);
        boolean transposed = !literal
                && edges.shape().length == 2
                && edges.dimensions().subList(1, 2).equals(time.dimensions());
        perRecord = transposed ? 1 : 2;
        perEnd = transposed ? edges.shape()[1] : 1;
    }

    /** Finds the bounds, by name too since tools often drop the attribute. They may have their own units (xarray). */
    static Optional<TimeBounds> of(FieldVariable field, NetcdfVariable time, TimeUnits timeUnits, CfCalendar calendar) {
        NetcdfFiles.Times settings = field.settings.times();
        int records = IntStream.of(time.shape()).reduce(1, Math::multiplyExact);
        Stream<Optional<String>> names = settings.stamp() == NetcdfFiles.TimeStamp.LITERAL
                ? Stream.of(time.textAttribute("bounds"))
                : Stream.of(
                        time.textAttribute("climatology"),
                        time.textAttribute("bounds"),
                        Optional.of(time.name() + "_bnds"),
                        Optional.of(time.name() + "_bounds"));
        return names.flatMap(name -> name.flatMap(field.file::variable).stream())
                .filter(edges -> {
                    int size = IntStream.of(edges.shape()).reduce(1, Math::multiplyExact);
                    // Cutting a file to one time can leave its bounds repeated along another dimension.
                    return edges.isNumeric()
                            && records > 0
                            && (size == 2 * records || (time.shape().length == 0 && size >= 2));
                })
                .findFirst()
                .map(edges -> new TimeBounds(time, edges, timeUnits, calendar, settings));
    }

    /**
     * Whether {@link NetcdfFiles.TimeStamp#LITERAL} would place a record at a different time.
     *
     * @param offCentre whether the record's time is not the middle of its bounds
     */
    boolean differsFromLiteral(int record, boolean offCentre) {
        if (declared && (ownUnits || perEnd > 1)) {
            return true;
        }
        return offCentre && !(declared && values[2 * record] < values[2 * record + 1]);
    }

    /** The start and end of the record at {@code time}; empty if they are missing or equal. */
    double[] of(int record, double time) {
        double one = values[record * perRecord];
        double other = values[record * perRecord + perEnd];
        if (!(Math.abs(one - other) > 0) || (literal && one > other)) {
            return new double[0];
        }
        double from = FileTimes.instant(units, edges, Math.min(one, other));
        double to = FileTimes.instant(units, edges, Math.max(one, other));
        if (!climatological) {
            return new double[] {from, to};
        }
        // Climatology bounds run from the season's start in the first year to its end in the last.
        int year = calendar.date((int) Math.floor(time)).year();
        year -= inYear(from, year) > time + 1 ? 1 : 0;
        double start = inYear(from, year);
        return new double[] {start, inYear(to, inYear(to, year) > start ? year : year + 1)};
    }

    private double inYear(double instant, int year) {
        CalendarDate date = calendar.date((int) Math.floor(instant));
        return calendar.dayNumberOrNext(new CalendarDate(year, date.month(), date.day()))
                + instant
                - Math.floor(instant);
    }

    boolean isClimatological() {
        return climatological;
    }
}
