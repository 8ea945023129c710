package org.copeflow.cli;

import java.time.Duration;
import java.util.function.Consumer;

/** Says what a watching run is waiting for, when that changes and has lasted a moment. */
final class WaitingNotices implements Consumer<String> {
    private static final long BETWEEN_NOTICES = Duration.ofSeconds(10).toNanos();

    private final Terminal terminal;
    private String said = "";
    private long saidAt = System.nanoTime() - BETWEEN_NOTICES;

    WaitingNotices(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public synchronized void accept(String what) {
        if (!what.equals(said) && System.nanoTime() - saidAt >= BETWEEN_NOTICES) {
            terminal.say("Waiting: " + what);
            said = what;
            saidAt = System.nanoTime();
        }
    }
}
