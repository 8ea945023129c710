package org.copeflow.netcdf;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.jspecify.annotations.Nullable;
import ucar.nc2.Attribute;
import ucar.nc2.NetcdfFile;
import ucar.nc2.dataset.NetcdfDataset;

/** An open NetCDF file. Not for sharing between threads: the library then returns wrong data. */
public final class NetcdfInput implements AutoCloseable {
    private final Path path;
    private final NetcdfOpener.Opened opened;
    private final NetcdfFile file;
    private final List<NetcdfVariable> variables;

    private final @Nullable Tiles tiles;

    private NetcdfInput(Path path, NetcdfOpener.Opened opened, @Nullable Tiles tiles) {
        this.tiles = tiles;
        this.path = path;
        this.opened = opened;
        file = opened.file();
        variables = file.getVariables().stream()
                .map(variable -> new NetcdfVariable(path, variable, tiles))
                .toList();
    }

    /** One processor's tile stands for the whole grid, if the others lie beside it. */
    public static NetcdfInput open(Path path) {
        NetcdfInput alone = openAlone(path);
        try {
            Tiles tiles = Tiles.of(alone);
            return tiles == null ? alone : new NetcdfInput(path, alone.opened, tiles);
        } catch (InputException e) {
            alone.close();
            throw e;
        }
    }

    static NetcdfInput openAlone(Path path) {
        if (!Files.isRegularFile(path)) {
            throw InputException.thatMayPass(path + " does not exist; check the path.");
        }
        try {
            return new NetcdfInput(path, NetcdfOpener.open(path), null);
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException | LinkageError e) {
            throw unreadable(path, e);
        }
    }

    static InputException unreadable(Path path, Throwable cause) {
        if (path.toString().toLowerCase(Locale.ROOT).endsWith(".ncml")) {
            return new InputException(
                    path + " cannot be read as NcML (" + cause.getMessage()
                            + "); check it, and that the files it names are local and whole.",
                    cause);
        }
        boolean cut = cause instanceof EOFException
                || String.valueOf(cause.getMessage()).toLowerCase(Locale.ROOT).contains("truncated");
        return InputException.thatMayPass(
                cut
                        ? path + " is truncated; copy it again, or wait until it has been written."
                        : path
                                + " cannot be read as NetCDF"
                                + (cause.getCause() instanceof LinkageError ? " without the NetCDF C library" : "")
                                + ". If ncdump reads it, convert it with: nccopy -k netCDF-4 -F none '"
                                + path.toString().replace("'", "'\\''") + "' converted.nc",
                cause);
    }

    public Path path() {
        return path;
    }

    public boolean hasSzip() {
        return opened.szip();
    }

    /** How many files it is joined from. */
    public int tiles() {
        return tiles == null ? 1 : tiles.count();
    }

    public List<NetcdfVariable> variables() {
        return variables;
    }

    public Optional<NetcdfVariable> variable(String name) {
        return variables().stream().filter(each -> each.name().equals(name)).findFirst();
    }

    /** A global text attribute. */
    public Optional<String> text(String attribute) {
        return Optional.ofNullable(file.findAttValueIgnoreCase(null, attribute, null));
    }

    /** Every global attribute that is text, in the file's order. */
    public Map<String, String> texts() {
        Map<String, String> texts = new LinkedHashMap<>();
        file.getGlobalAttributes().stream()
                .filter(Attribute::isString)
                .forEach(each -> texts.put(each.getShortName(), Objects.requireNonNullElse(each.getStringValue(), "")));
        return texts;
    }

    /** A global attribute's numbers; none if it is absent or text. */
    public double[] numbers(String attribute) {
        Attribute found = file.findGlobalAttribute(attribute);
        return found == null || found.isString()
                ? new double[0]
                : IntStream.range(0, found.getLength())
                        .mapToDouble(i -> found.getNumericValue(i).doubleValue())
                        .toArray();
    }

    /** NcML joins numbers as they are stored, which is wrong if its files pack them or count time differently. */
    public void requireLikeMembers(String name) {
        if (!(file instanceof NetcdfDataset dataset) || dataset.getAggregation() == null) {
            return;
        }
        Set<String> kinds = new HashSet<>();
        for (var member : dataset.getAggregation().getDatasets()) {
            Path own = path.toAbsolutePath().resolveSibling(member.getLocation().replaceFirst("^file:", ""));
            try (NetcdfInput input = open(own)) {
                Stream.of(
                                name,
                                Objects.requireNonNullElse(
                                        dataset.getAggregation().getDimensionName(), name))
                        .map(each -> input.variable(each)
                                .map(NetcdfVariable::encoding)
                                .orElse(""))
                        .reduce(String::concat)
                        .filter(kind -> input.variable(name).isPresent())
                        .ifPresent(kinds::add);
            }
            if (kinds.size() > 1) {
                throw new InputException(
                        path + ": " + own + " differs from the files before it in the units or packing of " + name
                                + " or of time, which NcML does not reconcile; give the files themselves in its place.");
            }
        }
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
