package org.copeflow.streaming.metrics;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.Locale;

/** The kinds of work that the copeflow.phase timer distinguishes. TRACK is particle tracking. */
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
