package org.copeflow.processor;

import java.io.DataInput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.api.Tally;
import org.copeflow.models.api.TransportMatrix;
import org.copeflow.models.drift.DriftingSimulation;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.processor.checkpoint.FrameChecksums;
import org.copeflow.processor.checkpoint.InputChange;
import org.copeflow.processor.checkpoint.InputHistory;
import org.copeflow.processor.checkpoint.MemberCheckpoints;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.Checkpoint;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.schemas.wire.ForcingStart;
import org.copeflow.schemas.wire.FrameCurrents;
import org.copeflow.schemas.wire.OpenInterval;
import org.copeflow.schemas.wire.Progress;
import org.copeflow.schemas.wire.ResultEnd;
import org.copeflow.schemas.wire.ResultRecord;
import org.copeflow.schemas.wire.ResultResume;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.streaming.StreamHeaders;
import org.copeflow.streaming.StreamedFrame;
import org.copeflow.streaming.topics.MessageSender;
import org.jspecify.annotations.Nullable;

/** One ensemble member's simulation, with the bookkeeping around its steps: resuming, results and checkpoints. */
final class MemberRun {
    private static final OpenInterval NO_INTERVAL = new OpenInterval("", "", 0, Map.of());

    final Member member;
    final Simulation simulation;
    final MemberMeters meters;

    private final ProcessorSettings settings;
    private final ForcingHeader forcing;
    private final ForcingStart start;
    private final int domainDigest;
    private final RunCalendar calendar;
    private final OutputAccumulator accumulator;
    private final MessageSender sender;
    private final @Nullable MemberCheckpoints checkpoints;

    private final InputHistory inputs = new InputHistory();

    private OpenInterval openInterval = NO_INTERVAL;
    private PendingDays pending = PendingDays.NONE;

    /** What is stepped in the place of the simulation; null after the spin-up, and throughout a fixed one. */
    private @Nullable SpinUp spinUp;

    /** What there is to say of the start and the spin-up. */
    private final List<Attribute> beginning = new ArrayList<>();

    private long daysDone;
    private int nextDay;
    private boolean headerSent;

    /** False from the start of a step until its results are sent, so that a failure there is never checkpointed. */
    private boolean betweenSteps = true;

    /** Whether further records of the forcing would change its latest frame, and the state. */
    private boolean frameProvisional;

    private boolean stateProvisional;

    MemberRun(
            ModelProcessor processor,
            Member member,
            ForcingHeader forcing,
            ForcingStart start,
            SimulationFactory starter,
            MessageSender sender) {
        settings = processor.settings;
        this.member = member;
        this.forcing = forcing;
        this.start = start;
        this.sender = sender;
        domainDigest = FrameChecksums.of(forcing.getDomain());
        calendar = StreamHeaders.calendar(forcing.getSchedule());
        simulation = starter.apply(member);
        OutputSelection selection = settings.selection();
        if (selection != null) {
            simulation.recordOnly(selection.outputs(), selection.cells());
        }
        accumulator = new OutputAccumulator(
                member.name(), simulation.outputs(), starter.sea.size(), settings, forcing.getSchedule());
        checkpoints =
                processor.checkpoints == null ? null : new MemberCheckpoints(processor.checkpoints, member.name());
        spinUp = settings.spinUp().isFixed() ? null : starter.spinUp(member, forcing.getSchedule());
        Supplier<Path> earlier = settings.startFrom();
        boolean resumed = checkpoints != null
                && checkpoints.resume(domainDigest, legacyReaderSettings(), header -> in -> restore(header, in));
        if (!resumed && earlier != null) {
            InitialState.Restored restored = new InitialState(earlier.get(), steppedAs(), forcing, processor.workers)
                    .restore(stepped(), start, !settings.drift().tagged().isEmpty());
            pending = restored.pending();
            beginning.addAll(restored.findings());
        }

        meters = new MemberMeters(processor.meters, member.name(), checkpoints);
    }

    private void restore(Checkpoint header, DataInput in) throws IOException {
        accumulator.restore(header, in);
        if (spinUp != null && header.getDaysDone() < StreamHeaders.spinUpDays(forcing.getSchedule())) {
            spinUp.restore(in);
        } else {
            spinUp = null;
            simulation.restore(in);
        }
        beginning.addAll(header.getFindings());
        inputs.restore(header);
        openInterval = header.getOpen();
        pending = PendingDays.of(header.getPending());
        daysDone = header.getDaysDone();
        nextDay = calendar.day(CalendarDate.parse(header.getDate()));
        stateProvisional = !header.getExtendable();
    }

    /** Records a new frame's checksums, or verifies that a frame seen before a resume or replay is unchanged. */
    synchronized void verifyFrame(Function<String, FrameChecksums> checksums, boolean provisional) {
        frameProvisional = provisional;
        if (checkpoints != null) {
            Optional<InputChange> change = inputs.add(checksums.apply(member.forcing()));
            if (change.isPresent()) {
                throw checkpoints.changedInput(change.get().sentence(calendar), legacyReaderSettings());
            }
        }
    }

    private String legacyReaderSettings() {
        return forcing.getProvenance().stream()
                .filter(fact -> fact.getName().equals(StreamHeaders.LEGACY_READER_SETTINGS))
                .map(Attribute::getText)
                .collect(Collectors.joining());
    }

    /** The days of forcing that it has taken, spin-up and pending days included. */
    synchronized long daysDone() {
        return daysDone;
    }

    synchronized PendingDays pending() {
        return pending;
    }

    /** The member whose parameters and forcing it is now stepped with. */
    synchronized Member steppedAs() {
        return spinUp == null ? member : spinUp.member;
    }

    /** The simulation that is now stepped for it. */
    synchronized Simulation stepped() {
        return spinUp == null ? simulation : spinUp.simulation;
    }

    /** Takes the spin-up of a member that has done as many days, if that stands in for both. Its own is then the same. */
    synchronized void shareSpinUpOf(MemberRun other) {
        if (spinUp != null && other.spinUp != null && spinUp.member.equals(other.spinUp.member)) {
            spinUp = other.spinUp;
        }
    }

    /**
     * Saves the state before a frame if a longer run would have to go back to it. So it does before the last frame of dated
     * forcing, which leaves a frame to stream from a checkpoint.
     */
    synchronized void prepare(ForcingReplay.Step step, long totalDays) {
        sendHeaderOnce();
        if ((frameProvisional && !stateProvisional)
                || (daysDone + step.frame().days() == totalDays
                        && !forcing.getSchedule().getClimatological())) {
            save(false);
        }
        betweenSteps = false;
    }

    /** The recorder for the pending days and then so many more. */
    synchronized Recorder recorder(int firstDay, int days, boolean spinningUp) {
        if (spinUp != null) {
            return spinUp.recorder(pending.days() + days);
        }
        return spinningUp ? Recorder.NOTHING : accumulator.recorder(firstDay - pending.days(), pending.days() + days);
    }

    /** Completes a simulation's step, once however many members share it: animals come in through open edges. */
    synchronized void completeStep(ForcingReplay.Step step, @Nullable Tally tally) {
        if (settings.drift().openEdges()) {
            step.frame().admit(steppedAs(), (DriftingSimulation) stepped(), tally);
        }
        if (spinUp != null) {
            spinUp.stepped(step, pending.days() + step.frame().days());
        }
    }

    /** Keeps a frame whose transport interval goes on, to be stepped with the rest of it. */
    synchronized void hold(ForcingReplay.Step step, long totalDays) {
        pending = new PendingDays(pending.followedBy(step.frame().frame(steppedAs())));
        advance(step, totalDays);
    }

    /** Sends the results of a step. */
    synchronized void endStep(ForcingReplay.Step step, long totalDays, long nanos) {
        meters.recordStep(nanos);
        step.frame().frame(steppedAs()).transport().values().stream()
                .mapToDouble(TransportMatrix::residual)
                .max()
                .ifPresent(meters::recordTransportResidual);
        pending = PendingDays.NONE;
        accumulator.drainCompleted(step.firstDay() + step.frame().days()).forEach(sender::send);
        advance(step, totalDays);
    }

    /** Counts a frame's days, and saves a checkpoint if one is due. */
    private void advance(ForcingReplay.Step step, long totalDays) {
        daysDone += step.frame().days();
        List<Attribute> ofSpinUp = spinUp == null ? null : spinUp.findings();
        if (ofSpinUp != null) {
            StateCopy.copy(stepped(), simulation);
            spinUp = null;
            beginning.addAll(ofSpinUp);
            // The scheduler passes over any years that are left.
            daysDone = StreamHeaders.spinUpDays(forcing.getSchedule());
        }
        nextDay = step.firstDay() + step.frame().days();
        stateProvisional = frameProvisional;
        openInterval = StreamedFrame.currents(step.frame().inputs(), member.forcing())
                .map(FrameCurrents::getOpen)
                .orElse(NO_INTERVAL);
        sender.send(new Progress(member.name(), daysDone, totalDays, step.spinUpYear(), nextDay - 1));
        betweenSteps = true;
        boolean inWindow = step.spinUpYear() == 0 && totalDays - daysDone <= start.getWindowDays();
        if (inWindow || (checkpoints != null && checkpoints.isDue())) {
            save(daysDone == totalDays);
        }
    }

    /** The recorder for the days that are pending at the run's end. The state that they lead to is never saved. */
    synchronized Recorder beginLastDays() {
        sendHeaderOnce();
        betweenSteps = false;
        return recorder(nextDay, 0, false);
    }

    /** Sends the header once. It waits until the input is verified, so that a refused run leaves the output alone. */
    private void sendHeaderOnce() {
        if (!headerSent) {
            ResultResume resume =
                    new ResultResume(member.name(), accumulator.records(), accumulator.ledgers.rowsSent());
            if (checkpoints != null) {
                checkpoints.rewindOutput(resume);
            }
            if (daysDone > 0) {
                sender.send(resume);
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
        long daysUsed = InputHistory.daysUsed(forcing.getSchedule(), daysDone);

        Checkpoint header = inputs.storeIn(Checkpoint.newBuilder(), daysUsed)
                .setMember(member.name())
                .setModel(member.model().name())
                .setSpecies(member.species())
                .setSettings(store.identity().storedSettings())
                .setEnd(store.identity().end().toString())
                .setDomain(domainDigest)
                .setDaysDone(daysDone)
                .setDate(calendar.date(nextDay).toString())
                .setLast(last)
                .setExtendable(!stateProvisional)
                .setRecords(accumulator.records())
                .setLedgerRows(accumulator.ledgers.rowsSent())
                .setOpenPeriods(accumulator.openPeriodStarts())
                .setHeldDays(start.getHeldDays())
                .setWindowDays(start.getWindowDays())
                .setOpen(openInterval)
                .setPending(pending.stored(steppedAs().parameters()))
                .setGrid(forcing.getDomain())
                .setFindings(beginning)
                .build();

        meters.timeCheckpoint(() -> store.save(header, out -> {
            accumulator.save(out);
            if (spinUp != null) {
                spinUp.save(out);
            } else {
                simulation.save(out);
            }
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
        all.addAll(beginning);
        if (!simulation.findings().isEmpty()) {
            all.add(new Attribute("outcome", String.join(" ", simulation.findings())));
        }
        accumulator.drainCompleted(nextDay).forEach(sender::send);
        Optional<ResultRecord> part = accumulator.lastPart();
        part.ifPresent(sender::send);
        sender.send(new ResultEnd(member.name(), accumulator.records() + (part.isPresent() ? 1 : 0), all));
        sender.flush();
    }
}
