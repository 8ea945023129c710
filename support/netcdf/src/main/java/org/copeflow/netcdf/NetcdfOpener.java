package org.copeflow.netcdf;

import com.sun.jna.NativeLibrary;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import ucar.nc2.Attribute;
import ucar.nc2.Dimension;
import ucar.nc2.NetcdfFile;
import ucar.nc2.Variable;
import ucar.nc2.iosp.hdf5.H5header;
import ucar.nc2.iosp.hdf5.H5iosp;
import ucar.nc2.iosp.netcdf3.N3header;

/** Picks a reader (pure Java, NcML, or the C library for CDF5, new HDF5 and szip) and detects truncated files. */
final class NetcdfOpener {
    private static final byte[] CDF5 = {'C', 'D', 'F', 5};
    private static final byte[] HDF5 = {(byte) 0x89, 'H', 'D', 'F'};

    static {
        // Otherwise a truncated NetCDF-3 file reads as garbage.
        N3header.disallowFileTruncation = true;
    }

    /** An open file, and whether any of its variables is compressed with szip. */
    record Opened(NetcdfFile file, boolean szip) {}

    private NetcdfOpener() {}

    static Opened open(Path path) throws IOException {
        String location = path.toAbsolutePath().toString();
        if (location.toLowerCase(Locale.ROOT).endsWith(".ncml")) {
            return new Opened(Ncml.open(path), false);
        }
        byte[] start;
        try (InputStream bytes = Files.newInputStream(path)) {
            start = bytes.readNBytes(40);
        }
        if (start.length < 8) {
            throw new EOFException();
        }
        boolean cdf5 = Arrays.equals(start, 0, 4, CDF5, 0, 4);
        boolean newHdf5 = start.length == 40 && Arrays.equals(start, 0, 4, HDF5, 0, 4) && start[8] >= 3;
        if (!cdf5 && !newHdf5) {
            NetcdfFile file = NetcdfFile.open(location);
            if (!hasSzip(file)) {
                return new Opened(file, false);
            }
            file.close();
            return new Opened(withSystemLibrary(location), true);
        }
        // Bytes 28 to 35 of a version 3 HDF5 superblock hold the end-of-file address.
        if (newHdf5 && ByteBuffer.wrap(start).order(ByteOrder.LITTLE_ENDIAN).getLong(28) > Files.size(path)) {
            throw new EOFException();
        }
        NetcdfFile file = withSystemLibrary(location);
        if (cdf5 && minCdf5Bytes(file) > Files.size(path)) {
            file.close();
            throw new EOFException();
        }
        return new Opened(file, false);
    }

    /** Detects szip compression, because NetCDF-Java silently omits the variables that use it. */
    private static boolean hasSzip(NetcdfFile file) {
        return file.getIosp() instanceof H5iosp hdf5
                && hdf5.sendIospMessage("header") instanceof H5header header
                && header.getDataObjects().stream()
                        .flatMap(object -> object.getMessages().stream())
                        .anyMatch(message -> message.getMtype().equals(H5header.MessageType.FilterPipeline)
                                && message.getName().contains("szip"));
    }

    private static NetcdfFile withSystemLibrary(String location) throws IOException {
        try {
            // Loading the library first stops NetCDF-Java from printing its own message if it is absent.
            NativeLibrary.getInstance("netcdf");
            return NetcdfFile.open(location, "ucar.nc2.jni.netcdf.Nc4Iosp", -1, null, null);
        } catch (ReflectiveOperationException | LinkageError e) {
            throw new IOException("the NetCDF C library is not installed", e);
        }
    }

    /** The minimum file size by the CDF5 specification. The C library reads a truncated file's tail as zeros. */
    private static long minCdf5Bytes(NetcdfFile file) {
        long bytes = 4 + 8 + 12 + 12 + attributeBytes(file.getGlobalAttributes());
        for (Dimension dimension : file.getDimensions()) {
            bytes += nameBytes(dimension.getShortName()) + 8;
        }
        for (Variable variable : file.getVariables()) {
            bytes += nameBytes(variable.getShortName()) + 8 + 8L * variable.getRank();
            bytes += attributeBytes(variable.getAttributes()) + 20;
            bytes += variable.getSize() * variable.getElementSize();
        }
        return bytes;
    }

    private static long attributeBytes(List<Attribute> attributes) {
        long bytes = 12;
        for (Attribute each : attributes) {
            if (!each.getShortName().matches("_Unsigned|_ChunkSizes?")) {
                long valueBytes = each.isString()
                        ? Objects.requireNonNullElse(each.getStringValue(), "").length()
                        : (long) each.getLength() * each.getDataType().getSize();
                bytes += nameBytes(each.getShortName()) + 12 + padded(valueBytes);
            }
        }
        return bytes;
    }

    private static long nameBytes(String name) {
        return 8 + padded(name.length());
    }

    private static long padded(long bytes) {
        return (bytes + 3) / 4 * 4;
    }
}
