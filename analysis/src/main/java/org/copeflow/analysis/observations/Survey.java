package org.copeflow.analysis.observations;

import java.util.List;
import java.util.stream.Collectors;

/**
 * All that one file of samples holds: either counts, or shares of two species.
 *
 * @param notes what was assumed or left unread, in words
 */
public record Survey(
        ObservationSettings settings,
        String layout,
        int rows,
        int samples,
        List<SampleSeries> series,
        List<SpeciesShare> shares,
        List<String> notes) {
    /** With only some of its quantities. */
    public Survey of(List<StageGroup> quantities) {
        return new Survey(
                settings,
                layout,
                rows,
                samples,
                series.stream()
                        .filter(each -> quantities.contains(each.counted()))
                        .toList(),
                shares,
                notes);
    }

    /** What was read, in words. */
    public String description() {
        return rows + " rows of " + layout + ", in " + samples + " samples"
                + (series.isEmpty()
                        ? ""
                        : series.stream()
                                .map(SampleSeries::species)
                                .distinct()
                                .collect(Collectors.joining(", ", " of ", "")))
                + notes.stream().map("; "::concat).collect(Collectors.joining());
    }
}
