package org.copeflow.sink;

import java.util.List;
import java.util.function.Function;
import org.copeflow.analysis.observations.ObservationSettings;
import org.copeflow.spacetime.Region;
import org.copeflow.spacetime.Sea;

/**
 * The members that the sink expects, the files to score them against, the fingerprint of the run's settings, and what to store.
 *
 * @param unsettledDays how far before its end a forecast is expected to go back
 */
public record SinkSettings(
        List<String> members,
        List<ObservationSettings> observations,
        String fingerprint,
        Storage storage,
        int unsettledDays) {
    /**
     * What the output holds.
     *
     * @param variables those to store, beside the ones that are always kept; empty for all
     * @param regions finds the cells of the configured regions
     * @param arrivalDensity the stock per m2 from an origin that counts as its arrival
     */
    public record Storage(
            List<String> variables, boolean compress, Function<Sea, List<Region>> regions, double arrivalDensity) {
        public static final Storage ALL = new Storage(List.of(), false, sea -> List.of(), 1);
    }
}
