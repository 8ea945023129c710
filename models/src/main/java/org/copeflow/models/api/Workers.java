package org.copeflow.models.api;

import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;

/** Runs independent pieces of work in parallel. */
public final class Workers {
    /** One piece of work. A lane is a worker's index: it runs one piece at a time, so it can own scratch space. */
    public interface Task {
        void run(int lane, int piece);
    }

    private final ForkJoinPool pool;

    public Workers(ForkJoinPool pool) {
        this.pool = pool;
    }

    public int lanes() {
        return pool.getParallelism();
    }

    /** Runs pieces 0 to {@code pieces - 1} in no fixed order, and returns when all are done. */
    public void run(int pieces, Task task) {
        if (pieces == 1) {
            task.run(0, 0);
            return;
        }
        AtomicInteger next = new AtomicInteger();
        CompletableFuture<?>[] lanes = new CompletableFuture<?>[lanes()];
        Arrays.setAll(
                lanes,
                lane -> CompletableFuture.runAsync(
                        () -> {
                            for (int piece = next.getAndIncrement(); piece < pieces; piece = next.getAndIncrement()) {
                                task.run(lane, piece);
                            }
                        },
                        pool));
        try {
            CompletableFuture.allOf(lanes).join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }
}
