package org.copeflow.analysis.skill;

import java.util.Locale;
import java.util.stream.DoubleStream;

/** The transform that is applied to values before they are scored. */
public enum Scale {
    RAW,
    /** log10(x + 1) */
    LOG;

    public double of(double value) {
        return this == RAW ? value : Math.log10(value + 1);
    }

    public double[] of(double[] values) {
        return DoubleStream.of(values).map(this::of).toArray();
    }

    String key() {
        return name().toLowerCase(Locale.ROOT);
    }
}
