package org.copeflow.producer.gridded.geometry;

import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.regrid.Window;

/** The depths of levels that vary from point to point: terrain-following levels, or partial cells at the sea bed. */
public interface LevelDepths {
    /** A pseudo-level that marks the sea bed, below which there is no water. */
    int SEA_BED = -1;

    /**
     * Visits the file's levels from the top, with their depths in metres. The top and bottom levels may be visited
     * twice, to give the limits of the depth range that their values cover.
     */
    void visitLevels(FieldVariable field, Window window, int record, LevelVisitor visitor);

    /** Where the depths come from, for the user. */
    String description();

    default boolean changeWithTime() {
        return false;
    }
}
