package org.copeflow.spacetime;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.CRC32;

/** A named part of a run's sea, as its sea cells in ascending order. */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Region(String name, int[] cells) {
    /** The whole sea, named "domain" or "station". */
    public static Region whole(Sea sea) {
        return new Region(
                sea.grid().isStation() ? "station" : "domain",
                IntStream.range(0, sea.size()).toArray());
    }

    /** The area-weighted mean of each slab of values that are laid out as [axes...][sea cell]. */
    public float[] means(float[] values, double[] areas) {
        double area = IntStream.of(cells).mapToDouble(cell -> areas[cell]).sum();
        float[] means = new float[values.length / areas.length];
        for (int slab = 0; slab < means.length; slab++) {
            double sum = 0;
            for (int cell : cells) {
                sum += values[slab * areas.length + cell] * areas[cell];
            }
            means[slab] = (float) (sum / area);
        }
        return means;
    }

    /** Whether two lists have the same regions, by name and cells, in the same order. */
    public static boolean areSame(List<Region> some, List<Region> others) {
        return some.size() == others.size()
                && IntStream.range(0, some.size())
                        .allMatch(i -> some.get(i).name.equals(others.get(i).name)
                                && Arrays.equals(some.get(i).cells, others.get(i).cells));
    }

    /** A short text that differs between sets of regions. */
    public static String digest(List<Region> regions) {
        CRC32 crc = new CRC32();
        for (Region region : regions) {
            crc.update((region.name + Arrays.toString(region.cells)).getBytes(StandardCharsets.UTF_8));
        }
        return Long.toHexString(crc.getValue());
    }
}
