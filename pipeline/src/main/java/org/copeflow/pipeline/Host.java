package org.copeflow.pipeline;

import io.micrometer.core.instrument.MeterRegistry;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Consumer;

/**
 * What the process that runs a pipeline lends to its stages.
 *
 * @param pool the threads that track particles and step members
 * @param onProgress told whenever a stage gets further, which keeps /health passing
 * @param notices shows a message to the user
 */
public record Host(
        ForkJoinPool pool, Shutdown shutdown, MeterRegistry meters, Runnable onProgress, Consumer<String> notices) {}
