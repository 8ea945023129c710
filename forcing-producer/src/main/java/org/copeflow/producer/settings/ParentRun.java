package org.copeflow.producer.settings;

import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;

/**
 * The output of a larger run, which says how many animals lie beyond this run's edges.
 *
 * @param member the member or species that takes its animals from here
 * @param bounds each record's first day and the day after its last, in the calendar's run days
 * @param openEdges whether animals flowed into that run too
 * @param abundance by record, as [stage][sea cell] in m-2
 */
public record ParentRun(
        String member,
        Path file,
        Sea sea,
        RunCalendar calendar,
        boolean climatological,
        List<Integer> bounds,
        List<String> stages,
        boolean openEdges,
        IntFunction<float[]> abundance) {
    /** Whether it is one climatological year, which repeats. Any other run is matched by date. */
    public boolean repeats() {
        return climatological && bounds.get(bounds.size() - 1) == calendar.anniversary(1);
    }
}
