package org.copeflow.pipeline.resume;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.pipeline.RunDirectory;
import org.copeflow.pipeline.RunPlan;
import org.copeflow.pipeline.config.Configuration;
import org.copeflow.processor.checkpoint.CheckpointFile;
import org.copeflow.processor.checkpoint.Checkpoints;
import org.copeflow.processor.checkpoint.InputChange;
import org.copeflow.producer.Coverage;
import org.copeflow.producer.settings.InputFiles;
import org.copeflow.producer.settings.StreamedPart;
import org.copeflow.producer.settings.Watch;
import org.copeflow.schemas.wire.Checkpoint;
import org.copeflow.schemas.wire.ForcingStart;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.sink.OutputDirectory;
import org.copeflow.sink.files.ResultFile;
import org.copeflow.sink.files.Revisions;
import org.copeflow.streaming.StreamHeaders;
import org.jspecify.annotations.Nullable;

/** Plans the stream of a run that may have checkpoints: from its start, from a checkpoint, or from before a change. */
public final class ResumePlanner {

    private final RunDirectory directory;
    private final Configuration configuration;
    private final Checkpoints checkpoints;
    private final ForkJoinPool pool;
    private final @Nullable Watch watch;
    private boolean reachedEnd;

    /** @param watch for a stream that waits for its files */
    public ResumePlanner(RunDirectory directory, ForkJoinPool pool, @Nullable Watch watch) {
        this.directory = directory;
        this.pool = pool;
        this.watch = watch;
        configuration = directory.configuration();
        checkpoints = directory.checkpoints(null);
    }

    public RunPlan plan(StreamedPart part) {
        return new RunPlan(configuration, pool, directory.notices(), watch, part);
    }

    /** The days that the files hold now, as a forecast's do, whatever any directory holds. */
    public static RunPlan ofPresentForcing(Configuration configuration, ForkJoinPool pool, Consumer<String> notices) {
        RunPlan unread = new RunPlan(configuration, pool, notices, null, StreamedPart.NONE);
        Coverage coverage = unread.forcing.coverage;
        int days = Math.max(1, coverage.end(unread.header.getSchedule().getDays()));
        int first = coverage.covers(0) ? 0 : coverage.daysBeforeRecords(days - 1);
        return new RunPlan(
                configuration,
                pool,
                notices,
                null,
                new StreamedPart(new ForcingStart(first, 0, 0, List.of()), days, true));
    }

    /** The whole run, whatever the directory holds. */
    public RunPlan fromStart() {
        return plan(StartingInterval.ofNewRun(
                configuration, configuration.checkpointDays().orElse(0), Integer.MAX_VALUE));
    }

    /**
     * Resumes or extends, and refuses changed input. While all the forcing is there it is all streamed, so that the
     * output's attributes describe all of it, and the members compare it as it passes.
     */
    public RunPlan resume() {
        if (checkpoints.isEmpty()) {
            return fromStart();
        }
        StoredRun stored = new StoredRun(configuration, checkpoints, plan(StreamedPart.NONE), false);
        int window = configuration.checkpointDays().orElse(stored.most(Checkpoint::getWindowDays));
        if (stored.hasAllForcing()
                && StartingInterval.ofStartFrom(configuration).isPresent()) {
            return plan(StartingInterval.ofNewRun(configuration, window, Integer.MAX_VALUE));
        }
        requireUnchanged(stored);
        return goOn(stored, stored.schedule.getDays(), window, file -> true, "");
    }

    /** Refuses forcing that differs from what the checkpoints were stepped with, on the days whose files are still there. */
    public void requireUnchanged() {
        requireUnchanged(new StoredRun(configuration, checkpoints, plan(StreamedPart.NONE), false));
    }

    private void requireUnchanged(StoredRun stored) {
        stored.firstChange(ComparedFiles.read(directory.path())).ifPresent(found -> {
            throw Checkpoints.changedInput(found.file(), found.change().sentence(stored.calendar));
        });
    }

    /**
     * Discards the checkpoints that changed forcing has made obsolete, and plans the run from the last one that stands to
     * the end of the forcing. Nothing is discarded unless that plan can be made. No worker may be running.
     *
     * @param evenIfComplete to plan the last frame of a run that is up to date, for stages that wait for a stream
     * @return empty if the run is up to date
     */
    public Optional<RunPlan> revise(boolean evenIfComplete) {
        Path out = directory.path();
        InputFiles files = InputFiles.of(configuration.producer());
        StoredRun stored = new StoredRun(configuration, checkpoints, plan(StreamedPart.NONE), true);
        int days = Math.max(1, stored.coverage.end(stored.schedule.getDays()));
        reachedEnd = days == stored.schedule.getDays();
        int inherited = stored.most(Checkpoint::getWindowDays);
        int window = configuration.checkpointDays().orElse(inherited > 0 ? inherited : Configuration.REVISED_DAYS);
        Optional<InputChange> change = firstChange(stored, days);
        if (change.isEmpty() && !evenIfComplete && isComplete(stored, days)) {
            directory
                    .notices()
                    .accept("Nothing has changed: " + out + " is up to date until " + stored.calendar.date(days - 1)
                            + ".");
            return Optional.empty();
        }
        long unchanged = change.map(InputChange::day).map(Long::valueOf).orElse(Long.MAX_VALUE);
        Predicate<CheckpointFile> stands =
                file -> stored.daysUsed(file) <= unchanged && stored.day(file) <= days && !file.hasCutInterval();
        String news = change.map(each -> each.sentence(stored.calendar)).orElse("");
        RunPlan plan = goOn(stored, days, window, stands, news);

        if (change.isPresent()
                && StartingInterval.ofStartFrom(configuration).isEmpty()
                && configuration.members().stream()
                        .anyMatch(member -> checkpoints.of(member).noneMatch(stands))) {
            throw new InputException(
                    news + ", so the run in " + out
                            + " must go back to its start, but start_from no longer has that state; restore it, or undo the change.");
        }

        // In this order, a crash at any point leaves what the next revision needs in order to finish the job.
        OutputDirectory.markUnfinished(out, configuration.fingerprint());
        Revisions revisions = Revisions.read(out).orElse(new Revisions(List.of()));
        if (change.isPresent()) {
            boolean spinUpToo = stored.schedule.getSpinUpYears() > 0 && unchanged < stored.calendar.anniversary(1);
            revisions = revisions.and(
                    stored.calendar.date(spinUpToo ? 0 : change.get().day()),
                    spinUpToo ? news + ", and so did the spin-up" : news);
            directory.notices().accept("Revision " + revisions.latest() + ": " + news + ".");
        }
        revisions.write(out);
        configuration
                .members()
                .forEach(
                        member -> checkpoints.of(member).filter(stands.negate()).forEach(checkpoints::discard));
        ComparedFiles.write(out, files);
        return Optional.of(plan);
    }

    /** Whether the forcing reached the configured end at the latest revision. */
    public boolean hasReachedEnd() {
        return reachedEnd;
    }

    private Optional<InputChange> firstChange(StoredRun stored, int days) {
        Optional<InputComparison.Finding> found = stored.needsWholeStream
                ? stored.comparison.ofStream(plan(StartingInterval.ofNewRun(configuration, 0, days)))
                : stored.firstChange(ComparedFiles.read(directory.path()));
        boolean withdrawn = stored.newest.values().stream().anyMatch(file -> stored.day(file) > days);
        return found.map(InputComparison.Finding::change)
                .or(() -> withdrawn
                        ? Optional.of(new InputChange(days, 1, "the extent of the forcing"))
                        : Optional.empty());
    }

    private boolean isComplete(StoredRun stored, int days) {
        return !OutputDirectory.holdsUnfinishedRun(directory.path())
                && stored.newest.size() == configuration.members().size()
                && stored.newest.values().stream()
                        .allMatch(file -> stored.day(file) == days && checkpoints.hasSinkReached(file))
                && configuration.members().stream()
                        .allMatch(member -> ResultFile.isComplete(
                                directory.path().resolve(member + ".nc"),
                                configuration.resolved(),
                                stored.calendar.date(days)));
    }

    /** Plans the days from the last checkpoint that stands, and that leaves a day to stream. */
    private RunPlan goOn(StoredRun stored, int days, int window, Predicate<CheckpointFile> stands, String news) {
        // A repeated year is streamed once, and a checkpoint of version 1 gets its daily checksums from a whole stream.
        boolean whole = stored.schedule.getRepeating() || stored.needsWholeStream;
        int first = whole ? 0 : stored.resumeDay(stands.and(file -> stored.day(file) < days));
        if (!stored.newest.isEmpty() && !stored.hasForcing(first)) {
            throw InputException.retryable(
                    (news.isEmpty() ? "" : news + ", so ") + "the run in " + directory.path() + " must go on from "
                            + (first == 0 ? "its start, " : "its checkpoint of ") + stored.calendar.date(first)
                            + ", and that day's forcing is not all there. Restore the files from the record before that day on."
                            + " A larger output.checkpoint_days keeps earlier checkpoints in future.");
        }
        StreamedPart part = first == 0
                ? StartingInterval.ofNewRun(configuration, window, days)
                : new StreamedPart(
                        new ForcingStart(first, window, stored.most(Checkpoint::getHeldDays), stored.openOn(first)),
                        days,
                        true);
        try {
            return plan(part);
        } catch (InputException e) {
            int needed = StreamHeaders.streamedDays(
                    Schedule.newBuilder(stored.schedule).setDays(days).build());
            // A gap may be a file that has yet to arrive.
            throw IntStream.range(first, needed).allMatch(stored.coverage::covers)
                    ? e
                    : InputException.retryable(String.valueOf(e.getMessage()));
        }
    }
}
