package org.copeflow.processor.checkpoint;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.copeflow.errors.InputException;
import org.copeflow.spacetime.CalendarDate;

/** Finds the checkpoint of another run that start_from stands for. */
public final class StartingState {
    private StartingState() {}

    /**
     * A checkpoint of this member or, failing that, of the one named after its species: the one that is kept of the start's
     * date, or else the final one.
     */
    public static CheckpointFile find(Path output, String member, String species, CalendarDate start) {
        Path ofMember = output.resolve(Checkpoints.DIRECTORY).resolve(member);
        List<CheckpointFile> files = Checkpoints.newestFirst(
                        Files.isDirectory(ofMember) ? ofMember : ofMember.resolveSibling(species))
                .toList();
        List<CheckpointFile> kept = files.stream()
                .filter(file -> file.header().getWindowDays() > 0
                        && file.header().getDaysDone()
                                >= files.get(0).header().getDaysDone()
                                        - file.header().getWindowDays())
                .toList();
        Optional<CheckpointFile> ofDate =
                kept.stream().filter(file -> file.date().equals(start)).findFirst();
        if (ofDate.isPresent()) {
            return ofDate.get();
        }
        String others = kept.isEmpty()
                ? ""
                : " It also keeps dates from " + kept.get(kept.size() - 1).date() + " to "
                        + kept.get(0).date() + ".";
        CheckpointFile last = files.stream()
                .findFirst()
                .filter(newest -> newest.header().getLast())
                .orElseThrow(() -> new InputException(
                        output + " holds no final state of " + member + "; set start_from to the output"
                                + " directory of a finished run with that member or species." + others));
        if (last.date().month() != start.month() || last.date().day() != start.day()) {
            throw new InputException("start_from: " + output + " left off at " + last.date()
                    + ", so time.start must be that day of some year, not " + start + "." + others);
        }
        return last;
    }

    public static void restore(CheckpointFile file, CheckpointFile.StateReader state) {
        if (!file.restore(state)) {
            throw new InputException(file.path() + " is damaged; run that run's command again to restore it.");
        }
    }
}
