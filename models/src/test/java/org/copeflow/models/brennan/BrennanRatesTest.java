package org.copeflow.models.brennan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.common.KeyedRandom;
import org.copeflow.models.common.Stage;
import org.junit.jupiter.api.Test;

/** The check values of docs/models/brennan.md. */
class BrennanRatesTest {
    private final Parameters parameters = new Parameters(new Brennan().parameters("hyperboreus"), Map.of());
    private final Physiology physiology = new Physiology(parameters);
    private final BrennanRates rates = physiology.rates;

    private static Particle c4() {
        Particle p = new Particle();
        p.stage = Stage.C4.index();
        p.abundance = 1;
        p.structure = 300;
        p.lipid = 150;
        return p;
    }

    @Test
    void theRatesMatch() {
        assertThat(rates.ingestionByMass(300) * rates.ingestionByTemperature(2) * rates.ingestionByFood(50))
                .isCloseTo(1.023565, within(5e-7));
        assertThat(rates.respirationByMass(450) * rates.respirationByTemperature(2))
                .isCloseTo(0.145138, within(5e-7));
        assertThat(1 / (rates.development(10) * rates.belehradek(2) * rates.developmentByFood(10, 50)))
                .isCloseTo(20.079, within(5e-4));
        assertThat(rates.mortality(0) * rates.belehradek(0)).isCloseTo(0.248712, within(5e-7));
    }

    @Test
    void anActiveAnimalGrowsByTheCheckValueAndStoresItsShare() {
        Particle p = c4();
        physiology.grow(p, 2, 50, new double[5]);
        assertThat(2 * (p.structure + p.lipid - 450)).isCloseTo(0.521259, within(1e-6));
        assertThat((p.lipid - 150) / (p.structure + p.lipid - 450)).isCloseTo(0.65, within(1e-9));
    }

    @Test
    void aRestingAnimalScattersAboutItsDepthAsThePaperSays() {
        Frame frame = new Frame(
                1,
                1,
                365,
                Map.of(
                        "temperature",
                        new float[12][351],
                        "food",
                        new float[12][351],
                        "par",
                        new float[48][1],
                        "sun_height",
                        new float[48][1]),
                Map.of());
        WaterColumn water = new WaterColumn(new WaterColumn.Fields(frame), 0, false, 1);
        Swimming swimming = new Swimming(parameters, physiology);
        Swimming.GrowthProfiles profiles = swimming.new GrowthProfiles(water);
        Particle p = c4();
        p.activity = Particle.Activity.DORMANT;
        p.depth = 325;
        KeyedRandom random = new KeyedRandom(1);
        double squares = 0;
        for (int step = 0; step < 200_000; step++) {
            swimming.move(p, false, water, profiles, 0, random);
            squares += (p.depth - 325) * (p.depth - 325);
        }
        assertThat(Math.sqrt(squares / 200_000)).isCloseTo(6.12, within(0.06));
    }
}
