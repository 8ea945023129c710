package org.copeflow.errors;

import java.util.Locale;

/** Checks a memory estimate against the JVM's maximum heap before the work starts. */
public final class HeapLimit {
    private static final double MB = 1 << 20;

    private HeapLimit() {}

    /**
     * Throws an {@link InputException} that suggests a heap size if {@code bytes} exceed the maximum heap.
     *
     * @param subject what needs the memory; it begins the message
     * @param remedy what the user could do other than enlarge the heap
     */
    public static void requireHeap(double bytes, String subject, String remedy) {
        long heap = Runtime.getRuntime().maxMemory();
        if (bytes > heap) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "%s needs about %.0f MB of heap and has %.0f MB; %s, or set COPEFLOW_OPTS=-Xmx%.0fm.",
                    subject,
                    bytes / MB,
                    heap / MB,
                    remedy,
                    1.3 * bytes / MB));
        }
    }
}
