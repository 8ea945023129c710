package org.copeflow.benchmarks;

import java.util.Locale;
import java.util.stream.DoubleStream;

/** Prints a measured ratio, or the median and the range of several. */
final class Ratios {
    private Ratios() {}

    static void print(String what, double... ratios) {
        double[] sorted = DoubleStream.of(ratios).sorted().toArray();
        int last = sorted.length - 1;
        System.out.printf(
                Locale.ROOT,
                "%s: %.2f%s%n",
                what,
                (sorted[last / 2] + sorted[(last + 1) / 2]) / 2,
                last == 0 ? "" : String.format(Locale.ROOT, " (%.2f to %.2f)", sorted[0], sorted[last]));
    }
}
