package org.copeflow.producer;

import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.copeflow.producer.settings.ProducerSettings.Food;
import org.jspecify.annotations.Nullable;

/** Converts chlorophyll or carbon to food in mg C m-3, with a lower limit (the floor). */
final class FoodConverter {
    /** The default floor. Without one, C. finmarchicus dies out in the basin models where winter chlorophyll is low. */
    private static final double SURFACE_FLOOR = 4;

    private final double carbonPerUnit;
    private final double floor;
    private long converted;
    private long raised;

    FoodConverter(boolean isChlorophyll, boolean isProfile, Food settings) {
        carbonPerUnit = isChlorophyll ? settings.carbonPerChlorophyll() : 1;
        floor = Objects.requireNonNullElse(settings.floor(), isProfile ? 0 : SURFACE_FLOOR);
    }

    /** Converts in place, and scales by the ice-free fraction if ice cover is given. */
    float[] convert(float[] values, float @Nullable [] ice) {
        for (int i = 0; i < values.length; i++) {
            double carbon = carbonPerUnit * values[i];
            raised += carbon < floor ? 1 : 0;
            values[i] = (float) (Math.max(carbon, floor) * (ice == null ? 1 : 1 - ice[i]));
        }
        converted += values.length;
        return values;
    }

    /** A note of how often the floor has applied so far; empty if never. */
    Stream<String> floorNotes() {
        return raised == 0
                ? Stream.empty()
                : Stream.of(String.format(
                        Locale.ROOT,
                        "food: %.3g %% of values raised to the floor of %s mg C m-3",
                        100.0 * raised / converted,
                        floor));
    }
}
