package org.copeflow.models.basin;

import java.util.Locale;
import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.api.TransportMatrix;

/**
 * Runs the biology of one cell at a time through the days of a frame. A kernel belongs to one thread.
 *
 * <p>Development follows clocks. A clock is the elapsed fraction of a class; when it passes 1 it ticks, and all its
 * animals move up one class. A row is the array of one cell's densities in one layer.
 */
public interface CellKernel {
    /** The highest plausible development rate: egg to adult in one day. A higher one means wrong parameters. */
    double FASTEST_DEVELOPMENT = 1;

    /** The input buffer that the caller fills with the cell's surface animals before {@link #step}. */
    float[] surfaceRow();

    /** The input buffer that the caller fills with the cell's diapausers before {@link #step}. */
    float[] deepRow();

    /** Calls {@link TransportMatrix#gather}; a kernel may substitute a faster version with bit-identical results. */
    default void gather(TransportMatrix matrix, int cell, float[][] densities, float[] arrivals) {
        matrix.gather(cell, densities, arrivals);
    }

    /** Steps a cell through the frame, records its outputs, and writes its new state to the two rows given. */
    void step(int cell, float[] surface, float[] deep);

    /** The shortcut for a cell with no animals: advances only its clocks, exactly as {@link #step} would. */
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
