package org.copeflow.producer;

import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.copeflow.producer.settings.ProducerSettings.Food;
import org.jspecify.annotations.Nullable;

/** Food in mg C m-3: carbon, raised to a floor. */
final class FoodField {
    /** Without it, finmarchicus dies out in the basin models wherever winter chlorophyll is very low. */
    private static final double SURFACE_FLOOR = 4;

    private final double carbonPerUnit;
    private final double floor;
    private long values;
    private long raised;

    FoodField(boolean isChlorophyll, boolean isProfile, Food settings) {
        carbonPerUnit = isChlorophyll ? settings.carbonPerChlorophyll() : 1;
        floor = Objects.requireNonNullElse(settings.floor(), isProfile ? 0 : SURFACE_FLOOR);
    }

    /** Converts in place, and takes away the share under any ice. */
    float[] food(float[] supply, float @Nullable [] ice) {
        for (int i = 0; i < supply.length; i++) {
            double carbon = carbonPerUnit * supply[i];
            raised += carbon < floor ? 1 : 0;
            supply[i] = (float) (Math.max(carbon, floor) * (ice == null ? 1 : 1 - ice[i]));
        }
        values += supply.length;
        return supply;
    }

    /** How often the floor has applied so far, in words. */
    Stream<String> flooring() {
        return raised == 0
                ? Stream.empty()
                : Stream.of(String.format(
                        Locale.ROOT,
                        "food: %.3g %% of values raised to the floor of %s mg C m-3",
                        100.0 * raised / values,
                        floor));
    }
}
