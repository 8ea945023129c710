package org.copeflow.streaming.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.Locale;

/** What a stage spends its time on. */
public enum Phase {
    READ,
    TRACK,
    SEND,
    STEP,
    CHECKPOINT,
    WRITE;

    public Timer timer(MeterRegistry meters) {
        return meters.timer("copeflow.phase", "phase", name().toLowerCase(Locale.ROOT));
    }
}
