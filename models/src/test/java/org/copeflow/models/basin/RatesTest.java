package org.copeflow.models.basin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Map;
import java.util.SplittableRandom;
import org.copeflow.models.basin.wilson.PlainWilsonRates;
import org.copeflow.models.common.Stage;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.junit.jupiter.params.provider.CsvSource;

class RatesTest {
    @ParameterizedTest
    @CsvFileSource(resources = "/basin-rates.csv", numLinesToSkip = 1)
    void matchesTheCheckTable(
            String model, String species, String quantity, Double t, Double food, Double length, double expected) {
        PlainRates rates = PlainRates.of(model, Basins.parameters(model, species, Map.of()));
        double mm = length == null ? Double.NaN : length;
        String suffix = quantity.substring(quantity.lastIndexOf('_') + 1);
        int stage = Stage.ALL.stream().map(Stage::label).toList().indexOf(suffix);
        double actual = switch (quantity.replaceAll("_(E|N1|C5|adult)$", "")) {
            case "weight" -> rates.weight(stage, mm);
            case "mortality_temperature_factor" -> rates.shared.mortalityTemperatureFactor(t);
            case "background_mortality" -> rates.background(stage, t);
            case "saturated_development_rate" -> rates.saturatedDevelopment(t);
            case "ingestion_factor" -> ((PlainWilsonRates) rates).ingestionFactor(t);
            case "saturated_growth_coefficient" -> ((PlainWilsonRates) rates).growthCoefficient(t, 1);
            case "egg_carbon" -> ((PlainWilsonRates) rates).eggCarbon(t);
            case "length_of_birth_class" -> rates.lengths()[rates.birthClass(t)];
            case "diapause_duration" -> rates.duration(t, mm);
            case "development_rate" -> rates.development(t, food);
            case "eggs_per" -> rates.eggs(t, food, mm);
            case "diapause_entry_fraction" -> rates.entry(t, food, mm);
            case "starvation" -> rates.starvation(stage, t, food, mm);
            default -> throw new AssertionError("no rate function for " + quantity);
        };
        assertThat(actual).isCloseTo(expected, within(1e-9 * Math.abs(expected)));
    }

    @ParameterizedTest
    @CsvSource({
        "80, 172, 365",
        "300, 40, 365",
        "300, 40, 366",
        "300, 366, 365",
        "366, 10, 365",
        "1, 366, 360",
        "365, 366, 360"
    })
    void thePublishedWindowIsItsDaysInAnyCalendar(int first, int last, int yearLength) {
        SeasonalRates rates = new SeasonalRates(
                Basins.parameters(
                        "speirs", "finmarchicus", Map.of("emergence_first_day", first, "emergence_last_day", last)),
                true);
        for (int day = 1; day <= yearLength; day++) {
            boolean open = first <= last ? day >= first && day <= last : day >= first || day <= last;
            assertThat(rates.emergingFraction(day, yearLength, 70, 5))
                    .as("day %d", day)
                    .isEqualTo(open ? 1 : 0);
        }
    }

    @Test
    void theFastExponentialKeepsNineDigits() {
        new SplittableRandom(1)
                .doubles(10_000, 0, 3)
                .forEach(x -> assertThat(FastMath.decay(x) / Math.exp(-x)).isCloseTo(1, within(1e-9)));
        assertThat(FastMath.decay(0)).isEqualTo(1);
    }
}
