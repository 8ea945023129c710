package org.copeflow.netcdf;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.copeflow.errors.InputException;
import ucar.nc2.NetcdfFile;
import ucar.nc2.iosp.netcdf3.N3header;

/** An open NetCDF file. Not for sharing between threads: the library then returns wrong data. */
public final class NetcdfInput implements AutoCloseable {
    static {
        // Otherwise a cut-off NetCDF-3 file reads as garbage.
        N3header.disallowFileTruncation = true;
    }

    private final Path path;
    private final NetcdfFile file;

    private NetcdfInput(Path path, NetcdfFile file) {
        this.path = path;
        this.file = file;
    }

    public static NetcdfInput open(Path path) {
        if (!Files.isRegularFile(path)) {
            throw new InputException(path + " does not exist; check the path.");
        }
        try {
            return new NetcdfInput(path, NetcdfFile.open(path.toAbsolutePath().toString()));
        } catch (IOException | RuntimeException e) {
            throw unreadable(path, e);
        }
    }

    static InputException unreadable(Path path, Exception cause) {
        boolean cut = cause instanceof EOFException
                || String.valueOf(cause.getMessage()).toLowerCase(Locale.ROOT).contains("truncated");
        return new InputException(
                cut
                        ? path + " is truncated; copy it again, or wait until it has been written."
                        : path
                                + " cannot be read as NetCDF. If ncdump reads it, convert it with: nccopy -k 64-bit-offset '"
                                + path + "' converted.nc",
                cause);
    }

    public Path path() {
        return path;
    }

    public List<NetcdfVariable> variables() {
        return file.getVariables().stream()
                .map(variable -> new NetcdfVariable(path, variable))
                .toList();
    }

    public Optional<NetcdfVariable> variable(String name) {
        return variables().stream().filter(each -> each.name().equals(name)).findFirst();
    }

    /** A global text attribute. */
    public Optional<String> text(String attribute) {
        return Optional.ofNullable(file.findAttValueIgnoreCase(null, attribute, null));
    }

    @Override
    public void close() {
        try {
            file.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
