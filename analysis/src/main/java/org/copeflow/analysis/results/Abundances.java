package org.copeflow.analysis.results;

import java.util.Locale;

/** When a population counts as gone, and how its numbers are shown to the user. */
public final class Abundances {
    /** Fewer animals than this per m2 have died out. A dying population never reaches zero. */
    public static final double EXTINCT_BELOW = 1e-3;

    private Abundances() {}

    public static String rounded(double animals) {
        return String.format(Locale.ROOT, animals >= 100 || animals == 0 ? "%.0f" : "%.3g", animals);
    }
}
