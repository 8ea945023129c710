package org.copeflow.processor.checkpoint;

import java.util.List;
import java.util.Optional;
import org.copeflow.errors.Differences;
import org.copeflow.spacetime.CalendarDate;

/**
 * What a checkpoint must share with a run to be resumed by it.
 *
 * @param settings every setting but the run's end, as "key = value"
 * @param end the day after the run's last
 */
public record RunIdentity(List<String> settings, CalendarDate end) {
    /** Refuses a checkpoint of other settings or a later end, and says whether this run extends it. */
    boolean extendsRunOf(CheckpointFile file) {
        CalendarDate before = CalendarDate.parse(file.header().getEnd());
        Differences.between(fixed(file.header().getSettings()), fixed(settings))
                .or(() -> Optional.of("it ended on " + before + " and now ends on " + end)
                        .filter(text -> end.compareTo(before) < 0))
                .ifPresent(difference -> {
                    throw Checkpoints.refusal(file, "has other settings: " + difference);
                });
        return end.compareTo(before) > 0;
    }

    /** After that: whether the settings that say how to read the forcing differ. Its checksums then decide whether the run resumes. */
    boolean readsOtherwiseThan(CheckpointFile file) {
        return !file.header().getSettings().equals(settings);
    }

    private static List<String> fixed(List<String> settings) {
        return settings.stream()
                .filter(
                        line -> !line.matches(
                                "forcing\\.([^=]*\\.)?(time_stamp|positions|polar_vectors|ignore|grid_relative|zero_is_land|units|levels) = .*"))
                .toList();
    }
}
