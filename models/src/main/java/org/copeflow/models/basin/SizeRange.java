package org.copeflow.models.basin;

/** A range of size classes, from a first up to an end, packed in an int because every cell and layer has one. */
final class SizeRange {
    static final int NONE = 0;

    /** The first class is stored as its distance from this, so that a union takes the larger of each half. */
    private static final int MOST = Short.MAX_VALUE;

    private SizeRange() {}

    static int of(int first, int end) {
        return first < end ? (MOST - first) << Short.SIZE | end : NONE;
    }

    static int first(int range) {
        return range == NONE ? 0 : MOST - (range >>> Short.SIZE);
    }

    static int end(int range) {
        return (char) range;
    }

    /** The smallest range that covers two others. */
    static int union(int a, int b) {
        return Math.max(a & -MOST - 1, b & -MOST - 1) | Math.max(end(a), end(b));
    }
}
