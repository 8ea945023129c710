package org.copeflow.producer.regrid;

/** Consecutive indices of one of a file's dimensions. */
public record IndexRange(int first, int length) {
    public static IndexRange only(int index) {
        return new IndexRange(index, 1);
    }
}
