package org.copeflow.cli;

import java.time.Duration;
import java.util.function.Consumer;

/** Prints what a run under --watch is waiting for, when that changes, and at most every ten seconds. */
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
