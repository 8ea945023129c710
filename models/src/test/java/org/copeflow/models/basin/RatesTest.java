package org.copeflow.models.basin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.SplittableRandom;
import org.copeflow.models.parts.Stage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;

class RatesTest {
    @ParameterizedTest
    @CsvFileSource(resources = "/basin-rates.csv", numLinesToSkip = 1)
    void matchesTheCheckTable(
            String model, String species, String quantity, Double t, Double food, Double length, double expected) {
        PlainRates rates = new PlainRates(model, Basins.parameters(model, species, Map.of()));
        double mm = length == null ? Double.NaN : length;
        String suffix = quantity.substring(quantity.lastIndexOf('_') + 1);
        int stage = Stage.ALL.stream().map(Stage::label).toList().indexOf(suffix);
        double actual = switch (quantity.replaceAll("_(E|N1|C5|adult)$", "")) {
            case "weight" -> rates.weight(stage, mm);
            case "mortality_temperature_factor" -> rates.shared.mortalityTemperatureFactor(t);
            case "background_mortality" -> rates.background(stage, t);
            case "saturated_development_rate" -> rates.saturatedDevelopment(t);
            case "ingestion_factor" -> rates.wilson.ingestionFactor(t);
            case "saturated_growth_coefficient" ->
                WilsonRates.growthCoefficient(rates.wilson.assimilation(t), rates.wilson.respiration(t), 1);
            case "egg_carbon" -> rates.wilson.eggCarbon(t);
            case "length_of_birth_class" -> rates.wilson.classLength(rates.wilson.birthClass(t));
            case "diapause_duration" -> rates.duration(t, mm);
            case "development_rate" -> rates.development(t, food);
            case "eggs_per" -> rates.eggs(t, food, mm);
            case "diapause_entry_fraction" -> rates.entry(t, food, mm);
            case "starvation" -> rates.starvation(stage, t, food, mm);
            default -> throw new AssertionError("no rate function for " + quantity);
        };
        assertThat(actual).isCloseTo(expected, within(1e-9 * Math.abs(expected)));
    }

    @Test
    void theFastExponentialKeepsNineDigits() {
        new SplittableRandom(1)
                .doubles(10_000, 0, 3)
                .forEach(x -> assertThat(FastMath.decay(x) / Math.exp(-x)).isCloseTo(1, within(1e-9)));
        assertThat(FastMath.decay(0)).isEqualTo(1);
    }
}
