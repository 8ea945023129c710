package org.copeflow.cli;

import java.io.PrintStream;
import java.util.Map;

/**
 * Where a command runs. Data goes to {@code out}; progress and messages go to {@code err}.
 *
 * @param interactive whether {@code err} is a terminal, on which a bar can be redrawn
 */
record Terminal(PrintStream out, PrintStream err, Map<String, String> environment, boolean interactive) {
    /** Set to a level such as "info" for library logs and stack traces. */
    static final String LOG_VARIABLE = "COPEFLOW_LOG";

    void say(String message) {
        err.println(message);
    }
}
