package org.copeflow.analysis.observations;

import java.util.List;
import org.copeflow.spacetime.CalendarDate;
import org.jspecify.annotations.Nullable;

/**
 * One sampling of one place: a tow, or all the depth layers of a cast. Missing values are null or NaN. Its {@code
 * toString()}, with that of {@link Layer}, is hashed into calibration.json, so neither may be renamed or reshaped.
 *
 * @param layers from the surface down
 * @param deep whether it is deep enough to catch animals in diapause
 * @param problem why it cannot be compared with a model; null if it can
 */
public record Haul(
        @Nullable CalendarDate date,
        double lat,
        double lon,
        String station,
        List<Layer> layers,
        boolean deep,
        @Nullable String problem) {

    /** One depth layer: the indices of its rows in the table, and its thickness. */
    public record Layer(List<Integer> rows, double metres) {}

    /** A copy that is excluded from scoring for this reason. An earlier reason takes precedence. */
    public Haul rejected(String reason) {
        return problem != null ? this : new Haul(date, lat, lon, station, layers, deep, reason);
    }

    public int rows() {
        return layers.stream().mapToInt(layer -> layer.rows.size()).sum();
    }

    public double metres() {
        return layers.stream().mapToDouble(Layer::metres).sum();
    }
}
