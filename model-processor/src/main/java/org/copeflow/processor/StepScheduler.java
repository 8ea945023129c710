package org.copeflow.processor;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.models.api.Frame;
import org.copeflow.schemas.wire.ForcingEnd;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.streaming.StreamException;
import org.copeflow.streaming.StreamHeaders;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/** One reading of the forcing stream from its start, for a fixed set of members. Each message becomes pieces of work. */
final class StepScheduler {
    private final Function<ForcingHeader, Map<Integer, MemberRun>> start;
    private final IntConsumer finished;
    private @Nullable Begun begun;
    private int frames;
    private long daysBefore;

    private record Begun(
            ForcingHeader header, FrameDecoder decoder, ForcingReplay replay, Map<Integer, MemberRun> members) {}

    StepScheduler(Function<ForcingHeader, Map<Integer, MemberRun>> start, IntConsumer finished) {
        this.start = start;
        this.finished = finished;
    }

    Flux<Runnable> after(SpecificRecord message) {
        Begun run = begun;
        if (run == null && message instanceof ForcingHeader header) {
            FrameDecoder decoder =
                    new FrameDecoder(header, ProcessorSettings.cells(StreamHeaders.sea(header.getDomain())));
            begun = new Begun(header, decoder, new ForcingReplay(header.getSchedule()), start.apply(header));
            return Flux.empty();
        }
        if (run != null && message instanceof ForcingFrame frame) {
            return steps(run, frame);
        }
        if (run != null && message instanceof ForcingEnd end) {
            return end(run, end);
        }
        throw new StreamException(
                "the forcing stream has a " + message.getSchema().getName() + " out of place.");
    }

    private Flux<Runnable> steps(Begun run, ForcingFrame frame) {
        Frame decoded = run.decoder.decode(frame);
        List<Integer> digest = ForcingDigest.of(frame);
        RunCalendar calendar = StreamHeaders.calendar(run.header.getSchedule());
        int index = frames++;
        run.members.values().forEach(member -> member.see(index, frame, digest));
        return run.replay
                .after(decoded)
                .concatMapIterable(
                        step -> {
                            long after = daysBefore;
                            daysBefore += step.frame().days();
                            List<MemberRun> due = run.members.values().stream()
                                    .filter(member -> member.isDue(after))
                                    .toList();
                            return MemberBatch.of(due).stream()
                                    .<Runnable>map(batch -> () -> batch.step(step, calendar, run.replay.daysInAll()))
                                    .toList();
                        },
                        1);
    }

    private Flux<Runnable> end(Begun run, ForcingEnd end) {
        int expected = StreamHeaders.streamedDays(run.header.getSchedule());
        if (run.decoder.days() != expected) {
            throw new StreamException(
                    "the forcing stream ended after " + run.decoder.days() + " of its " + expected + " days.");
        }
        return Flux.just(() -> run.members.forEach((index, member) -> {
            member.end(end.getFindings());
            finished.accept(index);
        }));
    }
}
