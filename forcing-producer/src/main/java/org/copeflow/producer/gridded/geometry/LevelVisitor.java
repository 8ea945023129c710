package org.copeflow.producer.gridded.geometry;

/** Receives an array for one level after another, indexed by point of a window. */
public interface LevelVisitor {
    /** Returns whether to continue with the next level. */
    boolean visit(int level, double[] byPoint);
}
