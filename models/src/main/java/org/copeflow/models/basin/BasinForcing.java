package org.copeflow.models.basin;

import java.util.List;
import java.util.Locale;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.common.TemperatureTable;
import org.copeflow.models.validation.ValidRange;
import org.jspecify.annotations.Nullable;

/** One frame's forcing for the basin models, checked against valid ranges. Each field is [day][cell]. */
public final class BasinForcing {
    static final String TEMPERATURE = "temperature";
    static final String SUBSURFACE_TEMPERATURE = "subsurface_temperature";
    static final String DEEP_TEMPERATURE = "deep_temperature";
    static final String FOOD = "food";
    static final String SEA_DEPTH = "bathymetry";
    private static final ValidRange TEMPERATURES =
            new ValidRange(TemperatureTable.COLDEST, TemperatureTable.WARMEST, "from -3 to 40 degC");
    private static final ValidRange NON_NEGATIVE = new ValidRange(0, Float.MAX_VALUE, "finite and not negative");

    public final float[][] temperature;
    /** T60; the surface temperature if the forcing has none. */
    public final float[][] subsurfaceTemperature;

    public final float[][] deepTemperature;
    public final float[][] food;

    private final float @Nullable [][] seaDepth;
    private final Frame frame;
    private final List<Cell> cells;

    BasinForcing(Frame frame, List<Cell> cells) {
        this.frame = frame;
        this.cells = cells;
        temperature = checked(TEMPERATURE, TEMPERATURES);
        subsurfaceTemperature = frame.fields().containsKey(SUBSURFACE_TEMPERATURE)
                ? checked(SUBSURFACE_TEMPERATURE, TEMPERATURES)
                : temperature;
        deepTemperature = checked(DEEP_TEMPERATURE, TEMPERATURES);
        food = checked(FOOD, NON_NEGATIVE);
        seaDepth = frame.fields().containsKey(SEA_DEPTH) ? checked(SEA_DEPTH, NON_NEGATIVE) : null;
    }

    /** The bottom depth in m; effectively infinite if the forcing has no bathymetry. */
    public float seaDepth(int day, int cell) {
        return seaDepth == null ? Float.MAX_VALUE : seaDepth[day][cell];
    }

    /** Reads a cell's main fields, for {@link LaneBatch#prefetch}. */
    int touch(int cell) {
        int bits = 0;
        for (int day = 0; day < food.length; day++) {
            bits |= Float.floatToRawIntBits(temperature[day][cell] + deepTemperature[day][cell] + food[day][cell]);
        }
        return bits;
    }

    private float[][] checked(String name, ValidRange range) {
        float[][] field = frame.field(name);
        range.violation(name, field, frame.dayOfYear(), frame.days(), this::location)
                .ifPresent(message -> {
                    throw new InvalidInputException(message);
                });
        return field;
    }

    private String location(int index) {
        Cell cell = cells.get(index);
        return String.format(Locale.ROOT, " at latitude %.2f, longitude %.2f", cell.lat(), cell.lon());
    }
}
