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
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.api.TransportMatrix;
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

/** One member's course from its start or a checkpoint: what comes before and after each of its steps. */
final class MemberRun {
    final Member member;
    final Simulation simulation;

    private final ProcessorSettings settings;
    private final ForcingHeader forcing;
    private final RunCalendar calendar;
    private final OutputPeriods periods;
    private final MessageSender outlet;
    private final MemberMeters meters;
    private final @Nullable MemberCheckpoints checkpoints;

    /** Of each streamed frame so far. */
    private final List<List<Integer>> digests = new ArrayList<>();

    private int framesUsed;
    private long daysDone;
    private int nextDay;
    private boolean announced;

    /** False from the start of a step until its results have been sent: if either fails, there is nothing sound to save. */
    private boolean between = true;

    private boolean atEnd;

    MemberRun(ModelProcessor processor, Member member, ForcingHeader forcing, List<Cell> cells, MessageSender outlet) {
        settings = processor.settings;
        this.member = member;
        this.forcing = forcing;
        this.outlet = outlet;
        calendar = StreamHeaders.calendar(forcing.getSchedule());
        simulation = settings.start(member, cells, processor.workers);
        OutputSelection selection = settings.selection();
        if (selection != null) {
            simulation.recordOnly(selection.outputs(), selection.cells());
        }
        periods = new OutputPeriods(member.name(), simulation.outputs(), cells.size(), settings, forcing.getSchedule());
        checkpoints =
                processor.checkpoints == null ? null : new MemberCheckpoints(processor.checkpoints, member.name());
        Supplier<Path> earlier = settings.startFrom();
        boolean resumed = checkpoints != null
                && checkpoints.resume(
                        ForcingDigest.of(forcing.getDomain()), earlierReading(), header -> in -> restore(header, in));
        if (!resumed && earlier != null) {
            Checkpoints.startFrom(
                    earlier.get(), member.name(), member.species(), header -> startingState(earlier.get(), header));
        }
        meters = new MemberMeters(processor.meters, member.name(), checkpoints);
    }

    private void restore(Checkpoint header, DataInput in) throws IOException {
        periods.restore(header, in);
        simulation.restore(in);
        digests.addAll(header.getFrames());
        framesUsed = digests.size();
        daysDone = header.getDaysDone();
        nextDay = calendar.day(CalendarDate.parse(header.getDate()));
        atEnd = header.getLast() && !header.getExtendable();
    }

    private CheckpointFile.Restoring startingState(Path earlier, Checkpoint header) {
        CalendarDate left = CalendarDate.parse(header.getDate());
        if (!header.getModel().equals(member.model().name())
                || !header.getSpecies().equals(member.species())
                || header.getDomain() != ForcingDigest.of(forcing.getDomain())) {
            throw new InputException(
                    "start_from: " + earlier + " is a run of another model, species, grid or coast than "
                            + member.name() + "'s; make them the same.");
        }
        if (left.month() != calendar.start().month()
                || left.day() != calendar.start().day()) {
            throw new InputException("start_from: " + earlier + " left off at " + left
                    + ", so time.start must be that day of some year, not " + calendar.start() + ".");
        }
        return simulation::restore;
    }

    /** Notes a streamed frame, which must be what it was if it has been stepped before. */
    synchronized void see(int index, ForcingFrame frame, List<Integer> digest) {
        if (index == digests.size()) {
            digests.add(digest);
        } else if (checkpoints != null && !digests.get(index).equals(digest)) {
            List<Integer> before = digests.get(index);
            String changed = IntStream.range(0, digest.size())
                    .filter(i ->
                            before.size() != digest.size() || !before.get(i).equals(digest.get(i)))
                    .mapToObj(i -> i < forcing.getFields().size()
                            ? forcing.getFields().get(i).getName()
                            : "the transport")
                    .collect(Collectors.joining(" and "));
            throw checkpoints.changedInput(
                    changed + " changed in the days from " + calendar.date(frame.getFirstDay()) + " to "
                            + calendar.date(frame.getFirstDay() + frame.getDays() - 1),
                    earlierReading());
        }
    }

    private String earlierReading() {
        return forcing.getProvenance().stream()
                .filter(fact -> fact.getName().equals(StreamHeaders.EARLIER_READING))
                .map(Attribute::getText)
                .collect(Collectors.joining());
    }

    /** Whether it has yet to take the step that comes after so many days. */
    synchronized boolean isDue(long after) {
        return after >= daysDone;
    }

    /** Makes ready for its next step, and says where that step's outputs go. */
    synchronized Recorder beginStep(ForcingReplay.Step step, long daysInAll) {
        announce();
        int days = step.frame().days();
        if (daysDone + days == daysInAll && !endsNaturally()) {
            save(false);
        }
        between = false;
        return step.spinUpYear() > 0 ? Recorder.NOTHING : periods.recorder(step.firstDay(), days);
    }

    /** Sends the results of the step, and saves a checkpoint if one is due. */
    synchronized void endStep(ForcingReplay.Step step, long daysInAll, long nanos) {
        int days = step.frame().days();
        boolean last = daysDone + days == daysInAll;
        meters.stepped(nanos);
        step.frame().transport().values().stream()
                .mapToDouble(TransportMatrix::residual)
                .max()
                .ifPresent(meters::transported);
        daysDone += days;
        nextDay = step.firstDay() + days;
        framesUsed = digests.size();
        atEnd = last && !endsNaturally();
        periods.completedBy(nextDay).forEach(outlet::send);
        outlet.send(new Progress(member.name(), daysDone, daysInAll, step.spinUpYear(), nextDay - 1));
        between = true;
        if (last || (checkpoints != null && checkpoints.isDue())) {
            save(last);
        }
    }

    /**
     * Whether a longer run would pass through this one's last state. It would not if the end cuts a frame or a record
     * short, or if later forcing could change the last days' interpolation.
     */
    private boolean endsNaturally() {
        int days = forcing.getSchedule().getDays();
        return forcing.getSchedule().getClimatological()
                && calendar.nextAnniversary(days - 1) == days
                && settings.every().end(calendar, days - 1) == days;
    }

    /** Not before the input has been found unchanged, so that a refused run leaves the output alone. */
    private void announce() {
        if (!announced) {
            if (daysDone > 0) {
                outlet.send(new ResultResume(member.name(), periods.records(), periods.ledgers.rowsSent()));
            }
            outlet.send(ResultHeaders.of(settings, member, forcing, simulation));
            announced = true;
        }
    }

    private void save(boolean last) {
        if (checkpoints == null || daysDone == 0) {
            return;
        }
        MemberCheckpoints store = checkpoints;
        outlet.flush();
        Checkpoint header = new Checkpoint(
                member.name(),
                member.model().name(),
                member.species(),
                store.identity().stored(),
                store.identity().end().toString(),
                ForcingDigest.of(forcing.getDomain()),
                daysDone,
                calendar.date(nextDay).toString(),
                last,
                !atEnd,
                periods.records(),
                periods.ledgers.rowsSent(),
                periods.openDays(),
                List.copyOf(digests.subList(0, framesUsed)));
        meters.checkpoint(() -> store.save(header, out -> {
            periods.save(out);
            simulation.save(out);
        }));
    }

    /** Saves where it stands, for a run that is being stopped. */
    synchronized void park() {
        if (between && announced) {
            save(false);
        }
    }

    synchronized boolean isParkedSafely() {
        return checkpoints == null || checkpoints.isCovered();
    }

    synchronized void end(List<Attribute> findings) {
        announce();
        List<Attribute> all = new ArrayList<>(findings);
        if (!simulation.findings().isEmpty()) {
            all.add(new Attribute("outcome", String.join(" ", simulation.findings())));
        }
        outlet.send(new ResultEnd(member.name(), periods.records(), all));
        outlet.flush();
    }

    void release() {
        meters.remove();
    }
}
