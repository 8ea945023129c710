package org.copeflow.analysis.results;

import java.util.List;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;

/**
 * What scoring needs to know of a member, read from the result stream's header or from its NetCDF file.
 *
 * @param units the unit of abundance: m-2, or m-3 for a box model
 */
public record ResultMetadata(
        String member,
        String species,
        Sea sea,
        RunCalendar calendar,
        boolean climatological,
        List<String> stages,
        String units) {
    /** The places in {@link #stages} of those of some stages that the model has. */
    public int[] indicesOf(List<String> names) {
        return names.stream()
                .mapToInt(stages::indexOf)
                .filter(stage -> stage >= 0)
                .toArray();
    }
}
