package org.copeflow.processor;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.copeflow.models.api.Output;
import org.copeflow.schemas.wire.Domain;
import org.copeflow.streaming.StreamHeaders;

/** The part of a member's results that is wanted: some outputs, in some sea cells. */
public record OutputSelection(Set<String> outputs, BitSet cells) {
    /** Those of a simulation's outputs that are wanted. */
    List<Output> of(List<Output> declared) {
        return declared.stream()
                .filter(output -> outputs.contains(output.name()))
                .toList();
    }

    /** From [axes...][sea cell] to [axes...][wanted cell]. */
    float[] cut(float[] values, int seaCells) {
        int[] kept = cells.stream().toArray();
        float[] cut = new float[values.length / seaCells * kept.length];
        for (int slab = 0, at = 0; slab < values.length; slab += seaCells) {
            for (int cell : kept) {
                cut[at++] = values[slab + cell];
            }
        }
        return cut;
    }

    /** The sea of the wanted cells. */
    Domain of(Domain whole) {
        return StreamHeaders.domain(StreamHeaders.sea(whole).part(cells.stream().toArray()));
    }
}
