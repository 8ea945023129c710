package org.copeflow.producer.gridded.geometry;

import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.regrid.Window;

/** The depths of levels that are not flat: terrain-following, or cut short by the sea bed. */
public interface LevelDepths {
    /** Stands for a level at the sea bed, below which there is no water. */
    int SEA_BED = -1;

    /**
     * Visits the file's levels with their depths in metres. The top and bottom ones may come twice, to say how far their
     * values reach.
     */
    void descend(FieldVariable layout, Window window, int record, LevelVisitor visitor);

    /** Where the depths come from, in words. */
    String description();

    default boolean changeWithTime() {
        return false;
    }
}
