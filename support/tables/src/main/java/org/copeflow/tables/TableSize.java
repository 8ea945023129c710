package org.copeflow.tables;

import java.nio.file.Path;
import org.copeflow.errors.HeapLimit;

/** Refuses a table that would not fit in the heap, before the JVM spends minutes finding that out. */
final class TableSize {
    /** A row also becomes a sample, and is matched with the model. */
    private static final int BYTES_PER_ROW = 800;

    private static final int BYTES_PER_CELL = 80;

    private TableSize() {}

    /** @param all whether these are all of its rows; a workbook's are counted as they are read */
    static void require(Path file, long rows, long cells, boolean all) {
        HeapLimit.requireHeap(
                (double) BYTES_PER_ROW * (double) rows + (double) BYTES_PER_CELL * (double) cells,
                "reading " + (all ? "the " : "just the first ") + rows + " rows of " + file,
                "keep only the rows and columns that are needed");
    }
}
