package org.copeflow.models.basin.simd;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;

/** The widest vectors of doubles that this processor has. */
public final class DoubleLanes {
    public static final VectorSpecies<Double> DOUBLES = DoubleVector.SPECIES_PREFERRED;
    public static final int DOUBLE_STEP = DOUBLES.length();

    private DoubleLanes() {}

    public static DoubleVector at(double[] values, int index) {
        return DoubleVector.fromArray(DOUBLES, values, index);
    }
}
