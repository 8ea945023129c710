package org.copeflow.errors;

import java.util.Locale;

/** Refuses work that cannot fit in the heap, before it is begun. */
public final class HeapLimit {
    private static final double MB = 1 << 20;

    private HeapLimit() {}

    /**
     * Refuses work that would not fit in the heap.
     *
     * @param subject what needs the memory; it begins the message
     * @param remedy what else the user could do than enlarge the heap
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
