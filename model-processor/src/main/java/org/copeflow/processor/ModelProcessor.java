package org.copeflow.processor;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.Workers;
import org.copeflow.processor.checkpoint.Checkpoints;
import org.copeflow.schemas.wire.ForcingEnd;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.schemas.wire.Progress;
import org.copeflow.streaming.DedicatedThread;
import org.copeflow.streaming.StreamHeaders;
import org.copeflow.streaming.coordination.MemberAssignment;
import org.copeflow.streaming.topics.MessageSender;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * The second stage: steps its share of the members through the forcing stream, and streams their results. After a
 * consumer-group rebalance it replays the forcing topic, and members skip the days that they have already stepped.
 */
public final class ModelProcessor {
    private static final Duration LOOK = Duration.ofMillis(200);

    final ProcessorSettings settings;
    final Workers workers;
    final MeterRegistry meters;
    final @Nullable Checkpoints checkpoints;

    private final Map<Integer, MemberRun> members = new ConcurrentHashMap<>();
    private volatile boolean parked;

    public ModelProcessor(
            ProcessorSettings settings, Workers workers, MeterRegistry meters, @Nullable Checkpoints checkpoints) {
        this.settings = settings;
        this.workers = workers;
        this.meters = meters;
        this.checkpoints = checkpoints;
    }

    /**
     * Completes when every member of the run has finished, here or elsewhere.
     *
     * @param forcing the forcing stream, from its start for each subscriber
     * @param results opened and closed on the processor's own thread
     */
    public Mono<Void> run(
            Flux<SpecificRecord> forcing,
            Callable<MessageSender> results,
            MemberAssignment share,
            Consumer<Progress> listener) {
        return DedicatedThread.named(
                        "processor",
                        thread -> Flux.using(
                                        results,
                                        sender -> Mono.defer(
                                                        () -> pass(share, forcing, observed(sender, listener), thread))
                                                .subscribeOn(thread)
                                                .repeat(() -> !share.allFinished()))
                                .subscribeOn(thread))
                .then();
    }

    private static MessageSender observed(MessageSender outlet, Consumer<Progress> listener) {
        return new MessageSender() {
            @Override
            public void send(SpecificRecord message) {
                outlet.send(message);
                if (message instanceof Progress progress) {
                    listener.accept(progress);
                }
            }

            @Override
            public void flush() {
                outlet.flush();
            }
        };
    }

    /** Ends with the forcing, or when the share changes. */
    Mono<Void> pass(MemberAssignment share, Flux<SpecificRecord> forcing, MessageSender outlet, Scheduler thread) {
        if (parked) {
            return Mono.never();
        }
        Set<Integer> held = share.mine();
        members.keySet().stream()
                .filter(index -> !held.contains(index))
                .toList()
                .forEach(index -> requireNonNull(members.remove(index)).release());
        if (held.isEmpty()) {
            return Mono.delay(LOOK).then();
        }
        BooleanSupplier changed = () -> parked || !share.mine().equals(held);
        StepScheduler pass = new StepScheduler(header -> start(header, held, outlet), share::finish);
        return forcing.takeUntilOther(Flux.interval(LOOK).filter(tick -> changed.getAsBoolean()))
                .publishOn(thread, 1)
                .takeUntil(ForcingEnd.class::isInstance)
                .concatMap(pass::after, 0)
                .takeWhile(work -> !changed.getAsBoolean())
                .doOnNext(this::exclusively)
                .then();
    }

    /** Members that are stepped together share memory, so none may be saved while any is being stepped. */
    private synchronized void exclusively(Runnable work) {
        work.run();
    }

    private Map<Integer, MemberRun> start(ForcingHeader header, Set<Integer> held, MessageSender outlet) {
        settings.requireFit(header);
        List<Cell> cells = ProcessorSettings.cells(StreamHeaders.sea(header.getDomain()));
        Map<Integer, MemberRun> own = new TreeMap<>();
        new TreeSet<>(held)
                .forEach(index -> own.put(
                        index,
                        members.computeIfAbsent(
                                index,
                                unused -> new MemberRun(this, settings.members().get(index), header, cells, outlet))));
        return own;
    }

    /** Stops stepping and saves every member. Completes when the output has caught up with those checkpoints. */
    public Mono<Void> park() {
        return Mono.fromRunnable(() -> {
                    parked = true;
                    exclusively(() -> members.values().forEach(MemberRun::park));
                })
                .subscribeOn(Schedulers.boundedElastic())
                .thenMany(Flux.interval(LOOK, Schedulers.boundedElastic()).take(15))
                .takeUntil(tick -> members.values().stream().allMatch(MemberRun::isParkedSafely))
                .then();
    }
}
