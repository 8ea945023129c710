package org.copeflow.streaming;

import java.util.function.Function;
import java.util.function.Supplier;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** Runs blocking Reactor work on a dedicated thread, so that no stage can starve another in a shared pool. */
public final class DedicatedThread {
    private DedicatedThread() {}

    /** Builds a pipeline on a new single-thread scheduler, which is disposed of when the pipeline ends. */
    public static <T> Flux<T> named(String name, Function<Scheduler, Flux<T>> pipeline) {
        return Flux.using(
                () -> Schedulers.newBoundedElastic(1, Integer.MAX_VALUE, "copeflow-" + name, 3600, true),
                pipeline,
                Scheduler::dispose,
                false);
    }

    /** Calls the supplier, and subscribes to its result, on a dedicated thread at subscription time. */
    public static <T> Mono<T> defer(String name, Supplier<Mono<T>> work) {
        return named(name, thread -> Flux.defer(work).subscribeOn(thread)).singleOrEmpty();
    }
}
