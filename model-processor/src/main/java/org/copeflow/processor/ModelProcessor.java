package org.copeflow.processor;

import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiPredicate;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.models.api.Workers;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.processor.checkpoint.Checkpoints;
import org.copeflow.schemas.wire.ForcingEnd;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.schemas.wire.ForcingStart;
import org.copeflow.schemas.wire.Progress;
import org.copeflow.spacetime.Sea;
import org.copeflow.streaming.DedicatedThread;
import org.copeflow.streaming.StreamHeaders;
import org.copeflow.streaming.coordination.MemberAssignment;
import org.copeflow.streaming.metrics.Liveness;
import org.copeflow.streaming.topics.Bookmarks;
import org.copeflow.streaming.topics.MessageSender;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * The second pipeline stage: steps its assigned members through the forcing stream, and streams their results. After a
 * consumer-group rebalance it replays the forcing topic, and members skip the days that they have already stepped.
 */
public final class ModelProcessor {
    private static final Duration POLL_INTERVAL = Duration.ofMillis(200);
    private static final Duration RETRY_AFTER = Duration.ofSeconds(1);

    final ProcessorSettings settings;
    final Workers workers;
    final MeterRegistry meters;
    final @Nullable Checkpoints checkpoints;

    private final Map<Integer, MemberRun> members = new ConcurrentHashMap<>();
    private final Liveness liveness;
    private final @Nullable ForcingTrimmer trimmer;
    private volatile boolean suspended;

    /** @param bookmarks of the forcing topic, to delete what the checkpoints have made needless */
    public ModelProcessor(
            ProcessorSettings settings,
            Workers workers,
            MeterRegistry meters,
            Liveness liveness,
            @Nullable Checkpoints checkpoints,
            @Nullable Bookmarks bookmarks) {
        trimmer = checkpoints == null || bookmarks == null
                ? null
                : new ForcingTrimmer(bookmarks, checkpoints, settings.members());
        this.liveness = liveness;
        this.settings = settings;
        this.workers = workers;
        this.meters = meters;
        this.checkpoints = checkpoints;
    }

    /**
     * Runs the stage, and completes when every member has finished, in this process or another.
     *
     * @param forcing the forcing stream, which must restart from its beginning, or its bookmark, for each subscriber
     * @param results opens the destination of the results, on the processor's thread, where it is also closed
     */
    public Mono<Void> run(
            Flux<SpecificRecord> forcing,
            Callable<MessageSender> results,
            MemberAssignment assignment,
            Consumer<Progress> listener) {
        Function<Scheduler, Flux<Void>> passes = thread -> Flux.using(
                results,
                sender -> Mono.defer(() -> runPass(assignment, forcing, reportingProgress(sender, listener), thread))
                        .subscribeOn(thread)
                        .repeat(() -> !assignment.allFinished()));
        return DedicatedThread.named("processor", thread -> passes.apply(thread).subscribeOn(thread))
                .then();
    }

    private static MessageSender reportingProgress(MessageSender sender, Consumer<Progress> listener) {
        return new MessageSender() {
            @Override
            public void send(SpecificRecord message) {
                sender.send(message);
                if (message instanceof Progress progress) {
                    listener.accept(progress);
                }
            }

            @Override
            public void flush() {
                sender.flush();
            }
        };
    }

    /** Reads the forcing once, from its start or its bookmark, until it ends or the assignment changes. */
    Mono<Void> runPass(
            MemberAssignment assignment, Flux<SpecificRecord> forcing, MessageSender sender, Scheduler thread) {
        if (suspended) {
            return Mono.never();
        }
        Set<Integer> assigned = assignment.assigned();
        dropMembers((index, member) -> !assigned.contains(index));

        if (assigned.isEmpty()) {
            liveness.idle();
            return Mono.delay(POLL_INTERVAL).then();
        }
        BooleanSupplier changed = () -> suspended || !assignment.assigned().equals(assigned);
        var scheduler = new StepScheduler(
                (header, start) -> startMembers(header, start, assigned, sender), assignment::finish, trimmer);
        return forcing.takeUntilOther(Flux.interval(POLL_INTERVAL).filter(tick -> changed.getAsBoolean()))
                .publishOn(thread, 1)
                .doOnNext(message -> liveness.progressed())
                .takeUntil(ForcingEnd.class::isInstance)
                .concatMap(scheduler::tasksFor, 0)
                .takeWhile(work -> !changed.getAsBoolean())
                .doOnNext(this::exclusively)
                .then()
                .onErrorResume(
                        failure -> trimmer != null && trimmer.isPassing(failure),
                        failure -> Mono.delay(RETRY_AFTER).then());
    }

    /** Batched members share memory, so no member may be checkpointed while any is being stepped. */
    private synchronized void exclusively(Runnable work) {
        liveness.during(work);
    }

    private Map<Integer, MemberRun> startMembers(
            ForcingHeader header, ForcingStart start, Set<Integer> assigned, MessageSender sender) {
        settings.requireCompatible(header);
        Sea sea = StreamHeaders.sea(header.getDomain());
        var starter = settings.starter(sea, workers);
        long needed = StreamHeaders.daysBefore(start, header.getSchedule());
        // Another worker has had these for a while, and deleted the forcing that they would need.
        dropMembers((index, member) -> member.daysDone() < needed);
        for (int index : new TreeSet<>(assigned)) {
            var member = settings.members().get(index);
            if (members.containsKey(index)) {
                continue;
            }
            requireSink(member, start, header);
            MemberRun run = new MemberRun(this, member, header, start, starter, sender);
            members.put(index, run);
            if (run.daysDone() < needed) {
                // The sink may have started again just now.
                requireSink(member, start, header);
            }
        }
        return new TreeMap<>(members);
    }

    private void requireSink(Member member, ForcingStart start, ForcingHeader header) {
        if (trimmer != null) {
            trimmer.requireSink(member, start, header);
        }
    }

    private void dropMembers(BiPredicate<Integer, MemberRun> which) {
        members.forEach((index, member) -> {
            if (which.test(index, member)) {
                members.remove(index);
                member.meters.remove();
            }
        });
    }

    /** Stops stepping and checkpoints every member. Completes when the sink has caught up, or after three seconds. */
    public Mono<Void> suspend() {
        return Mono.fromRunnable(() -> {
                    suspended = true;
                    exclusively(() -> members.values().forEach(MemberRun::suspend));
                })
                .subscribeOn(Schedulers.boundedElastic())
                .thenMany(Flux.interval(POLL_INTERVAL, Schedulers.boundedElastic())
                        .take(15))
                .takeUntil(tick -> members.values().stream().allMatch(MemberRun::hasSinkCaughtUp))
                .then();
    }
}
