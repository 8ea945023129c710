package org.copeflow.netcdf;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import ucar.ma2.Array;
import ucar.ma2.DataType;
import ucar.ma2.InvalidRangeException;
import ucar.nc2.Attribute;
import ucar.nc2.NetcdfFileWriter;
import ucar.nc2.Variable;

/** Writes a NetCDF-3 (64-bit offset) file: declare everything, call {@link #create()}, then write the data. */
public final class NetcdfOutput implements AutoCloseable {
    public static final float FILL = 9.96921e36f;

    /** The stored type of a variable. */
    public enum Type {
        CHAR,
        SHORT,
        INT,
        FLOAT,
        DOUBLE
    }

    private interface Operation {
        void run() throws IOException, InvalidRangeException;
    }

    /** The offset just after the header's record count (numrecs). */
    private static final int NUMRECS_END = 8;

    private final Path path;
    private final NetcdfFileWriter writer;
    private final Map<String, Variable> variables = new HashMap<>();

    /** By name, the bytes that each global attribute takes in the header. */
    private final Map<String, Long> attributeBytes = new HashMap<>();

    private boolean failed;
    private boolean closed;

    public NetcdfOutput(Path path) {
        this.path = path;
        try {
            writer = NetcdfFileWriter.createNew(
                    NetcdfFileWriter.Version.netcdf3, path.toAbsolutePath().toString());
        } catch (IOException e) {
            throw failure(path, e);
        }
        writer.setLargeFile(true);
    }

    private NetcdfOutput(Path path, NetcdfFileWriter writer) {
        this.path = path;
        this.writer = writer;
        writer.getNetcdfFile().getVariables().forEach(variable -> variables.put(variable.getShortName(), variable));
    }

    /** Opens an existing file to append records to it. */
    public static NetcdfOutput append(Path path) {
        try {
            return new NetcdfOutput(
                    path, NetcdfFileWriter.openExisting(path.toAbsolutePath().toString()));
        } catch (IOException e) {
            throw failure(path, e);
        }
    }

    public void dimension(String name, int length) {
        writer.addDimension(null, name, length);
    }

    public void unlimitedDimension(String name) {
        writer.addUnlimitedDimension(name);
    }

    /** Declares a variable. Attributes come as name, value, name, value; a value is a String or a Number. */
    public void variable(String name, Type type, List<String> dimensions, Object... attributes) {
        variables.put(
                name, writer.addVariable(null, name, DataType.valueOf(type.name()), String.join(" ", dimensions)));
        for (int i = 0; i < attributes.length; i += 2) {
            attribute(name, (String) attributes[i], attributes[i + 1]);
        }
    }

    public void attribute(String variable, String name, Object value) {
        writer.addVariableAttribute(variables.get(variable), attribute(name, value));
    }

    public void globalAttribute(String name, Object value) {
        writer.addGroupAttribute(null, attribute(name, value));
        long valueBytes = value instanceof String text ? text.getBytes(StandardCharsets.UTF_8).length : Double.BYTES;
        attributeBytes.put(
                name, 3L * Integer.BYTES + padded(name.getBytes(StandardCharsets.UTF_8).length) + padded(valueBytes));
    }

    /** NetCDF-3 aligns everything to four bytes. */
    static long padded(long bytes) {
        return (bytes + 3) / 4 * 4;
    }

    long recordBytes() {
        return variables.values().stream()
                .filter(Variable::isUnlimited)
                .mapToLong(variable -> padded(IntStream.of(variable.getShape())
                        .skip(1)
                        .asLongStream()
                        .reduce(variable.getElementSize(), Math::multiplyExact)))
                .sum();
    }

    /** Reserves spare bytes in the header, so that adding attributes later does not move the data. */
    public void reserveHeader(int bytes) {
        writer.setExtraHeaderBytes(bytes);
    }

    /** Reserves at least so many bytes, and as many more as round the global attributes up to whole blocks. Files that differ only in those then mostly have their data at the same place. */
    public void reserveHeader(int bytes, int blockBytes) {
        long used = attributeBytes.values().stream().mapToLong(each -> each).sum() + bytes;
        reserveHeader(bytes + Math.floorMod(-used, blockBytes));
    }

    public void create() {
        attempt(writer::create);
    }

    /** Writes all of a variable from a flat primitive array. */
    public void write(String name, Object values) {
        Variable variable = requireNonNull(variables.get(name));
        write(variable, new int[variable.getRank()], variable.getShape(), values);
    }

    /** Writes one index of a variable's first dimension from a flat primitive array. */
    public void writeRecord(String name, int record, Object values) {
        Variable variable = requireNonNull(variables.get(name));
        int[] origin = new int[variable.getRank()];
        int[] shape = variable.getShape();
        origin[0] = record;
        shape[0] = 1;
        write(variable, origin, shape, values);
    }

    private void write(Variable variable, int[] origin, int[] shape, Object values) {
        attempt(() -> writer.write(variable, origin, Array.factory(variable.getDataType(), shape, values)));
    }

    /** Makes what has been written visible to readers. */
    public void flush() {
        attempt(writer::flush);
    }

    /**
     * Adds or replaces global attributes in {@code target}, a closed file with the same declarations as this scratch
     * file, which is then deleted. NetCDF-Java rewrites a header in steps and loses the record count meanwhile, so the
     * scratch header is rewritten instead and copied over in one write.
     */
    public void copyAttributesInto(Path target, Map<String, String> attributes) {
        attempt(() -> {
            try {
                byte[] before = Files.readAllBytes(path);
                writer.setRedefineMode(true);
                attributes.forEach(this::globalAttribute);
                writer.setRedefineMode(false);
                close();
                byte[] after = Files.readAllBytes(path);
                if (after.length != before.length) {
                    throw new IOException("the attributes outgrow the header");
                }
                int end = after.length;
                while (end > NUMRECS_END && after[end - 1] == before[end - 1]) {
                    end--;
                }
                try (RandomAccessFile file = new RandomAccessFile(target.toFile(), "rw")) {
                    file.getFD().sync();
                    file.seek(NUMRECS_END);
                    file.write(after, NUMRECS_END, end - NUMRECS_END);
                    file.getFD().sync();
                }
            } finally {
                Files.deleteIfExists(path);
            }
        });
    }

    /** Closes the file. After a failed write, records since the last flush are left out of the record count. */
    @Override
    public void close() {
        if (!closed) {
            closed = true;
            attempt(failed ? writer::abort : writer::close);
        }
    }

    private static Attribute attribute(String name, Object value) {
        return value instanceof Number number ? new Attribute(name, number) : new Attribute(name, (String) value);
    }

    private void attempt(Operation operation) {
        try {
            operation.run();
        } catch (IOException e) {
            failed = true;
            throw failure(path, e);
        } catch (InvalidRangeException e) {
            throw new IllegalArgumentException(e);
        }
    }

    private static UncheckedIOException failure(Path path, IOException cause) {
        return new UncheckedIOException(
                "cannot write " + path + " (" + cause.getMessage()
                        + "); check the free space and permissions. Finished records and checkpoints are intact, so the same command resumes.",
                cause);
    }
}
