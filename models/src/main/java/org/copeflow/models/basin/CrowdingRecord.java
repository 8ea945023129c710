package org.copeflow.models.basin;

import java.util.Arrays;

/**
 * The biomass that crowded each cell, each time that deaths were applied in a frame. The whole population writes it,
 * and each tagged part then reads it back, so that every part dies at the rate of the whole.
 */
final class CrowdingRecord {
    private final double[][] biomasses;
    private final int[] positions;
    private boolean replaying;

    CrowdingRecord(int cells) {
        biomasses = new double[cells][0];
        positions = new int[cells];
    }

    /** Begins a pass that reads the record. Parts share their clocks, so they ask as often as the whole did. */
    void rewind() {
        replaying = true;
        Arrays.fill(positions, 0);
    }

    /** Stores the whole population's biomass and returns it or, when replaying, returns the one that was stored. */
    double next(int cell, double ownBiomass) {
        int at = positions[cell]++;
        if (replaying) {
            return at < biomasses[cell].length ? biomasses[cell][at] : 0;
        }
        if (at == biomasses[cell].length) {
            biomasses[cell] = Arrays.copyOf(biomasses[cell], 2 * at + 16);
        }
        biomasses[cell][at] = ownBiomass;
        return ownBiomass;
    }
}
