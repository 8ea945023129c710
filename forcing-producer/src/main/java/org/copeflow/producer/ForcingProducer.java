package org.copeflow.producer;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.errors.InputException;
import org.copeflow.schemas.wire.ForcingEnd;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.schemas.wire.ForcingStart;
import org.copeflow.schemas.wire.FrameInputs;
import org.copeflow.schemas.wire.FrameSupplement;
import org.copeflow.streaming.DedicatedThread;
import org.copeflow.streaming.StreamHeaders;
import org.copeflow.streaming.topics.MessageWriter;
import org.copeflow.streaming.topics.RunTopics;
import org.copeflow.streaming.topics.RunTopics.Topic;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The pipeline's first stage: streams a header, the forcing frames and an end marker. */
public final class ForcingProducer {
    /** Receives progress after each frame: the days of forcing produced so far, and the total. */
    public interface Listener {
        void onProgress(long days, long daysInAll);
    }

    private ForcingProducer() {}

    /** The stream's messages, produced on demand. A {@link Forcing} can be streamed only once. */
    public static Flux<SpecificRecord> messages(
            Forcing forcing, ForcingHeader header, MeterRegistry meters, Listener listener) {
        forcing.registerMeters(meters);
        ForcingStart start = forcing.start();
        Timer timer = meters.timer("copeflow.forcing.frames");
        Flux<List<SpecificRecord>> frames = Flux.generate(start::getFirstDay, (day, next) -> {
            if (day == forcing.days()) {
                next.complete();
                return day;
            }
            List<SpecificRecord> messages = requireNonNull(timer.record(() -> forcing.messages(day, meters)));
            ForcingFrame frame = (ForcingFrame) messages.get(messages.size() - 1);
            listener.onProgress(day + (long) frame.getDays(), forcing.days());
            next.next(messages);
            return day + frame.getDays();
        });
        return Flux.<SpecificRecord>concat(
                start.equals(StreamHeaders.FROM_THE_START) ? Flux.just(header) : Flux.just(start, header),
                frames.concatMap(Flux::fromIterable, 0),
                Mono.fromSupplier(forcing::end));
    }

    /** Checks a stored message on resume. A header's provenance may differ, because a watched directory grows. */
    private static void requireSame(SpecificRecord stored, SpecificRecord produced) {
        if (stored instanceof ForcingHeader before && produced instanceof ForcingHeader now) {
            StreamHeaders.requireSameSettings(now.getFingerprint(), before.getFingerprint());
            if (before.getDomain().equals(now.getDomain())
                    && before.getSchedule().equals(now.getSchedule())
                    && before.getFields().equals(now.getFields())) {
                return;
            }
        }
        if (!(stored instanceof ForcingEnd && produced instanceof ForcingEnd) && !stored.equals(produced)) {
            throw new InputException("the input has changed since this run's forcing was streamed, "
                    + (produced instanceof ForcingFrame frame
                            ? "from day " + (frame.getFirstDay() + 1) + " of the run"
                            : produced instanceof FrameSupplement || produced instanceof FrameInputs
                                    ? "in its currents, its inflow or a member's own forcing"
                                    : "in its coast, calendar or fields")
                    + ". Undo that to resume, or give all the stages a new --run-id.");
        }
    }

    /**
     * Publishes the messages on a dedicated thread. Any that the topic already has are verified instead of sent.
     *
     * @param firstNumber as in {@link BegunStream}; if it is not 0, the stream has had its header
     */
    public static Mono<Void> run(
            Flux<SpecificRecord> messages, long firstNumber, RunTopics topics, MeterRegistry meters) {
        Flux<SpecificRecord> sent = messages.filter(
                message -> firstNumber == 0 || !(message instanceof ForcingStart || message instanceof ForcingHeader));
        return DedicatedThread.named(
                        "producer",
                        thread -> MessageWriter.write(
                                        topics, Topic.FORCING, meters, firstNumber, sent, ForcingProducer::requireSame)
                                .subscribeOn(thread)
                                .flux())
                .then();
    }
}
