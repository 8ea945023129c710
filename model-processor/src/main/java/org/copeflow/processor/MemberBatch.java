package org.copeflow.processor;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.api.Recorder;
import org.copeflow.spacetime.RunCalendar;

/** Ensemble members that are stepped in one call, which their model does faster than one at a time. */
record MemberBatch(List<MemberRun> members) {
    /** Groups members: each joins the first batch that has its forcing, and compatible simulations. */
    static List<MemberBatch> of(List<MemberRun> members) {
        List<MemberBatch> batches = new ArrayList<>();
        for (MemberRun member : members) {
            batches.stream()
                    .filter(batch -> batch.members.get(0).member.forcing().equals(member.member.forcing())
                            && batch.members.get(0).simulation.stepsWith(member.simulation))
                    .findFirst()
                    .ifPresentOrElse(
                            batch -> batch.members.add(member),
                            () -> batches.add(new MemberBatch(new ArrayList<>(List.of(member)))));
        }
        return batches;
    }

    /** Steps every member. The elapsed time is divided equally among their timers. */
    void step(ForcingReplay.Step step, RunCalendar calendar, long totalDays) {
        List<Recorder> recorders = members.stream()
                .map(member -> member.beginStep(step, totalDays))
                .toList();
        var simulations = members.stream().map(member -> member.simulation).toList();
        long started = System.nanoTime();
        try {
            simulations.get(0).stepTogether(simulations, step.frame().frame(members.get(0).member), recorders);
            IntStream.range(0, members.size()).forEach(i -> members.get(i).admitInflow(step, recorders.get(i)));
        } catch (InvalidInputException e) {
            String first = members.get(0).member.name();
            throw new InputException(
                    (members.size() == 1 ? first : "among the " + members.size() + " members stepped with " + first)
                            + ", in the days from " + calendar.date(step.firstDay()) + ": " + e.getMessage(),
                    e);
        }
        long nanos = (System.nanoTime() - started) / members.size();
        members.forEach(member -> member.endStep(step, totalDays, nanos));
    }
}
