package org.copeflow.models.brennan;

import org.copeflow.models.api.Frame;
import org.copeflow.models.common.TemperatureTable;

/** One day of the environment, by time step, with linear interpolation in depth. */
final class WaterColumn {
    private static final int STEPS_PER_PROFILE = Brennan.STEPS_PER_DAY / Brennan.PROFILES_PER_DAY;

    final boolean autumn;

    private final int firstProfile;
    private final int firstStep;
    private final double foodFactor;
    private final Fields fields;

    /** One frame's forcing, checked against valid ranges. */
    static final class Fields {
        private final float[][] temperature;
        private final float[][] food;
        private final float[][] upwelling;
        private final float[][] light;
        private final float[][] sunHeight;

        Fields(Frame frame) {
            temperature = frame.field("temperature", TemperatureTable.COLDEST, TemperatureTable.WARMEST);
            food = frame.field("food", 0, 1e6);
            upwelling = frame.fields().containsKey("w") ? frame.field("w", -0.1, 0.1) : new float[0][];
            light = frame.field("par", 0, 2000);
            sunHeight = frame.field("sun_height", -1, 1);
        }
    }

    WaterColumn(Fields fields, int day, boolean autumn, double autumnFoodFactor) {
        this.fields = fields;
        this.autumn = autumn;
        foodFactor = autumn ? autumnFoodFactor : 1;
        firstProfile = day * Brennan.PROFILES_PER_DAY;
        firstStep = day * Brennan.STEPS_PER_DAY;
    }

    double temperature(int step, double depth) {
        return at(fields.temperature, step, depth);
    }

    double food(int step, double depth) {
        return foodFactor * at(fields.food, step, depth);
    }

    /** The upward velocity in m s-1; 0 if the forcing has none. */
    double upwelling(int step, double depth) {
        return fields.upwelling.length == 0 ? 0 : at(fields.upwelling, step, depth);
    }

    /** PAR at the surface, in W m-2. */
    double light(int step) {
        return fields.light[firstStep + step][0];
    }

    boolean sunIsUp(int step) {
        return fields.sunHeight[firstStep + step][0] > 0;
    }

    private double at(float[][] field, int step, double depth) {
        float[] profile = field[firstProfile + step / STEPS_PER_PROFILE];
        int above = Math.min(profile.length - 2, (int) depth);
        return profile[above] + (depth - above) * ((double) profile[above + 1] - profile[above]);
    }
}
