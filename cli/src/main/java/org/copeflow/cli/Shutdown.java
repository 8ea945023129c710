package org.copeflow.cli;

import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/** Stops a running command from outside its pipeline: on Ctrl-C, or when any thread dies. */
final class Shutdown {
    private static final long GRACE_SECONDS = 20;

    /** The process was told to stop. */
    static final class Interrupted extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Interrupted() {
            super("interrupted; any output is marked as unfinished.");
        }
    }

    private final Sinks.Empty<Object> stop = Sinks.empty();
    private final CountDownLatch cleanedUp = new CountDownLatch(1);

    /** Hooks into the JVM. Reactor passes no OutOfMemoryError down a pipeline, which would otherwise wait for ever. */
    static Shutdown ofThisProcess() {
        Shutdown shutdown = new Shutdown();
        Thread.setDefaultUncaughtExceptionHandler((thread, error) -> shutdown.fail(error));
        Schedulers.onHandleError((thread, error) -> shutdown.fail(error));
        Runtime.getRuntime().addShutdownHook(new Thread(shutdown::interruptAndWait));
        return shutdown;
    }

    private void fail(Throwable error) {
        var unused = stop.tryEmitError(new IllegalStateException(error.toString(), error));
    }

    private void interruptAndWait() {
        var unused = stop.tryEmitError(new Interrupted());
        try {
            cleanedUp.await(GRACE_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Waits for the work, but cancels it and throws if the process must stop. */
    <T> Optional<T> await(Mono<T> work) {
        return Mono.firstWithSignal(stop.asMono().then(Mono.<T>never()), work).blockOptional();
    }

    void done() {
        cleanedUp.countDown();
    }
}
