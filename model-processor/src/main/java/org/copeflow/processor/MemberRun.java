package org.copeflow.processor;

import java.io.DataInput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.api.TransportMatrix;
import org.copeflow.models.drift.DriftingSimulation;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.processor.checkpoint.CheckpointFile;
import org.copeflow.processor.checkpoint.Checkpoints;
import org.copeflow.processor.checkpoint.MemberCheckpoints;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.Checkpoint;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.schemas.wire.Progress;
import org.copeflow.schemas.wire.ResultEnd;
import org.copeflow.schemas.wire.ResultResume;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.streaming.StreamHeaders;
import org.copeflow.streaming.topics.MessageSender;
import org.jspecify.annotations.Nullable;

/** One ensemble member's simulation, with the bookkeeping around its steps: resuming, results and checkpoints. */
final class MemberRun {
    final Member member;
    final Simulation simulation;
    final MemberMeters meters;

    private final ProcessorSettings settings;
    private final ForcingHeader forcing;
    private final int domainDigest;
    private final RunCalendar calendar;
    private final OutputAccumulator accumulator;
    private final MessageSender sender;
    private final @Nullable MemberCheckpoints checkpoints;

    /** The checksums of each streamed frame so far, including those restored from a checkpoint. */
    private final List<List<Integer>> digests = new ArrayList<>();

    private int framesUsed;
    private long daysDone;
    private int nextDay;
    private boolean headerSent;

    /** False from the start of a step until its results are sent, so that a failure there is never checkpointed. */
    private boolean betweenSteps = true;

    private boolean cannotExtend;

    MemberRun(
            ModelProcessor processor,
            Member member,
            ForcingHeader forcing,
            Simulation simulation,
            int seaCells,
            MessageSender sender) {
        settings = processor.settings;
        this.member = member;
        this.forcing = forcing;
        this.sender = sender;
        domainDigest = ForcingDigest.of(forcing.getDomain());
        calendar = StreamHeaders.calendar(forcing.getSchedule());
        this.simulation = simulation;
        OutputSelection selection = settings.selection();
        if (selection != null) {
            simulation.recordOnly(selection.outputs(), selection.cells());
        }
        accumulator =
                new OutputAccumulator(member.name(), simulation.outputs(), seaCells, settings, forcing.getSchedule());
        checkpoints =
                processor.checkpoints == null ? null : new MemberCheckpoints(processor.checkpoints, member.name());
        Supplier<Path> earlier = settings.startFrom();
        boolean resumed = checkpoints != null
                && checkpoints.resume(domainDigest, legacyReaderSettings(), header -> in -> restore(header, in));
        if (!resumed && earlier != null) {
            Checkpoints.startFrom(
                    earlier.get(), member.name(), member.species(), header -> startingState(earlier.get(), header));
        }
        meters = new MemberMeters(processor.meters, member.name(), checkpoints);
    }

    private void restore(Checkpoint header, DataInput in) throws IOException {
        accumulator.restore(header, in);
        simulation.restore(in);
        digests.addAll(header.getFrames());
        framesUsed = digests.size();
        daysDone = header.getDaysDone();
        nextDay = calendar.day(CalendarDate.parse(header.getDate()));
        cannotExtend = header.getLast() && !header.getExtendable();
    }

    private CheckpointFile.StateReader startingState(Path earlier, Checkpoint header) {
        CalendarDate stoppedAt = CalendarDate.parse(header.getDate());
        if (!header.getModel().equals(member.model().name())
                || !header.getSpecies().equals(member.species())
                || header.getDomain() != domainDigest) {
            throw new InputException(
                    "start_from: " + earlier + " is a run of another model, species, grid or coast than "
                            + member.name() + "'s; make them the same.");
        }
        if (stoppedAt.month() != calendar.start().month()
                || stoppedAt.day() != calendar.start().day()) {
            throw new InputException("start_from: " + earlier + " left off at " + stoppedAt
                    + ", so time.start must be that day of some year, not " + calendar.start() + ".");
        }
        return simulation instanceof DriftingSimulation drifting ? drifting::restoreUntagged : simulation::restore;
    }

    /** Records a new frame's checksums, or verifies that a frame seen before a resume or replay is unchanged. */
    synchronized void verifyFrame(int index, ForcingFrame frame, List<Integer> digest) {
        if (index == digests.size()) {
            digests.add(digest);
        } else if (checkpoints != null && !digests.get(index).equals(digest)) {
            List<Integer> before = digests.get(index);
            var fields = forcing.getFields();
            String changed = IntStream.range(0, digest.size())
                    .filter(i ->
                            before.size() != digest.size() || !before.get(i).equals(digest.get(i)))
                    .mapToObj(i -> i < fields.size()
                            ? fields.get(i).getName()
                            : settings.drift().openEdges() ? "the transport or the inflow" : "the transport")
                    .collect(Collectors.joining(" and "));
            throw checkpoints.changedInput(
                    changed + " changed in the days from " + calendar.date(frame.getFirstDay()) + " to "
                            + calendar.date(frame.getFirstDay() + frame.getDays() - 1),
                    legacyReaderSettings());
        }
    }

    private String legacyReaderSettings() {
        return forcing.getProvenance().stream()
                .filter(fact -> fact.getName().equals(StreamHeaders.LEGACY_READER_SETTINGS))
                .map(Attribute::getText)
                .collect(Collectors.joining());
    }

    /** Whether this member still needs the step that starts after so many days, spin-up included. */
    synchronized boolean needsStep(long daysBefore) {
        return daysBefore >= daysDone;
    }

    /** Prepares a step and returns its recorder. If the final state cannot be extended, saves the one before it. */
    synchronized Recorder beginStep(ForcingReplay.Step step, long totalDays) {
        sendHeaderOnce();
        int days = step.frame().days();
        if (daysDone + days == totalDays && !isFinalStateExtendable()) {
            save(false);
        }
        betweenSteps = false;
        return step.spinUpYear() > 0 ? Recorder.NOTHING : accumulator.recorder(step.firstDay(), days);
    }

    /** Completes a step's transport with the animals that come in through open edges. */
    void admitInflow(ForcingReplay.Step step, Recorder recorder) {
        if (settings.drift().openEdges()) {
            step.frame().admit(member, (DriftingSimulation) simulation, recorder);
        }
    }

    /** Sends the results of the step, and saves a checkpoint if one is due. */
    synchronized void endStep(ForcingReplay.Step step, long totalDays, long nanos) {
        int days = step.frame().days();
        boolean last = daysDone + days == totalDays;
        meters.recordStep(nanos);
        step.frame().frame(member).transport().values().stream()
                .mapToDouble(TransportMatrix::residual)
                .max()
                .ifPresent(meters::recordTransportResidual);
        daysDone += days;
        nextDay = step.firstDay() + days;
        framesUsed = digests.size();
        cannotExtend = last && !isFinalStateExtendable();
        accumulator.drainCompleted(nextDay).forEach(sender::send);
        sender.send(new Progress(member.name(), daysDone, totalDays, step.spinUpYear(), nextDay - 1));
        betweenSteps = true;
        if (last || (checkpoints != null && checkpoints.isDue())) {
            save(last);
        }
    }

    /**
     * Whether a longer run would pass through this run's final state, and so could resume from it. It would not if the
     * end truncates a frame or an output period, or if later forcing could change the last days' interpolation.
     */
    private boolean isFinalStateExtendable() {
        int days = forcing.getSchedule().getDays();
        return forcing.getSchedule().getClimatological()
                && calendar.nextAnniversary(days - 1) == days
                && settings.period().end(calendar, days - 1) == days;
    }

    /** Sends the header once. It waits until the input is verified, so that a refused run leaves the output alone. */
    private void sendHeaderOnce() {
        if (!headerSent) {
            if (daysDone > 0) {
                sender.send(new ResultResume(member.name(), accumulator.records(), accumulator.ledgers.rowsSent()));
            }
            sender.send(ResultHeaders.of(settings, member, forcing, simulation));
            headerSent = true;
        }
    }

    private void save(boolean last) {
        if (checkpoints == null || daysDone == 0) {
            return;
        }
        MemberCheckpoints store = checkpoints;
        sender.flush();
        Checkpoint header = new Checkpoint(
                member.name(),
                member.model().name(),
                member.species(),
                store.identity().storedSettings(),
                store.identity().end().toString(),
                domainDigest,
                daysDone,
                calendar.date(nextDay).toString(),
                last,
                !cannotExtend,
                accumulator.records(),
                accumulator.ledgers.rowsSent(),
                accumulator.openPeriodStarts(),
                List.copyOf(digests.subList(0, framesUsed)));
        meters.timeCheckpoint(() -> store.save(header, out -> {
            accumulator.save(out);
            simulation.save(out);
        }));
    }

    /** Saves a checkpoint for a graceful shutdown, unless a step is incomplete. */
    synchronized void suspend() {
        if (betweenSteps && headerSent) {
            save(false);
        }
    }

    synchronized boolean hasSinkCaughtUp() {
        return checkpoints == null || checkpoints.hasSinkCaughtUp();
    }

    synchronized void end(List<Attribute> findings) {
        sendHeaderOnce();
        List<Attribute> all = new ArrayList<>(StreamHeaders.attributesFor(member.forcing(), findings));
        if (!simulation.findings().isEmpty()) {
            all.add(new Attribute("outcome", String.join(" ", simulation.findings())));
        }
        sender.send(new ResultEnd(member.name(), accumulator.records(), all));
        sender.flush();
    }
}
