package org.copeflow.producer.gridded.variable;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.regrid.IndexRange;

/** Reads a block of a variable in a wanted order of dimensions, whatever order the file has them in. */
final class Hyperslab {
    private Hyperslab() {}

    /**
     * As [record][level][row][column]. A dimension that the variable lacks is repeated, and any further one gives its first index.
     *
     * @param dimensions the names of those four
     */
    static double[] read(
            NetcdfVariable from,
            List<String> dimensions,
            IndexRange records,
            IndexRange levels,
            IndexRange rows,
            IndexRange columns) {
        List<IndexRange> runs = List.of(records, levels, rows, columns);
        int[] origin = new int[from.shape().length];
        int[] shape = new int[origin.length];
        Arrays.fill(shape, 1);
        int[] places = dimensions.stream().mapToInt(from.dimensions()::indexOf).toArray();
        for (int k = 0; k < places.length; k++) {
            if (places[k] >= 0) {
                origin[places[k]] = runs.get(k).first();
                shape[places[k]] = runs.get(k).length();
            }
        }
        int[] strides = IntStream.of(places)
                .map(place ->
                        place < 0 ? 0 : IntStream.of(shape).skip(place + 1L).reduce(1, Math::multiplyExact))
                .toArray();
        double[] stored = from.read(origin, shape);
        double[] values = new double[records.length() * levels.length() * rows.length() * columns.length()];
        for (int k = 0, at = 0; k < records.length() * levels.length(); k++) {
            int plane = k / levels.length() * strides[0] + k % levels.length() * strides[1];
            for (int j = 0; j < rows.length(); j++) {
                for (int i = 0; i < columns.length(); i++) {
                    values[at++] = stored[plane + j * strides[2] + i * strides[3]];
                }
            }
        }
        return values;
    }
}
