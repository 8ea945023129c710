package org.copeflow.streaming;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.Domain;
import org.copeflow.schemas.wire.ForcingStart;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;

/** Converts a run's grid and calendar to and from their Avro records, identically for every stage. */
public final class StreamHeaders {
    /** The provenance entry that lists settings to read the forcing as the first release did. Never output. */
    public static final String LEGACY_READER_SETTINGS = "earlier_reading";

    /** The provenance entry of a stream whose last transport interval may stay open, as the first release's did not. */
    public static final Attribute OPEN_ENDED = new Attribute("frame_rules", "2");

    /** What a stream without a {@link ForcingStart} means. */
    public static final ForcingStart FROM_THE_START = new ForcingStart(0, 0, 0, List.of());

    /** In an attribute's name, it follows the changes of the forcing for which alone that attribute holds. */
    public static final String VARIANT_SEPARATOR = "|";

    private StreamHeaders() {}

    /** Whether a provenance entry is for users, and not only for the stages. */
    public static boolean isShown(Attribute fact) {
        return !fact.getName().equals(LEGACY_READER_SETTINGS) && !fact.getName().equals(OPEN_ENDED.getName());
    }

    /** The days that are stepped before the first written one. */
    public static long spinUpDays(Schedule schedule) {
        return (long) schedule.getSpinUpYears() * calendar(schedule).anniversary(1);
    }

    /** The days of the whole run, spin-up included. */
    public static long totalDays(Schedule schedule) {
        return spinUpDays(schedule) + schedule.getDays();
    }

    /** The days, spin-up included, that a member must have stepped to take up a stream. */
    public static long daysBefore(ForcingStart start, Schedule schedule) {
        return start.getFirstDay() == 0 ? 0 : spinUpDays(schedule) + start.getFirstDay();
    }

    /** Whether the first year's frames are stepped more than once. */
    public static boolean replaysFirstYear(Schedule schedule) {
        return schedule.getSpinUpYears() > 0
                || (schedule.getRepeating()
                        && schedule.getDays() > calendar(schedule).anniversary(1));
    }

    /** The key of the supplement that holds, during spin-up, for the members with some changes of the forcing. */
    public static String inSpinUp(String changes) {
        return changes.isEmpty() ? "spin-up" : "spin-up; " + changes;
    }

    /** The attributes for a member with some changes of the forcing, which are empty for the run's own. */
    public static List<Attribute> attributesFor(String changes, List<Attribute> all) {
        String prefix = changes + VARIANT_SEPARATOR;
        Map<String, String> texts = new LinkedHashMap<>();
        for (Attribute each : all) {
            if (each.getName().startsWith(prefix)) {
                texts.put(each.getName().substring(prefix.length()), each.getText());
            } else if (!each.getName().contains(VARIANT_SEPARATOR)) {
                texts.put(each.getName(), each.getText());
            }
        }
        return texts.entrySet().stream()
                .filter(each -> changes.isEmpty() || !each.getValue().isEmpty())
                .map(each -> new Attribute(each.getKey(), each.getValue()))
                .toList();
    }

    public static Domain domain(Sea sea) {
        Grid grid = sea.grid();
        return new Domain(
                grid.isStation(),
                grid.south(),
                grid.west(),
                grid.latStep(),
                grid.lonStep(),
                grid.rows(),
                grid.columns(),
                Packed.of(sea.gridCells()));
    }

    public static Sea sea(Domain domain) {
        Grid grid = domain.getStation()
                ? Grid.station(domain.getSouth(), domain.getWest())
                : new Grid(
                        domain.getSouth(),
                        domain.getWest(),
                        domain.getLatStep(),
                        domain.getLonStep(),
                        domain.getRows(),
                        domain.getColumns());
        int[] cells = Packed.ints(domain.getSeaCells());
        if (cells.length == 0
                || cells[0] < 0
                || cells[cells.length - 1] >= grid.size()
                || IntStream.range(1, cells.length).anyMatch(i -> cells[i] <= cells[i - 1])) {
            throw new StreamException(
                    "the stream's seaCells must be one or more of the grid's " + grid.size() + " cells, ascending.");
        }
        return new Sea(grid, cells);
    }

    public static RunCalendar calendar(Schedule schedule) {
        return RunCalendar.of(schedule.getCalendar(), schedule.getStart());
    }

    /** The days on the forcing topic: the run's, but at least a year with spin-up and at most one if it repeats. */
    public static int streamedDays(Schedule schedule) {
        int firstYear = calendar(schedule).anniversary(1);
        int needed = schedule.getSpinUpYears() > 0 ? Math.max(firstYear, schedule.getDays()) : schedule.getDays();
        return schedule.getRepeating() ? Math.min(firstYear, needed) : needed;
    }

    /** Refuses a stream whose settings fingerprint differs from this stage's. */
    public static void requireSameSettings(String expected, String received) {
        // A third-party publisher sends an empty fingerprint.
        if (!received.isEmpty() && !expected.equals(received)) {
            throw new InputException("the stages of this run were given different settings;"
                    + " start all three with the same configuration and --set options.");
        }
    }
}
