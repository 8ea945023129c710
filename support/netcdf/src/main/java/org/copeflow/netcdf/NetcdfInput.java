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
import org.copeflow.errors.InputException;
import org.jspecify.annotations.Nullable;
import ucar.nc2.Attribute;
import ucar.nc2.dataset.NetcdfDataset;

/** A NetCDF or NcML file open for reading. Not thread-safe: NetCDF-Java returns wrong data if it is shared. */
public final class NetcdfInput implements AutoCloseable {
    private final Path path;
    private final NetcdfOpener.Opened opened;
    private final List<NetcdfVariable> variables;
    private final @Nullable Tiles tiles;

    private NetcdfInput(Path path, NetcdfOpener.Opened opened, @Nullable Tiles tiles) {
        this.tiles = tiles;
        this.path = path;
        this.opened = opened;
        variables = opened.file().getVariables().stream()
                .map(variable -> new NetcdfVariable(path, variable, tiles))
                .toList();
    }

    /** Opens a file. If it is one of a set of {@link Tiles} in its directory, its variables span the whole grid. */
    public static NetcdfInput open(Path path) {
        NetcdfInput single = openSingle(path);
        try {
            Tiles tiles = Tiles.of(single);
            return tiles == null ? single : new NetcdfInput(path, single.opened, tiles);
        } catch (InputException e) {
            single.close();
            throw e;
        }
    }

    static NetcdfInput openSingle(Path path) {
        if (!Files.isRegularFile(path)) {
            throw InputException.retryable(path + " does not exist; check the path.");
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
        boolean truncated = cause instanceof EOFException
                || String.valueOf(cause.getMessage()).toLowerCase(Locale.ROOT).contains("truncated");
        String problem = truncated
                ? " is truncated; copy it again, or wait until it has been written."
                : " cannot be read as NetCDF"
                        + (cause.getCause() instanceof LinkageError ? " without the NetCDF C library" : "")
                        + ". If ncdump reads it, convert it with: nccopy -k netCDF-4 -F none '"
                        + path.toString().replace("'", "'\\''") + "' converted.nc";
        return InputException.retryable(path + problem, cause);
    }

    public Path path() {
        return path;
    }

    public boolean hasSzip() {
        return opened.szip();
    }

    /** The number of tile files that make up the grid; 1 for an ordinary file. */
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
    public Optional<String> textAttribute(String attribute) {
        return Optional.ofNullable(opened.file().findAttValueIgnoreCase(null, attribute, null));
    }

    /** Every global attribute that is text, in the file's order. */
    public Map<String, String> textAttributes() {
        Map<String, String> texts = new LinkedHashMap<>();
        opened.file().getGlobalAttributes().stream()
                .filter(Attribute::isString)
                .forEach(each -> texts.put(each.getShortName(), Objects.requireNonNullElse(each.getStringValue(), "")));
        return texts;
    }

    /** The values of a global numeric attribute; empty if it is absent or text. */
    public double[] numericAttribute(String attribute) {
        Attribute found = opened.file().findGlobalAttribute(attribute);
        return found == null || found.isString()
                ? new double[0]
                : IntStream.range(0, found.getLength())
                        .mapToDouble(i -> found.getNumericValue(i).doubleValue())
                        .toArray();
    }

    /** Refuses an NcML aggregation whose files differ in packing, units or time encoding: it joins raw values. */
    public void requireUniformAggregation(String name) {
        if (!(opened.file() instanceof NetcdfDataset dataset) || dataset.getAggregation() == null) {
            return;
        }
        var aggregation = dataset.getAggregation();
        String joinDimension = Objects.requireNonNullElse(aggregation.getDimensionName(), name);
        Set<String> encodings = new HashSet<>();
        for (var member : aggregation.getDatasets()) {
            Path memberPath =
                    path.toAbsolutePath().resolveSibling(member.getLocation().replaceFirst("^file:", ""));
            try (NetcdfInput input = open(memberPath)) {
                String joinEncoding = input.variable(joinDimension)
                        .map(NetcdfVariable::encoding)
                        .orElse("");
                input.variable(name).ifPresent(variable -> encodings.add(variable.encoding() + joinEncoding));
            }
            if (encodings.size() > 1) {
                throw new InputException(path + ": " + memberPath
                        + " differs from the files before it in the units or packing of " + name
                        + " or of time, which NcML does not reconcile; give the files themselves in its place.");
            }
        }
    }

    @Override
    public void close() {
        try {
            opened.file().close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
