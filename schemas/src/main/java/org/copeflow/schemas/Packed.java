package org.copeflow.schemas;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.stream.Stream;

/** Packs arrays into little-endian Avro {@code bytes}, which encode about fifty times faster than Avro arrays. */
public final class Packed {
    private Packed() {}

    /** Concatenates the rows. */
    public static ByteBuffer of(float[]... rows) {
        ByteBuffer bytes = ByteBuffer.allocate(
                Float.BYTES * Stream.of(rows).mapToInt(row -> row.length).sum());
        var floats = view(bytes).asFloatBuffer();
        Stream.of(rows).forEach(floats::put);
        return bytes;
    }

    public static ByteBuffer of(int[] values) {
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * values.length);
        view(bytes).asIntBuffer().put(values);
        return bytes;
    }

    public static float[] floats(ByteBuffer bytes) {
        return rows(bytes, 1)[0];
    }

    /** Splits the floats into rows of equal length. */
    public static float[][] rows(ByteBuffer bytes, int count) {
        var floats = view(bytes).asFloatBuffer();
        if (floats.remaining() % count != 0) {
            throw new IllegalArgumentException(floats.remaining() + " values do not make " + count + " equal rows");
        }
        float[][] rows = new float[count][floats.remaining() / count];
        Stream.of(rows).forEach(floats::get);
        return rows;
    }

    public static int[] ints(ByteBuffer bytes) {
        int[] values = new int[bytes.remaining() / Integer.BYTES];
        view(bytes).asIntBuffer().get(values);
        return values;
    }

    public static byte[] bytes(ByteBuffer buffer) {
        byte[] bytes = new byte[buffer.remaining()];
        buffer.duplicate().get(bytes);
        return bytes;
    }

    private static ByteBuffer view(ByteBuffer bytes) {
        return bytes.duplicate().order(ByteOrder.LITTLE_ENDIAN);
    }
}
