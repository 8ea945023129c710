package org.copeflow.analysis.observations;

import java.util.List;
import org.copeflow.spacetime.Box;

/**
 * The observed fraction of finmarchicus among the C5 and adults of finmarchicus and helgolandicus, in one region and
 * month. Its {@code toString()} is hashed into calibration.json, so it may not be renamed or reshaped.
 */
public record SpeciesShare(String region, Box box, int year, int month, double finmarchicus) {
    /** The species whose fraction is given, then the other. */
    public static final List<String> SPECIES = List.of("finmarchicus", "helgolandicus");
}
