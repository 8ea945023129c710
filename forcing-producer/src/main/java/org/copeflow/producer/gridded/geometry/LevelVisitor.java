package org.copeflow.producer.gridded.geometry;

/** Is shown one level after another, from the top. */
public interface LevelVisitor {
    /** Returns whether to go on to the next. */
    boolean visit(int level, double[] byPoint);
}
