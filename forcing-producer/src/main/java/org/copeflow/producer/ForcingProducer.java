package org.copeflow.producer;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.streaming.OwnThread;
import org.copeflow.streaming.topics.MessageWriter;
import org.copeflow.streaming.topics.RunTopics;
import org.copeflow.streaming.topics.RunTopics.Topic;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The first stage: streams a header, the forcing frames and an end marker. */
public final class ForcingProducer {
    /** Told the days of forcing made so far, and in all. */
    public interface Listener {
        void made(long days, long daysInAll);
    }

    private ForcingProducer() {}

    /** The stream's messages, made on demand. A forcing can be streamed once. */
    public static Flux<SpecificRecord> messages(
            Forcing forcing, ForcingHeader header, MeterRegistry meters, Listener listener) {
        Timer timer = meters.timer("copeflow.forcing.frames");
        Flux<ForcingFrame> frames = Flux.generate(() -> 0, (day, next) -> {
            if (day == forcing.days()) {
                next.complete();
                return day;
            }
            ForcingFrame frame = requireNonNull(timer.record(() -> forcing.frame(day, meters)));
            listener.made(day + (long) frame.getDays(), forcing.days());
            next.next(frame);
            return day + frame.getDays();
        });
        return Flux.<SpecificRecord>concat(Mono.just(header), frames, Mono.fromSupplier(forcing::end));
    }

    /** Sends the messages from a thread of the stage's own. */
    public static Mono<Void> run(Flux<SpecificRecord> messages, RunTopics topics, MeterRegistry meters) {
        return OwnThread.named(
                        "producer",
                        thread -> MessageWriter.write(topics, Topic.FORCING, meters, messages)
                                .subscribeOn(thread)
                                .flux())
                .then();
    }
}
