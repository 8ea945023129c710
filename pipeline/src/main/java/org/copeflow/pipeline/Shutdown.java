package org.copeflow.pipeline;

import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.copeflow.streaming.DedicatedThread;
import org.copeflow.streaming.StreamException;
import org.copeflow.streaming.broker.EmbeddedBroker;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;

/** Stops a running command from outside its pipeline: on Ctrl-C, or when any thread dies. */
public final class Shutdown {
    private static final long GRACE_SECONDS = 20;

    private static final Duration SAVING_TIMEOUT = Duration.ofSeconds(60);

    /** The process got Ctrl-C or SIGTERM. */
    public static final class Interrupted extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Interrupted() {
            super("interrupted; any output is marked as unfinished, and the same command resumes it.");
        }
    }

    private final Sinks.Empty<Object> stop = Sinks.empty();
    private volatile Mono<Void> saving = Mono.empty();
    private final CountDownLatch cleanedUp = new CountDownLatch(1);

    /** Hooks into the JVM. Reactor passes no OutOfMemoryError down a pipeline, which would otherwise wait for ever. */
    public static Shutdown ofThisProcess() {
        Shutdown shutdown = new Shutdown();
        Thread.setDefaultUncaughtExceptionHandler((thread, error) -> shutdown.fail(error));
        Schedulers.onHandleError((thread, error) -> shutdown.fail(error));
        EmbeddedBroker.onFatalError(shutdown::fail);
        Runtime.getRuntime().addShutdownHook(new Thread(shutdown::interruptAndWait));
        return shutdown;
    }

    private void fail(Throwable error) {
        var unused = stop.tryEmitError(
                error instanceof StreamException ? error : new IllegalStateException(error.toString(), error));
    }

    /** Sets work, such as saving checkpoints, that may take up to a minute before an interrupted command is cancelled. */
    void beforeStopping(Mono<Void> work) {
        saving = work;
    }

    private void interruptAndWait() {
        if (cleanedUp.getCount() > 0) {
            saving.timeout(SAVING_TIMEOUT).onErrorComplete().block();
        }
        var unused = stop.tryEmitError(new Interrupted());
        try {
            cleanedUp.await(GRACE_SECONDS, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** Waits for the work, but cancels it and throws if the process must stop. */
    public <T> Optional<T> await(Mono<T> work) {
        return Mono.firstWithSignal(stop.asMono().then(Mono.<T>never()), work).blockOptional();
    }

    /** The same for work that blocks, which gets a thread of its own. */
    public <T> T call(Callable<T> work) {
        return await(DedicatedThread.defer("start", () -> Mono.fromCallable(work)))
                .orElseThrow();
    }

    public void done() {
        cleanedUp.countDown();
    }
}
