package org.copeflow.models.basin;

import java.util.stream.IntStream;

/**
 * Where the densities of one cell and layer lie in its row in memory. A row has a block for each size class, which holds
 * the development or diapause classes and then zeros. A checkpoint has its own order, without those zeros.
 */
public final class RowLayout {
    public final int sizeClasses;

    /** The length of a block, for one member. */
    public final int stride;

    /** For each value of a saved row, its index in memory. */
    final int[] positions;

    private RowLayout(int sizeClasses, int classes, int padding, int multiple, boolean savedByClass) {
        this.sizeClasses = sizeClasses;
        stride = (classes + padding + multiple - 1) / multiple * multiple;
        positions = IntStream.range(0, sizeClasses * classes)
                .map(i ->
                        savedByClass ? i % sizeClasses * stride + i / sizeClasses : i / classes * stride + i % classes)
                .toArray();
    }

    /** Surface animals are saved as [development class, then adults][size class]. Blocks are padded to a multiple. */
    static RowLayout surface(int sizeClasses, int developmentClasses, int multiple) {
        return new RowLayout(sizeClasses, developmentClasses + 1, 0, multiple, true);
    }

    /** Diapausers are saved as [size class][diapause class]. Blocks have at least some padding. */
    static RowLayout deep(int sizeClasses, int diapauseClasses, int padding, int multiple) {
        return new RowLayout(sizeClasses, diapauseClasses, padding, multiple, false);
    }

    /** The length of one member's row in memory. */
    public int length() {
        return sizeClasses * stride;
    }
}
