package org.copeflow.analysis.observations;

import java.util.List;
import org.copeflow.spacetime.CalendarDate;
import org.jspecify.annotations.Nullable;

/**
 * One sampling of one place: a tow, or the layers of a cast. What the file lacks is null or NaN.
 *
 * @param layers from the top
 * @param deep whether it reaches the diapausers
 * @param problem why it cannot be compared with a model, if so
 */
public record Haul(
        @Nullable CalendarDate date,
        double lat,
        double lon,
        String station,
        List<Layer> layers,
        boolean deep,
        @Nullable String problem) {

    /** The file's rows for one layer, and its thickness in metres. */
    public record Layer(List<Integer> rows, double metres) {}

    /** The same, left out for a reason, unless it has one already. */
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
