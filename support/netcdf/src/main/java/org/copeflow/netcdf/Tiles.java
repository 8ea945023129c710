package org.copeflow.netcdf;

import static java.util.Objects.requireNonNull;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.jspecify.annotations.Nullable;

/**
 * Reads the per-processor files of XIOS or NEMO (NAME_0000.nc, NAME_0001.nc and so on) as one grid. An area that no
 * tile covers is an all-land subdomain that the model dropped, and reads as missing.
 */
public final class Tiles {
    private static final Pattern NAME = Pattern.compile("(.*_)(\\d{4,6})(\\.nc4?)");

    /** A tile's extent along one dimension: its global start index, its length, and the halo width at each end. */
    private record Span(int first, int length, int haloBefore, int haloAfter) {}

    private record Tile(Path path, Map<String, Span> spans) {}

    private final List<Tile> tiles = new ArrayList<>();

    /** The combined extent of all the tiles, by horizontal dimension. */
    private final Map<String, Span> extents = new HashMap<>();

    private Tiles(List<Path> paths) {
        TileLocator locator = new TileLocator();
        Set<Map<String, Integer>> otherLengths = new HashSet<>();
        for (Path path : paths) {
            try (NetcdfInput file = NetcdfInput.openSingle(path)) {
                Map<String, Integer> lengths = new HashMap<>();
                file.variables().forEach(variable -> lengths.putAll(variable.dimensionLengths()));
                Map<String, Span> spans = spans(file, lengths, locator);
                tiles.add(new Tile(path, spans));
                spans.forEach((name, span) -> extents.merge(name, span, Tiles::union));
                lengths.keySet().removeAll(spans.keySet());
                otherLengths.add(lengths);
            }
            if (otherLengths.size() > 1) {
                throw InputException.retryable(
                        path + " and " + paths.get(0)
                                + " are tiles of one grid, but differ in their records or levels; wait until both are written.");
            }
        }
    }

    /** The tile set that a file belongs to; null if the file is not a tile, or is the only one present. */
    static @Nullable Tiles of(NetcdfInput file) {
        List<Path> paths = siblings(file);
        var absent = paths.stream().filter(path -> !Files.isRegularFile(path)).toList();
        if (paths.size() - absent.size() < 2) {
            return null;
        }
        if (!absent.isEmpty()) {
            throw InputException.retryable(file.path() + " is one of " + paths.size() + " tiles, but " + absent.get(0)
                    + " is missing; put them all in one directory.");
        }
        return new Tiles(paths);
    }

    private static List<Path> siblings(NetcdfInput file) {
        Matcher name = NAME.matcher(String.valueOf(file.path().getFileName()));
        double[] total = file.numericAttribute("DOMAIN_number_total");
        if (!name.matches() || total.length != 1 || total[0] > 1e6 || Integer.parseInt(name.group(2)) >= total[0]) {
            return List.of();
        }
        return IntStream.range(0, (int) total[0])
                .mapToObj(k -> numbered(file.path(), name, k))
                .toList();
    }

    /** Lists a file and, if it is numbered 0, the consecutively numbered files after it, without opening any. */
    public static List<Path> numberedSeries(Path first) {
        Matcher name = NAME.matcher(String.valueOf(first.getFileName()));
        if (!name.matches() || Integer.parseInt(name.group(2)) != 0) {
            return List.of(first);
        }
        Stream<Path> following = Stream.iterate(1, k -> k + 1).map(k -> numbered(first, name, k));
        return Stream.concat(Stream.of(first), following.takeWhile(Files::exists))
                .toList();
    }

    private static Path numbered(Path tile, Matcher name, int number) {
        String digits = String.format(Locale.ROOT, "%0" + name.group(2).length() + "d", number);
        return tile.resolveSibling(name.group(1) + digits + name.group(3));
    }

    /** Removes all but the first tile of each tile set from a list of files. */
    public static List<Path> withoutLaterTiles(List<Path> files) {
        Set<Path> others = new HashSet<>();
        for (Path path : files) {
            if (numberedSeries(path).size() > 1) {
                try (NetcdfInput file = NetcdfInput.openSingle(path)) {
                    siblings(file).stream().skip(1).forEach(others::add);
                } catch (InputException reportedWhenItIsRead) {
                    // The file stays in the list, and the error is reported when it is read.
                }
            }
        }
        return files.stream().filter(path -> !others.contains(path)).toList();
    }

    /** Horizontal dimensions are x and y, with a suffix such as _grid_T where a file has several grids. */
    private static Map<String, Span> spans(NetcdfInput file, Map<String, Integer> lengths, TileLocator locator) {
        double[] position = file.numericAttribute("DOMAIN_position_first");
        int[] corner = position.length == 2 ? new int[] {(int) position[0] - 1, (int) position[1] - 1} : null;
        Map<String, Span> spans = new HashMap<>();
        for (Map.Entry<String, Integer> dimension : lengths.entrySet()) {
            String name = dimension.getKey();
            int length = dimension.getValue();
            if (name.matches("[xy](_.*)?|lon|lat")) {
                int axis = name.matches("x.*|lon") ? 0 : 1;
                double[] begin =
                        file.numericAttribute((axis == 0 ? "ibegin" : "jbegin") + name.replaceFirst("^[a-z]+", ""));
                if (corner == null && begin.length != 1) {
                    corner = locator.locateNext(file);
                }
                int first = corner == null ? (int) begin[0] : corner[axis];
                spans.put(name, new Span(first, length, halo(file, "start", axis), halo(file, "end", axis)));
            }
        }
        if (spans.size() < 2) {
            throw TileLocator.refusal(file);
        }
        return spans;
    }

    private static int halo(NetcdfInput file, String end, int axis) {
        double[] sizes = file.numericAttribute("DOMAIN_halo_size_" + end);
        return sizes.length == 2 ? (int) sizes[axis] : 0;
    }

    private static Span union(Span one, Span other) {
        int first = Math.min(one.first, other.first);
        return new Span(first, Math.max(one.first + one.length, other.first + other.length) - first, 0, 0);
    }

    int count() {
        return tiles.size();
    }

    boolean isTiled(List<String> dimensions) {
        return dimensions.stream().anyMatch(extents::containsKey);
    }

    /** A variable's shape in the whole grid, given its shape in one tile. */
    int[] shape(List<String> dimensions, int[] inTile) {
        return IntStream.range(0, inTile.length)
                .map(d -> extents.getOrDefault(dimensions.get(d), new Span(0, inTile[d], 0, 0)).length)
                .toArray();
    }

    /** Assembles a hyperslab from the tiles that it overlaps. Interior points take precedence over halo points. */
    double[] read(NetcdfVariable variable, int[] origin, int[] shape, boolean checkRange) {
        double[] values = new double[IntStream.of(shape).reduce(1, Math::multiplyExact)];
        Arrays.fill(values, Double.NaN);
        BitSet interior = new BitSet();
        for (Tile tile : tiles) {
            Span[] spans = new Span[shape.length];
            Arrays.setAll(spans, d -> relativeSpan(tile, variable.dimensions().get(d), origin[d] + shape[d]));
            int[] from = new int[shape.length];
            int[] part = new int[shape.length];
            Arrays.setAll(from, d -> Math.max(0, origin[d] - spans[d].first));
            Arrays.setAll(part, d -> Math.min(spans[d].length, origin[d] + shape[d] - spans[d].first) - from[d]);
            if (IntStream.of(part).anyMatch(length -> length <= 0)) {
                continue;
            }
            double[] inTile = readTile(tile.path, variable.name(), from, part, checkRange);
            for (int i = 0; i < inTile.length; i++) {
                int at = 0;
                boolean halo = false;
                for (int d = shape.length - 1, rest = i, stride = 1; d >= 0; rest /= part[d], stride *= shape[d], d--) {
                    int index = from[d] + rest % part[d];
                    halo |= index < spans[d].haloBefore || index >= spans[d].length - spans[d].haloAfter;
                    at += (spans[d].first + index - origin[d]) * stride;
                }
                if (!halo || !interior.get(at)) {
                    values[at] = inTile[i];
                }
                interior.set(at, !halo || interior.get(at));
            }
        }
        return values;
    }

    /** A tile's span from the origin of the tile set. A dimension that is not tiled spans 0 to {@code end}. */
    private Span relativeSpan(Tile tile, String dimension, int end) {
        Span span = tile.spans.get(dimension);
        if (span == null) {
            return new Span(0, end, 0, 0);
        }
        int first = span.first - requireNonNull(extents.get(dimension)).first;
        return new Span(first, span.length, span.haloBefore, span.haloAfter);
    }

    private static double[] readTile(Path path, String name, int[] origin, int[] shape, boolean checkRange) {
        try (NetcdfInput file = NetcdfInput.openSingle(path)) {
            return file.variable(name)
                    .orElseThrow(() -> new InputException(
                            path + " lacks " + name + ", which its other tiles have; write it again."))
                    .unpack(origin, shape, checkRange);
        }
    }
}
