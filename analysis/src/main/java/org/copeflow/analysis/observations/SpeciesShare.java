package org.copeflow.analysis.observations;

import java.util.List;
import org.copeflow.spacetime.Box;

/** The share of finmarchicus in the C5 and adults of finmarchicus and helgolandicus, in one region and month. */
public record SpeciesShare(String region, Box box, int year, int month, double finmarchicus) {
    /** The species whose share it is, and then the other. */
    public static final List<String> SPECIES = List.of("finmarchicus", "helgolandicus");
}
