package org.copeflow.processor.checkpoint;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.copeflow.errors.SettingsDiff;
import org.copeflow.spacetime.CalendarDate;

/**
 * What a checkpoint must share with a run to be resumed by it.
 *
 * @param settings every setting but the run's end, as "key = value"
 * @param end the day after the run's last
 */
public record RunIdentity(List<String> settings, CalendarDate end) {
    /** Stored beside the settings. The first release stored no such line, and read some files differently. */
    private static final String READERS = "readers = 2";

    /** What a new checkpoint holds as its settings. */
    public List<String> stored() {
        return Stream.concat(settings.stream(), Stream.of(READERS)).toList();
    }

    /** Whether a checkpoint's run surely read its files as this one does. */
    boolean readsAs(CheckpointFile file) {
        return file.header().getSettings().equals(stored());
    }

    /** Refuses a checkpoint of other settings or a later end, and says whether this run extends it. */
    boolean extendsRunOf(CheckpointFile file) {
        CalendarDate before = CalendarDate.parse(file.header().getEnd());
        SettingsDiff.between(fixed(file.header().getSettings()), fixed(settings))
                .or(() -> Optional.of("it ended on " + before + " and now ends on " + end)
                        .filter(text -> end.compareTo(before) < 0))
                .ifPresent(difference -> {
                    throw Checkpoints.refusal(file, "has other settings: " + difference);
                });
        return end.compareTo(before) > 0;
    }

    /** After that: whether the settings that say how to read the forcing differ. Its checksums then decide whether the run resumes. */
    boolean readsOtherwiseThan(CheckpointFile file) {
        return !readsAs(file) && !file.header().getSettings().equals(settings);
    }

    private static List<String> fixed(List<String> settings) {
        return settings.stream()
                .filter(line -> !line.equals(READERS))
                .filter(
                        line -> !line.matches(
                                "forcing\\.([^=]*\\.)?(time_stamp|positions|position_signs|polar_vectors|ignore|grid_relative|zero_is_land|units|levels) = .*"))
                .toList();
    }
}
