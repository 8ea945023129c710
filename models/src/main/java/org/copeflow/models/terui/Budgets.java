package org.copeflow.models.terui;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** Everything that enters (positive) or leaves the box, in mmol m-3. */
final class Budgets {
    static final List<String> TERMS = List.of("exchange", "sinking", "ZL_migration", "C1_arrival", "C5_departure");
    static final int EXCHANGE = 0;
    static final int SINKING = 1;
    static final int MIGRATION = 2;
    static final int ARRIVAL = 3;
    static final int DEPARTURE = 4;

    /** Today's, by term. */
    final double[] nitrogen = new double[TERMS.size()];

    final double[] silicon = new double[TERMS.size()];
    /** What the box should hold, nitrogen and silicon, as of the last day that was closed. */
    final double[] expected;

    Budgets(double startNitrogen, double startSilicon) {
        expected = new double[] {startNitrogen, startSilicon};
    }

    void beginDay() {
        Arrays.fill(nitrogen, 0);
        Arrays.fill(silicon, 0);
    }

    void closeDay() {
        expected[0] += DoubleStream.of(nitrogen).sum();
        expected[1] += DoubleStream.of(silicon).sum();
    }
}
