package org.copeflow.processor;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.copeflow.models.api.Output;
import org.copeflow.schemas.wire.Domain;
import org.copeflow.streaming.StreamHeaders;

/** Restricts a member's results to the named outputs in the given sea cells. */
public record OutputSelection(Set<String> outputs, BitSet cells) {
    /** The selected ones among a simulation's outputs. */
    List<Output> of(List<Output> declared) {
        return declared.stream()
                .filter(output -> outputs.contains(output.name()))
                .toList();
    }

    /** Keeps only the selected cells of an array laid out as [axes...][sea cell]. */
    float[] selectCells(float[] values, int seaCells) {
        int[] kept = cells.stream().toArray();
        float[] selected = new float[values.length / seaCells * kept.length];
        for (int slab = 0, at = 0; slab < values.length; slab += seaCells) {
            for (int cell : kept) {
                selected[at++] = values[slab + cell];
            }
        }
        return selected;
    }

    /** The domain with only the selected cells as sea. */
    Domain of(Domain whole) {
        return StreamHeaders.domain(
                StreamHeaders.sea(whole).subset(cells.stream().toArray()));
    }
}
