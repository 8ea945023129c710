package org.copeflow.processor;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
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
import org.copeflow.streaming.Descriptions;
import org.copeflow.streaming.OwnThread;
import org.copeflow.streaming.topics.MessageReader;
import org.copeflow.streaming.topics.MessageWriter;
import org.copeflow.streaming.topics.Outlet;
import org.copeflow.streaming.topics.RunTopics;
import org.copeflow.streaming.topics.RunTopics.Topic;
import org.copeflow.streaming.topics.Share;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * The second stage: steps its share of the members through the forcing stream, and streams their results. When the share
 * changes it reads the forcing again from the start; the members that it keeps pass over what they have done.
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

    /** Completes when every member of the run has finished, here or elsewhere. */
    public Mono<Void> run(RunTopics from, RunTopics to, Share share, Consumer<Progress> listener) {
        return OwnThread.named(
                        "processor",
                        thread -> Flux.using(() -> new MessageWriter(to, Topic.RESULTS, meters), writer -> {
                                    Outlet outlet = observed(writer, listener);
                                    Flux<SpecificRecord> forcing = MessageReader.read(from, Topic.FORCING, meters);
                                    return Mono.defer(() -> pass(share, forcing, outlet, thread))
                                            .subscribeOn(thread)
                                            .repeat(() -> !share.allFinished());
                                })
                                .subscribeOn(thread))
                .then();
    }

    /** Steps every member here, and hands each result straight to a listener. Calibration's trials run so. */
    public Mono<Void> run(Flux<SpecificRecord> forcing, Consumer<SpecificRecord> results) {
        Outlet outlet = new Outlet() {
            @Override
            public void send(SpecificRecord message) {
                results.accept(message);
            }

            @Override
            public void flush() {}
        };
        return OwnThread.named(
                        "processor",
                        thread -> pass(Share.all(settings.members().size()), forcing, outlet, thread)
                                .flux())
                .then();
    }

    private static Outlet observed(Outlet outlet, Consumer<Progress> listener) {
        return new Outlet() {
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
    Mono<Void> pass(Share share, Flux<SpecificRecord> forcing, Outlet outlet, Scheduler thread) {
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
        Pass pass = new Pass(header -> start(header, held, outlet), share::finish);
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

    private Map<Integer, MemberRun> start(ForcingHeader header, Set<Integer> held, Outlet outlet) {
        settings.requireFit(header);
        List<Cell> cells = ProcessorSettings.cells(Descriptions.sea(header.getDomain()));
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
