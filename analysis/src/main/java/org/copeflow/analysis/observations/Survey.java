package org.copeflow.analysis.observations;

import java.util.List;
import java.util.stream.Collectors;

/**
 * The contents of one observation file: either series of counts, or species shares.
 *
 * @param layout the name of the table's layout
 * @param notes what the reader assumed or left unread, for the user
 */
public record Survey(
        ObservationSettings settings,
        String layout,
        int rows,
        int samples,
        List<SampleSeries> series,
        List<SpeciesShare> shares,
        List<String> notes) {
    /** A copy with only the series of these quantities. */
    public Survey withQuantities(List<StageGroup> quantities) {
        List<SampleSeries> kept = series.stream()
                .filter(each -> quantities.contains(each.quantity()))
                .toList();
        return new Survey(settings, layout, rows, samples, kept, shares, notes);
    }

    /** Describes what was read, for the user. */
    public String description() {
        String species = series.stream().map(SampleSeries::species).distinct().collect(Collectors.joining(", "));
        return rows + " rows of " + layout + ", in " + samples + " samples" + (series.isEmpty() ? "" : " of " + species)
                + notes.stream().map("; "::concat).collect(Collectors.joining());
    }
}
