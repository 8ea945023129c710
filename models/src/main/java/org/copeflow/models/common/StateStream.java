package org.copeflow.models.common;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.copeflow.models.api.InvalidInputException;

/**
 * Writes or reads a checkpoint with the same code, so that the two directions cannot drift apart. {@code x =
 * state.sync(x)} writes x when saving, and reads it when restoring.
 */
public final class StateStream {
    private interface Exchange {
        long apply(long bits) throws IOException;
    }

    private final Exchange exchange;

    private StateStream(Exchange exchange) {
        this.exchange = exchange;
    }

    public static StateStream to(DataOutput out) {
        return new StateStream(bits -> {
            out.writeLong(bits);
            return bits;
        });
    }

    public static StateStream from(DataInput in) {
        return new StateStream(bits -> in.readLong());
    }

    /** Writes a constant such as the format's version or, when restoring, checks that the saved one matches. */
    public void expect(long value) throws IOException {
        if (sync(value) != value) {
            throw new InvalidInputException("the saved state has another version or size.");
        }
    }

    public long sync(long value) throws IOException {
        return exchange.apply(value);
    }

    public int sync(int value) throws IOException {
        return (int) sync((long) value);
    }

    public boolean sync(boolean value) throws IOException {
        return sync(value ? 1 : 0) == 1;
    }

    public double sync(double value) throws IOException {
        return Double.longBitsToDouble(sync(Double.doubleToLongBits(value)));
    }

    /** Saves or restores arrays of fixed length, in place. */
    public void syncAll(double[]... arrays) throws IOException {
        for (double[] values : arrays) {
            for (int i = 0; i < values.length; i++) {
                values[i] = sync(values[i]);
            }
        }
    }

    /** Saves a list's size, or resizes the list to the saved one. The caller then saves or restores each item. */
    public <T> List<T> syncSize(List<T> items, Supplier<T> blank) throws IOException {
        int size = sync(items.size());
        while (items.size() < size) {
            items.add(blank.get());
        }
        items.subList(size, items.size()).clear();
        return items;
    }
}
