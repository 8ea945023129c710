package org.copeflow.models.common;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.copeflow.models.api.InvalidInputException;

/**
 * Saves or restores state through one list of fields, so that the two cannot drift apart: {@code x = state.of(x)} writes
 * x, or reads it.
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

    /** A value that a restored state must share, such as the format's version. */
    public void expect(long value) throws IOException {
        if (of(value) != value) {
            throw new InvalidInputException("the saved state has another version or size.");
        }
    }

    public long of(long value) throws IOException {
        return exchange.apply(value);
    }

    public int of(int value) throws IOException {
        return (int) of((long) value);
    }

    public boolean of(boolean value) throws IOException {
        return of(value ? 1 : 0) == 1;
    }

    public double of(double value) throws IOException {
        return Double.longBitsToDouble(of(Double.doubleToLongBits(value)));
    }

    /** Exchanges arrays of fixed length in place. */
    public void all(double[]... arrays) throws IOException {
        for (double[] values : arrays) {
            for (int i = 0; i < values.length; i++) {
                values[i] = of(values[i]);
            }
        }
    }

    /** Gives a list the saved length, ready for its items to be exchanged. */
    public <T> List<T> sized(List<T> items, Supplier<T> blank) throws IOException {
        int size = of(items.size());
        while (items.size() < size) {
            items.add(blank.get());
        }
        items.subList(size, items.size()).clear();
        return items;
    }
}
