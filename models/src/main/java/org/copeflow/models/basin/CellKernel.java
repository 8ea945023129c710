package org.copeflow.models.basin;

import java.util.Locale;
import org.copeflow.models.api.InvalidInputException;

/**
 * Runs the biology of one cell at a time through the days of a frame. A kernel belongs to one thread.
 *
 * <p>Development follows clocks. A clock is the elapsed fraction of a class; when it passes 1 it ticks, and all its
 * animals move up one class. A row is the array of one cell's densities in one layer.
 */
public interface CellKernel {
    /** The highest plausible development rate: egg to adult in one day. A higher one means wrong parameters. */
    double FASTEST_DEVELOPMENT = 1;

    /** Advances a cell's clocks through the frame. This comes first, and is all that a cell with no animals needs. */
    void runClocks(int cell);

    /** The cell's surface animals, which the caller loads before {@link #step} and stores after it. */
    WorkingRow surface();

    /** Its diapausers, likewise. */
    WorkingRow deep();

    /** Steps a cell through the frame, and records its outputs. */
    void step(int cell);

    static InvalidInputException impossibleDevelopment(double rate, double temperature) {
        return new InvalidInputException(String.format(
                Locale.ROOT,
                "the parameters give a development rate of %.3g a day at %.1f degC; it must lie from 0 to 1."
                        + " Check those for growth and development.",
                rate,
                temperature));
    }
}
