package org.copeflow.producer.gridded.variable;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.regrid.IndexRange;

/** Reads a block of a variable in a fixed order of dimensions, whatever their order in the file. */
final class Hyperslab {
    private Hyperslab() {}

    /**
     * Returns [record][level][row][column]. Values repeat along a dimension that the variable lacks, and any extra
     * dimension is read at index 0.
     *
     * @param dimensions the names of those four dimensions
     * @param ranges the indices to read along each
     */
    static double[] read(NetcdfVariable from, List<String> dimensions, List<IndexRange> ranges) {
        int[] origin = new int[from.shape().length];
        int[] shape = new int[origin.length];
        Arrays.fill(shape, 1);
        int[] places = dimensions.stream().mapToInt(from.dimensions()::indexOf).toArray();
        for (int k = 0; k < places.length; k++) {
            if (places[k] >= 0) {
                origin[places[k]] = ranges.get(k).first();
                shape[places[k]] = ranges.get(k).length();
            }
        }
        int[] strides = IntStream.of(places)
                .map(place ->
                        place < 0 ? 0 : IntStream.of(shape).skip(place + 1L).reduce(1, Math::multiplyExact))
                .toArray();
        double[] stored = from.read(origin, shape);
        int[] lengths = ranges.stream().mapToInt(IndexRange::length).toArray();
        double[] values = new double[lengths[0] * lengths[1] * lengths[2] * lengths[3]];
        for (int k = 0, at = 0; k < lengths[0] * lengths[1]; k++) {
            int plane = k / lengths[1] * strides[0] + k % lengths[1] * strides[1];
            for (int j = 0; j < lengths[2]; j++) {
                for (int i = 0; i < lengths[3]; i++) {
                    values[at++] = stored[plane + j * strides[2] + i * strides[3]];
                }
            }
        }
        return values;
    }
}
