package org.copeflow.models.basin;

import java.util.Locale;
import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.api.TransportMatrix;

/** Steps one cell at a time through the days of a sweep. No two threads share a kernel. */
public interface CellKernel {
    /** No copepod grows from egg to adult in a day; past this rate the parameters are wrong. */
    double FASTEST_DEVELOPMENT = 1;

    /** Where the caller puts the cell's surface animals before {@link #step}. */
    float[] surfaceRow();

    /** Where the caller puts the cell's diapausers before {@link #step}. */
    float[] deepRow();

    /** {@link TransportMatrix#gather}, or a faster way to the same bits. */
    default void gather(TransportMatrix matrix, int cell, float[][] densities, float[] arrivals) {
        matrix.gather(cell, densities, arrivals);
    }

    /** Runs the cell's clocks, adds to its outputs, and leaves its animals in the two rows given. */
    void step(int cell, float[] surface, float[] deep);

    /** For a cell with no animals: leaves its clocks just as {@link #step} would. */
    void runClocks(int cell);

    static InvalidInputException impossibleDevelopment(double rate, double temperature) {
        return new InvalidInputException(String.format(
                Locale.ROOT,
                "the parameters give a development rate of %.3g a day at %.1f degC; it must lie from 0 to 1."
                        + " Check those for growth and development.",
                rate,
                temperature));
    }
}
