package org.copeflow.models.drift;

import java.io.DataInput;
import java.io.IOException;
import java.util.Map;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.api.Tally;
import org.jspecify.annotations.Nullable;

/** A population on a grid that can take in animals at its edges, and can follow where its animals came from. */
public interface DriftingSimulation extends Simulation {
    /** The origin of the animals that were in no tagged region, and of those that flowed in through the edges. */
    String ELSEWHERE = "elsewhere";

    String OUTSIDE = "outside";

    /** Declares the output "import". Call it before {@link #tagOrigins} and the first step. */
    void openEdges();

    /**
     * Lets animals in, as part of the transport that has just ended a frame.
     *
     * @param inflows by layer
     * @param outside by edge cell, the density of each stage just beyond it; null for the edge cell's own
     * @param tally of the frame's last day; null if that is not recorded
     */
    void admit(Map<String, Inflow> inflows, @Nullable Map<Integer, float[]> outside, @Nullable Tally tally);

    /** Seeds these cells and no others. Call it before {@link #tagOrigins} and the first step. */
    void seedOnly(int[] cells);

    /**
     * Tags the animals by region on the first recorded day, and adds outputs by origin. Descendants keep the tag.
     *
     * @param regions the cells of each, which must not overlap
     */
    void tagOrigins(Map<String, int[]> regions);

    /** Like {@link #restore}, but from another run, whose tags it leaves out. */
    void restoreUntagged(DataInput in) throws IOException;

    /**
     * Like {@link #restoreUntagged}, but from a simulation of the same model on another grid.
     *
     * @param sources for each cell, the other's cell whose densities it takes; negative to leave it empty
     */
    void copyCells(DriftingSimulation from, int[] sources);
}
