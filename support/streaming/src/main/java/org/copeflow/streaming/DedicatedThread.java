package org.copeflow.streaming;

import java.util.function.Function;
import java.util.function.Supplier;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/** Gives blocking work a thread of its own, so that no stage can starve another of a shared pool. */
public final class DedicatedThread {
    private DedicatedThread() {}

    /** Builds a pipeline around a new one-thread scheduler, which ends with it. */
    public static <T> Flux<T> named(String name, Function<Scheduler, Flux<T>> pipeline) {
        return Flux.using(
                () -> Schedulers.newBoundedElastic(1, Integer.MAX_VALUE, "copeflow-" + name, 3600, true),
                pipeline,
                Scheduler::dispose,
                false);
    }

    /** Sets work up on such a thread, once it is subscribed to. */
    public static <T> Mono<T> defer(String name, Supplier<Mono<T>> work) {
        return named(name, thread -> Flux.defer(work).subscribeOn(thread)).singleOrEmpty();
    }
}
