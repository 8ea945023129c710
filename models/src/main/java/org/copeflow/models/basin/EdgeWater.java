package org.copeflow.models.basin;

import java.util.Arrays;
import org.copeflow.models.common.Stage;

/**
 * The animals in the water just outside an edge cell. They are the cell's own, or those scaled stage by stage to the
 * abundances of a larger run, whose output does not say how far through a stage its animals are, nor their sizes.
 */
final class EdgeWater {
    private EdgeWater() {}

    /** Scales a row of surface animals in place. A stage that it lacks is spread evenly, at the middle size. */
    static void scaleSurface(BasinBiology biology, float[] row, float[] abundance) {
        int sizes = biology.sizeClasses;
        int first = 0;
        for (int stage = 0; stage <= Stage.JUVENILES; stage++) {
            int end = stage < Stage.JUVENILES ? biology.shared.stageEnds[stage] : first + 1;
            if (!scale(row, first * sizes, end * sizes, abundance[stage])) {
                for (int i = first; i < end; i++) {
                    row[i * sizes + sizes / 2] = abundance[stage] / (end - first);
                }
            }
            first = end;
        }
    }

    /** The same for a row of diapausers. */
    static void scaleDeep(BasinBiology biology, float[] row, float[] abundance) {
        int classes = biology.shared.diapauseClasses;
        if (!scale(row, 0, row.length, abundance[Stage.DIAPAUSE])) {
            int first = biology.sizeClasses / 2 * classes;
            Arrays.fill(row, first, first + classes, abundance[Stage.DIAPAUSE] / classes);
        }
    }

    /** Scales part of a row to a total; false if it is empty. */
    private static boolean scale(float[] row, int from, int to, double total) {
        double sum = 0;
        for (int i = from; i < to; i++) {
            sum += row[i];
        }
        for (int i = from; sum > 0 && i < to; i++) {
            row[i] = (float) (row[i] * (total / sum));
        }
        return sum > 0;
    }
}
