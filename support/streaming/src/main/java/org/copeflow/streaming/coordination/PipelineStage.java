package org.copeflow.streaming.coordination;

import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;

/** The three stages, in the order that data passes through them. */
public enum PipelineStage {
    PRODUCE,
    PROCESS,
    SINK;

    /** The stage's name on the command line and on the status topic. */
    public String command() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** The stages that must have started before this one can finish. */
    Set<PipelineStage> upstream() {
        return EnumSet.complementOf(EnumSet.range(this, SINK));
    }

    /** The stage that reads what this one writes. */
    Optional<PipelineStage> next() {
        return switch (this) {
            case PRODUCE -> Optional.of(PROCESS);
            case PROCESS -> Optional.of(SINK);
            case SINK -> Optional.empty();
        };
    }
}
