package org.copeflow.processor;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.schemas.wire.ForcingEnd;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.schemas.wire.FrameSupplement;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.streaming.StreamException;
import org.copeflow.streaming.StreamHeaders;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** Turns one pass over the forcing stream into tasks that step a fixed set of members, checking message order. */
final class StepScheduler {
    private final Function<ForcingHeader, Map<Integer, MemberRun>> startMembers;
    private final IntConsumer onFinished;
    private @Nullable Pass current;
    /** Those that belong to the next frame. */
    private final List<FrameSupplement> supplements = new ArrayList<>();

    private int frames;
    private long daysBefore;

    private record Pass(
            ForcingHeader header, FrameDecoder decoder, ForcingReplay replay, Map<Integer, MemberRun> members) {}

    StepScheduler(Function<ForcingHeader, Map<Integer, MemberRun>> startMembers, IntConsumer onFinished) {
        this.startMembers = startMembers;
        this.onFinished = onFinished;
    }

    Flux<Runnable> tasksFor(SpecificRecord message) {
        Pass pass = current;
        if (pass == null && message instanceof ForcingHeader header) {
            FrameDecoder decoder =
                    new FrameDecoder(header, ProcessorSettings.cells(StreamHeaders.sea(header.getDomain())));
            current = new Pass(header, decoder, new ForcingReplay(header.getSchedule()), startMembers.apply(header));
            return Flux.empty();
        }
        if (pass != null && message instanceof FrameSupplement supplement) {
            supplements.add(supplement);
            return Flux.empty();
        }
        if (pass != null && message instanceof ForcingFrame frame) {
            return steps(pass, frame);
        }
        if (pass != null && message instanceof ForcingEnd end) {
            return end(pass, end);
        }
        throw new StreamException(
                "the forcing stream has a " + message.getSchema().getName() + " out of place.");
    }

    private Flux<Runnable> steps(Pass pass, ForcingFrame frame) {
        FrameSet decoded = pass.decoder.decode(frame, supplements);
        Map<String, List<Integer>> digests = new HashMap<>();
        int index = frames++;
        for (MemberRun run : pass.members.values()) {
            run.verifyFrame(
                    index,
                    frame,
                    digests.computeIfAbsent(
                            run.member.forcing(),
                            changes -> ForcingDigest.of(frame, supplements, changes, pass.header.getFields())));
        }
        supplements.clear();
        return pass.replay.stepsFor(decoded).concatMapIterable(step -> tasks(pass, step), 1);
    }

    private List<Runnable> tasks(Pass pass, ForcingReplay.Step step) {
        RunCalendar calendar = StreamHeaders.calendar(pass.header.getSchedule());
        List<MemberRun> due = pass.members.values().stream()
                .filter(member -> member.needsStep(daysBefore))
                .toList();
        daysBefore += step.frame().days();
        return MemberBatch.of(due).stream()
                .<Runnable>map(batch -> () -> batch.step(step, calendar, pass.replay.totalDays()))
                .toList();
    }

    private Flux<Runnable> end(Pass pass, ForcingEnd end) {
        int expected = StreamHeaders.streamedDays(pass.header.getSchedule());
        if (pass.decoder.days() != expected) {
            throw new StreamException(
                    "the forcing stream ended after " + pass.decoder.days() + " of its " + expected + " days.");
        }
        return Flux.just(() -> pass.members.forEach((index, member) -> {
            member.end(end.getFindings());
            onFinished.accept(index);
        }));
    }
}
