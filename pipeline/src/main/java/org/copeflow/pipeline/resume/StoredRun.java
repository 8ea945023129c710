package org.copeflow.pipeline.resume;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.copeflow.pipeline.RunPlan;
import org.copeflow.pipeline.config.Configuration;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.processor.checkpoint.CheckpointFile;
import org.copeflow.processor.checkpoint.Checkpoints;
import org.copeflow.processor.checkpoint.FrameChecksums;
import org.copeflow.processor.checkpoint.InputHistory;
import org.copeflow.producer.Coverage;
import org.copeflow.producer.Forcing;
import org.copeflow.producer.settings.InputFiles;
import org.copeflow.schemas.wire.Checkpoint;
import org.copeflow.schemas.wire.OpenInterval;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.streaming.StreamHeaders;

/** The checkpoints of a run's members, set against the forcing that its files hold now. */
final class StoredRun {
    final Schedule schedule;
    final RunCalendar calendar;
    final Coverage coverage;

    /** By member, the newest checkpoint to compare the forcing with. */
    final Map<Member, CheckpointFile> newest = new LinkedHashMap<>();

    final InputComparison comparison;

    /** Whether a checkpoint is of version 1 and all its forcing is there, so that a whole stream can compare its days. */
    final boolean needsWholeStream;

    private final Configuration configuration;
    private final Checkpoints checkpoints;
    private final Forcing forcing;
    private final int domain;

    /** The days before some field's first record, if that is not where it was when the run began; otherwise 0. */
    private final int archivedDays;

    /**
     * @param unread a plan of no days
     * @param provisionalToo whether to compare checkpoints that went beyond the forcing's last record, which a run with a
     *     later end otherwise steps again without asking
     */
    StoredRun(Configuration configuration, Checkpoints checkpoints, RunPlan unread, boolean provisionalToo) {
        this.configuration = configuration;
        this.checkpoints = checkpoints;
        forcing = unread.forcing;
        coverage = forcing.coverage;
        schedule = unread.header.getSchedule();
        calendar = StreamHeaders.calendar(schedule);
        domain = FrameChecksums.of(unread.header.getDomain());
        for (Member member : configuration.processor().members()) {
            checkpoints
                    .of(member.name())
                    .filter(file ->
                            checkpoints.belongsToRun(file, domain) || (provisionalToo && !file.hasCutInterval()))
                    .findFirst()
                    .ifPresent(file -> newest.put(member, file));
        }
        comparison = new InputComparison(newest, unread.header.getFields());
        int before = coverage.daysBeforeRecords(StreamHeaders.streamedDays(schedule));
        // Another reading may date the first record differently, and version 1 does not say where it was.
        boolean readOtherwise =
                comparison.needsStream() || !newest.values().stream().allMatch(checkpoints::hasSameReaders);
        boolean asAtFirst =
                coverage.covers(0) && (newest.isEmpty() || readOtherwise || before <= most(Checkpoint::getHeldDays));
        archivedDays = asAtFirst ? 0 : before;
        needsWholeStream = comparison.needsStream() && hasAllForcing();
    }

    int most(ToIntFunction<Checkpoint> ofHeader) {
        return newest.values().stream()
                .map(CheckpointFile::header)
                .mapToInt(ofHeader)
                .max()
                .orElse(0);
    }

    /** The written day that a checkpoint goes on with; 0 or less during the spin-up. */
    int day(CheckpointFile file) {
        return (int) (file.header().getDaysDone() - StreamHeaders.spinUpDays(schedule));
    }

    long daysUsed(CheckpointFile file) {
        return InputHistory.daysUsed(schedule, file.header().getDaysDone());
    }

    /** Whether a day has all its forcing. One that is interpolated from a record that has been archived does not. */
    boolean hasForcing(int day) {
        return day >= archivedDays && coverage.covers(day);
    }

    /** Whether every day that has been stepped can be streamed again. */
    boolean hasAllForcing() {
        long stepped = newest.values().stream().mapToLong(this::daysUsed).max().orElse(0);
        return LongStream.range(0, Math.min(stepped, StreamHeaders.streamedDays(schedule)))
                .allMatch(day -> hasForcing((int) day));
    }

    /**
     * Compares the days whose forcing is still there. It passes over those that are before the window of checkpoints and
     * whose files are as they were, unless the first day after them differs, as it does if the mesh has changed.
     */
    Optional<InputComparison.Finding> firstChange(InputFiles compared) {
        int days = comparison.days();
        int from = Math.max(0, Math.min(forcing.untouchedDays(compared), days - 1 - most(Checkpoint::getWindowDays)));
        Optional<InputComparison.Finding> found =
                comparison.ofDays(forcing, IntStream.range(from, days).filter(this::hasForcing));
        return found.filter(finding -> finding.change().day() <= from)
                .flatMap(finding ->
                        comparison.ofDays(forcing, IntStream.range(0, from).filter(this::hasForcing)))
                .or(() -> found);
    }

    /** The latest day from which every member can go on, with a checkpoint that passes a test; 0 for the start. */
    int resumeDay(Predicate<CheckpointFile> test) {
        return configuration.members().stream()
                .mapToInt(member -> checkpoints
                        .ofRun(member, domain)
                        .filter(file -> test.test(file) && checkpoints.hasSinkReached(file) && file.isIntact())
                        .findFirst()
                        .map(file -> Math.max(0, day(file)))
                        .orElse(0))
                .min()
                .orElse(0);
    }

    /** The transport intervals that are open on a day that there are checkpoints of. */
    List<OpenInterval> openOn(int day) {
        return StartingInterval.of(
                configuration,
                member -> checkpoints
                        .of(member.name())
                        .filter(file -> day(file) == day)
                        .findFirst());
    }
}
