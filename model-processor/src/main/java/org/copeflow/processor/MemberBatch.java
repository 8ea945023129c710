package org.copeflow.processor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.api.Simulation;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.RunCalendar;

/** Ensemble members that are stepped in one call, which their model does faster than one at a time. */
record MemberBatch(List<MemberRun> members) {
    /** Groups members that have done as many days: each joins the first batch with its forcing and compatible simulations. */
    static List<MemberBatch> of(List<MemberRun> members) {
        List<MemberBatch> batches = new ArrayList<>();
        Map<String, MemberRun> firstOfSpinUp = new HashMap<>();
        for (MemberRun member : members) {
            Member standIn = member.steppedAs();
            member.shareSpinUpOf(
                    firstOfSpinUp.computeIfAbsent(standIn.model().name() + " " + standIn.name(), name -> member));
            batches.stream()
                    .filter(batch -> batch.accepts(member))
                    .findFirst()
                    .ifPresentOrElse(
                            batch -> batch.members.add(member),
                            () -> batches.add(new MemberBatch(new ArrayList<>(List.of(member)))));
        }
        return batches;
    }

    private boolean accepts(MemberRun member) {
        MemberRun first = members.get(0);
        return first.steppedAs().forcing().equals(member.steppedAs().forcing())
                && first.pending().hasSameValuesAs(member.pending())
                && (first.stepped().equals(member.stepped()) || first.stepped().stepsWith(member.stepped()));
    }

    /** The first member of each simulation; those that share a spin-up have only one. */
    private List<MemberRun> distinct() {
        Set<Simulation> seen = new HashSet<>();
        return members.stream().filter(member -> seen.add(member.stepped())).toList();
    }

    /** Steps every member through its pending days and a frame, unless the frame's interval goes on. */
    void step(ForcingReplay.Step step, RunCalendar calendar, long totalDays) {
        members.forEach(member -> member.prepare(step, totalDays));
        if (step.frame().inputs().getContinues()) {
            members.forEach(member -> member.hold(step, totalDays));
            return;
        }
        MemberRun first = members.get(0);
        Frame frame = first.pending().followedBy(step.frame().frame(first.steppedAs()));
        List<MemberRun> distinct = distinct();
        List<Recorder> recorders = distinct.stream()
                .map(member -> member.recorder(step.firstDay(), step.frame().days(), step.spinUpYear() > 0))
                .toList();
        long started = System.nanoTime();
        namingMembers(calendar.date(step.firstDay() - first.pending().days()), () -> {
            stepTogether(frame, recorders);
            IntStream.range(0, distinct.size())
                    .forEach(i ->
                            distinct.get(i).completeStep(step, recorders.get(i).tally(frame.days() - 1)));
        });
        // The elapsed time is divided equally among the members' timers.
        long nanos = (System.nanoTime() - started) / members.size();
        members.forEach(member -> member.endStep(step, totalDays, nanos));
    }

    /** Steps the days that are pending at the run's end, for their results alone. */
    void stepLastDays(RunCalendar calendar, int end) {
        PendingDays pending = members.get(0).pending();
        if (pending.days() > 0) {
            List<Recorder> recorders =
                    members.stream().map(MemberRun::beginLastDays).toList();
            namingMembers(calendar.date(end - pending.days()), () -> stepTogether(pending.frame(), recorders));
        }
    }

    private void stepTogether(Frame frame, List<Recorder> recorders) {
        var simulations = distinct().stream().map(MemberRun::stepped).toList();
        simulations.get(0).stepTogether(simulations, frame, recorders);
    }

    private void namingMembers(CalendarDate from, Runnable stepping) {
        try {
            stepping.run();
        } catch (InvalidInputException e) {
            String first = members.get(0).member.name();
            throw new InputException(
                    (members.size() == 1 ? first : "among the " + members.size() + " members stepped with " + first)
                            + ", in the days from " + from + ": " + e.getMessage(),
                    e);
        }
    }
}
