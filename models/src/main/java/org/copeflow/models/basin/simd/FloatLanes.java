package org.copeflow.models.basin.simd;

import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.VectorSpecies;

/** The widest vectors of floats that this processor has. */
public final class FloatLanes {
    public static final VectorSpecies<Float> FLOATS = FloatVector.SPECIES_PREFERRED;
    public static final int STEP = FLOATS.length();

    private FloatLanes() {}

    public static FloatVector at(float[] values, int index) {
        return FloatVector.fromArray(FLOATS, values, index);
    }
}
