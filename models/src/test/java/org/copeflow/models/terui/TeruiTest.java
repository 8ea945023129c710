package org.copeflow.models.terui;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Collectors;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.Output;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.api.Setup;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.api.Tally;
import org.copeflow.models.api.Workers;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The regression state of docs/models/terui.md. Forcing travels in single precision, which limits it to seven digits. */
class TeruiTest {
    @ParameterizedTest
    @CsvSource({
        "0, 0.63739416, 0.48910134, 0.49154872, 10.166130, 15.859020, 0",
        "76, 0.66373289, 0.44695076, 0.47627216, 10.074169, 16.360402, 227"
    })
    void matchesAfterAYear(double seedEggs, double ps, double pl, double zp, double no3, double si, double cohorts) {
        Terui model = new Terui();
        Simulation simulation = model.start(new Setup(
                "cristatus",
                new Parameters(model.parameters("cristatus"), Map.of("seed_eggs", seedEggs)),
                List.of(new Cell(41.5, 145.5, 1)),
                new Workers(ForkJoinPool.commonPool())));
        Tally last = new Tally(simulation.outputs(), 1);
        for (int day = 31; day < 31 + 365; day++) {
            float[][] temperature = new float[24][1];
            float[][] light = new float[24][1];
            for (int hour = 0; hour < 24; hour++) {
                double year = (day % 365 + hour / 24.0) / 365;
                temperature[hour][0] = (float) (6 + 4 * Math.cos(2 * Math.PI * (year - 0.65)));
                light[hour][0] = (float) (69.78 * (1 + 0.3 * Math.cos(2 * Math.PI * (year - 0.5))));
            }
            simulation.step(
                    new Frame(
                            day % 365 + 1,
                            1,
                            365,
                            Map.of("temperature", temperature, "daily_mean_par", light),
                            Map.of()),
                    day == 30 + 365 ? d -> last : Recorder.NOTHING);
        }
        Map<String, Double> state =
                simulation.outputs().stream().collect(Collectors.toMap(Output::name, output -> last.sums(output)[0]));
        Map.of(
                        "PS",
                        ps,
                        "PL",
                        pl,
                        "ZP",
                        zp,
                        "NO3",
                        no3,
                        "Si",
                        si,
                        "mixed_layer_depth",
                        67.152805,
                        "exchange_rate",
                        0.014644101)
                .forEach((name, expected) ->
                        assertThat(state.get(name)).as(name).isCloseTo(expected, within(1e-7 * expected)));
        assertThat(state.get("cohorts")).isEqualTo(cohorts);
    }
}
