package org.copeflow.models.bandara;

import java.util.List;
import java.util.stream.IntStream;
import org.copeflow.models.common.ColumnOutputs;

/** What happened to some individuals. Threads each fill their own, and they are added up in a fixed order. */
final class StepEvents {
    /** The turning points of a life: into diapause, out of it, and the last moult without it or after it. */
    static final List<String> EVENTS = List.of("entry", "exit", "direct_adult", "adult_after_diapause");

    static final int ENTRY = 0;
    static final int EXIT = 1;
    static final int DIRECT_ADULT = 2;
    static final int LATE_ADULT = 3;

    final double[] carbon = new double[ColumnOutputs.CARBON_TERMS.size()];
    /** By event: how many, and their summed structure and reserve. */
    final double[] animals = new double[EVENTS.size()];

    final double[] structure = new double[EVENTS.size()];
    final double[] reserve = new double[EVENTS.size()];
    final double[] byDepth;
    final IntStream.Builder dead = IntStream.builder();
    /** Living adult males, and living adult females that are unmated or have eggs to lay. */
    final IntStream.Builder males = IntStream.builder();

    final IntStream.Builder females = IntStream.builder();
    double eggs;

    StepEvents(int depthValues) {
        byDepth = new double[depthValues];
    }

    void note(int event, double ownStructure, double ownReserve) {
        animals[event]++;
        structure[event] += ownStructure;
        reserve[event] += ownReserve;
    }

    /** Adds another's sums; its depths go in from {@code depthOffset}. */
    void add(StepEvents other, int depthOffset) {
        add(carbon, 0, other.carbon);
        add(animals, 0, other.animals);
        add(structure, 0, other.structure);
        add(reserve, 0, other.reserve);
        add(byDepth, depthOffset, other.byDepth);
    }

    private static void add(double[] sums, int offset, double[] values) {
        for (int i = 0; i < values.length; i++) {
            sums[offset + i] += values[i];
        }
    }
}
