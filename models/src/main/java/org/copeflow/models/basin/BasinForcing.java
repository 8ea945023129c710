package org.copeflow.models.basin;

import java.util.List;
import java.util.Locale;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.common.TemperatureTable;
import org.jspecify.annotations.Nullable;

/** One frame's fields, checked. Each is [day][cell]. */
public final class BasinForcing {
    static final String TEMPERATURE = "temperature";
    static final String SUBSURFACE_TEMPERATURE = "subsurface_temperature";
    static final String DEEP_TEMPERATURE = "deep_temperature";
    static final String FOOD = "food";
    static final String SEA_DEPTH = "bathymetry";

    public final float[][] temperature;
    /** If it is not given, the water is as warm there as at the surface. */
    public final float[][] subsurfaceTemperature;

    public final float[][] deepTemperature;
    public final float[][] food;

    private final float @Nullable [][] seaDepth;
    private final Frame frame;
    private final List<Cell> cells;

    BasinForcing(Frame frame, List<Cell> cells) {
        this.frame = frame;
        this.cells = cells;
        temperature = temperature(TEMPERATURE);
        subsurfaceTemperature =
                frame.fields().containsKey(SUBSURFACE_TEMPERATURE) ? temperature(SUBSURFACE_TEMPERATURE) : temperature;
        deepTemperature = temperature(DEEP_TEMPERATURE);
        food = amount(FOOD);
        seaDepth = frame.fields().containsKey(SEA_DEPTH) ? amount(SEA_DEPTH) : null;
    }

    /** In m. If it is not given, no cell is on a bank. */
    public float seaDepth(int day, int cell) {
        return seaDepth == null ? Float.MAX_VALUE : seaDepth[day][cell];
    }

    private float[][] temperature(String name) {
        return checked(name, TemperatureTable.COLDEST, TemperatureTable.WARMEST, "from -3 to 40 degC");
    }

    private float[][] amount(String name) {
        return checked(name, 0, Float.MAX_VALUE, "finite and not negative");
    }

    private float[][] checked(String name, double min, double max, String allowed) {
        float[][] field = frame.field(name);
        for (int day = 0; day < frame.days(); day++) {
            float[] values = field[day];
            for (int cell = 0; cell < cells.size(); cell++) {
                if (Float.isNaN(values[cell]) || values[cell] < min || values[cell] > max) {
                    throw new InvalidInputException(String.format(
                            Locale.ROOT,
                            "%s is %s at latitude %.2f, longitude %.2f on day %d of the year; it must be %s.",
                            name,
                            values[cell],
                            cells.get(cell).lat(),
                            cells.get(cell).lon(),
                            frame.dayOfYear() + day,
                            allowed));
                }
            }
        }
        return field;
    }
}
