package org.copeflow.models.terui;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;

/** The box's nitrogen and silicon budgets: every flux into it (positive) or out of it, in mmol m-3. */
final class Budgets {
    static final List<String> TERMS = List.of("exchange", "sinking", "ZL_migration", "C1_arrival", "C5_departure");
    static final int EXCHANGE = 0;
    static final int SINKING = 1;
    static final int MIGRATION = 2;
    static final int ARRIVAL = 3;
    static final int DEPARTURE = 4;

    /** Today's fluxes, by term. */
    final double[] nitrogen = new double[TERMS.size()];

    final double[] silicon = new double[TERMS.size()];
    /** The nitrogen and silicon that the box should contain: its initial amounts plus the fluxes of all closed days. */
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
