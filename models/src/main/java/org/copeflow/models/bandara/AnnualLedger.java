package org.copeflow.models.bandara;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.models.api.Ledger;
import org.copeflow.models.common.StateStream;

/** Accumulates one row a year of the "years" ledger: the environment, and the animals' mean life history and genes. */
final class AnnualLedger {
    static final Ledger LEDGER = Ledger.of("years", "least_population greatest_population")
            .with("anomaly mean_temperature mean_food visual_risk other_risk", true)
            .with(
                    "entry_day entry_structure entry_reserve exit_day exit_structure exit_reserve diapause_share adult_structure egg_day eggs",
                    true)
            .with(Bandara.GENES.stream().map(gene -> "gene_" + gene).collect(Collectors.joining(" ")), false);

    private static final int EVENTS = StepEvents.EVENTS.size();

    /** The number of steps, then the sums of the year anomaly, and of temperature and food at 1 m. */
    private final double[] environment = new double[4];

    private final double[] animals = new double[EVENTS];
    private final double[] days = new double[EVENTS];
    private final double[] structure = new double[EVENTS];
    private final double[] reserve = new double[EVENTS];
    /** The number of eggs, and the sum of the days of the year on which they were laid. */
    private final double[] eggs = new double[2];
    /** Each gene summed over animals and days, then the number of animal-days. */
    private final double[] genes = new double[Individuals.GENES + 1];

    private int least = Integer.MAX_VALUE;
    private int greatest;

    void addStep(double anomaly, double temperature, double food) {
        environment[0]++;
        environment[1] += anomaly;
        environment[2] += temperature;
        environment[3] += food;
    }

    void addDay(int dayOfYear, StepEvents day, double[] geneSums, int population) {
        for (int e = 0; e < EVENTS; e++) {
            animals[e] += day.animals[e];
            days[e] += day.animals[e] * dayOfYear;
            structure[e] += day.structure[e];
            reserve[e] += day.reserve[e];
        }
        eggs[0] += day.eggs;
        eggs[1] += day.eggs * dayOfYear;
        Arrays.setAll(genes, g -> genes[g] + (g < Individuals.GENES ? geneSums[g] : population));
        least = Math.min(least, population);
        greatest = Math.max(greatest, population);
    }

    /** Returns the row of the year that ends today, and resets the sums. */
    List<Double> close(double visualRisk, double otherRisk) {
        List<Double> row = new ArrayList<>(List.of((double) least, (double) greatest));
        IntStream.rangeClosed(1, 3).forEach(k -> row.add(environment[k] / environment[0]));
        row.addAll(List.of(visualRisk, otherRisk));
        for (int e : new int[] {StepEvents.ENTRY, StepEvents.EXIT}) {
            row.addAll(List.of(days[e] / animals[e], structure[e] / animals[e], reserve[e] / animals[e]));
        }
        row.add(animals[StepEvents.ENTRY] / (animals[StepEvents.ENTRY] + animals[StepEvents.DIRECT_ADULT]));
        row.add((structure[StepEvents.DIRECT_ADULT] + structure[StepEvents.LATE_ADULT])
                / (animals[StepEvents.DIRECT_ADULT] + animals[StepEvents.LATE_ADULT]));
        row.addAll(List.of(eggs[1] / eggs[0], eggs[0]));
        IntStream.range(0, Individuals.GENES).forEach(g -> row.add(genes[g] / genes[Individuals.GENES]));
        Stream.of(sums()).forEach(each -> Arrays.fill(each, 0));
        least = Integer.MAX_VALUE;
        greatest = 0;
        return row;
    }

    private double[][] sums() {
        return new double[][] {environment, animals, days, structure, reserve, eggs, genes};
    }

    void saveOrRestore(StateStream state) throws IOException {
        state.syncAll(sums());
        least = state.sync(least);
        greatest = state.sync(greatest);
    }
}
