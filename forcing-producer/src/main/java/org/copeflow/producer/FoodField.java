package org.copeflow.producer;

import java.util.Locale;
import java.util.stream.Stream;
import org.copeflow.producer.series.DailyField;
import org.copeflow.producer.settings.ProducerSettings.Food;
import org.jspecify.annotations.Nullable;

/** Food in mg C m-3: carbon, raised to the floor in open water, times the share of the cell that is free of ice. */
final class FoodField {
    private final DailyField supply;
    private final double carbonPerUnit;
    private final @Nullable DailyField ice;
    private final double floor;
    private long values;
    private long raised;

    FoodField(DailyField supply, boolean isChlorophyll, @Nullable DailyField ice, Food settings) {
        this.supply = supply;
        this.ice = ice;
        carbonPerUnit = isChlorophyll ? settings.carbonPerChlorophyll() : 1;
        floor = settings.floor();
    }

    float[] day(int day) {
        float[] food = supply.day(day);
        float[] cover = ice == null ? new float[food.length] : ice.day(day);
        for (int cell = 0; cell < food.length; cell++) {
            double carbon = carbonPerUnit * food[cell];
            raised += carbon < floor ? 1 : 0;
            food[cell] = (float) (Math.max(carbon, floor) * (1 - cover[cell]));
        }
        values += food.length;
        return food;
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
