package org.copeflow.models.bandara;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.common.ColumnOutputs;
import org.copeflow.models.common.Stage;
import org.junit.jupiter.api.Test;

/** The check values of docs/models/bandara.md. */
class BandaraRatesTest {
    private final Parameters parameters =
            new Parameters(new Bandara().parameters("finmarchicus"), Map.of("other_risk", 0));
    private final BandaraRates rates = new BandaraRates(parameters);
    private final WaterColumn water = new WaterColumn(parameters, rates);

    private static float[] everywhere(float value) {
        float[] profile = new float[501];
        Arrays.fill(profile, value);
        return profile;
    }

    @Test
    void theRatesMatch() {
        assertThat(rates.ingestionByMass(100)
                        * rates.ingestionByTemperature(5)
                        * BandaraRates.ingestionByFood(rates.foodAffinity(100), 50))
                .isCloseTo(0.529550, within(5e-7));
        assertThat(rates.metabolismByMass(100) * rates.metabolismByTemperature(5))
                .isCloseTo(0.062472, within(5e-7));
        assertThat((int) rates.reach(100)).isEqualTo(294);
        assertThat(1 / (4 * rates.development(0) * rates.belehradek(5))).isCloseTo(2.618, within(5e-4));
    }

    @Test
    void anAnimalAtRestGrowsByTheCheckValue() {
        Individuals all = new Individuals(1);
        all.addEgg(1, 100, 0, 400);
        all.stage[0] = (byte) Stage.C5.index();
        water.set(everywhere(5), everywhere(50), 0, 5, 0, 0);
        new IndividualStepper(parameters, rates, all, water, new ColumnOutputs(500, 0)).step(0, 1, 0);
        assertThat(all.carbon(0) - 100).isCloseTo(1.531547, within(1e-5));
    }

    @Test
    void theBestDepthIsThatOfAPlainSearch() {
        SplittableRandom random = new SplittableRandom(1);
        float[] food = new float[501];
        IntStream.range(0, 501).forEach(z -> food[z] = random.nextInt(20));
        water.set(everywhere(5), food, 0, 5, 0, 0);
        for (int trial = 0; trial < 2000; trial++) {
            int from = random.nextInt(1, 501);
            int to = random.nextInt(from, 501);
            assertThat(water.bestDepth(from, to))
                    .isEqualTo(IntStream.rangeClosed(from, to)
                            .reduce((a, b) -> food[b] > food[a] ? b : a)
                            .orElseThrow());
        }
    }
}
