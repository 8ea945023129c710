package org.copeflow.sink.observations;

import java.util.List;
import org.copeflow.spacetime.CalendarDate;
import org.jspecify.annotations.Nullable;

/**
 * One quantity of one species in one file.
 *
 * @param stages the model's stages that add up to what the gear counts
 * @param withDiapausers whether the gear reaches those of the stages that are in diapause
 * @param conversion how the file's numbers became animals per m2
 */
public record SampleSeries(
        ObservationSettings settings,
        String species,
        String quantity,
        List<String> stages,
        boolean withDiapausers,
        String conversion,
        List<Sample> samples) {

    /** The quantity that every gear has. */
    public static final String LATE_STAGES = "C5 and adults";

    /** What a row lacks is null or NaN. */
    public record Sample(@Nullable CalendarDate date, double lat, double lon, double perSquareMetre) {}
}
