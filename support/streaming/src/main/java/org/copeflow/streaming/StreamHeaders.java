package org.copeflow.streaming;

import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.Domain;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;

/** Converts between a run's grid and calendar and their records on the wire, the same way for every stage. */
public final class StreamHeaders {
    /** In a forcing header's provenance: the settings that give the forcing as the first release read it. No output records it. */
    public static final String EARLIER_READING = "earlier_reading";

    private StreamHeaders() {}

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

    /** The days of forcing on the topic: the written days, but a whole year if it is replayed, and no more if it repeats. */
    public static int streamedDays(Schedule schedule) {
        int firstYear = calendar(schedule).anniversary(1);
        int needed = schedule.getSpinUpYears() > 0 ? Math.max(firstYear, schedule.getDays()) : schedule.getDays();
        return schedule.getRepeating() ? Math.min(firstYear, needed) : needed;
    }

    /** Refuses a stream that a stage with other settings wrote. */
    public static void requireSameSettings(String own, String received) {
        // A publisher other than Copeflow's own gives none.
        if (!received.isEmpty() && !own.equals(received)) {
            throw new InputException("the stages of this run were given different settings;"
                    + " start all three with the same configuration and --set options.");
        }
    }
}
