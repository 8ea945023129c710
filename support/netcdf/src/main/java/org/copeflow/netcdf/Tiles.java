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
 * The files that XIOS or NEMO writes, one for each processor, as one grid. They are named NAME_0000.nc, NAME_0001.nc and
 * so on. What no tile covers is a land subdomain that the model dropped, and is read as missing.
 */
public final class Tiles {
    private static final Pattern NAME = Pattern.compile("(.*_)(\\d{4,6})(\\.nc4?)");

    /** Of a tile, along one dimension: where it starts in the whole grid, its length, and its halo at either end. */
    private record Span(int first, int length, int haloBefore, int haloAfter) {}

    private record Tile(Path path, Map<String, Span> spans) {}

    private final List<Tile> tiles = new ArrayList<>();

    /** By horizontal dimension: where the tiles start, and how far they reach from there. */
    private final Map<String, Span> whole = new HashMap<>();

    private Tiles(List<Path> paths) {
        TileOrder order = new TileOrder();
        Set<Map<String, Integer>> otherLengths = new HashSet<>();
        for (Path path : paths) {
            try (NetcdfInput file = NetcdfInput.openAlone(path)) {
                Map<String, Integer> lengths = new HashMap<>();
                file.variables()
                        .forEach(each -> IntStream.range(0, each.shape().length)
                                .forEach(d -> lengths.put(each.dimensions().get(d), each.shape()[d])));
                Map<String, Span> spans = spans(file, lengths, order);
                tiles.add(new Tile(path, spans));
                spans.forEach((name, span) -> whole.merge(name, span, Tiles::union));
                lengths.keySet().removeAll(spans.keySet());
                // In a square NetCDF-4 tile the library cannot name the second dimension of NEMO's variable y(y, x).
                lengths.remove("null");
                otherLengths.add(lengths);
            }
            if (otherLengths.size() > 1) {
                throw InputException.thatMayPass(
                        path + " and " + paths.get(0)
                                + " are tiles of one grid, but differ in their records or levels; wait until both are written.");
            }
        }
    }

    /** The whole that a file is a tile of; null if it is no tile, or the only one that is there. */
    static @Nullable Tiles of(NetcdfInput file) {
        List<Path> paths = siblings(file);
        List<Path> absent =
                paths.stream().filter(path -> !Files.isRegularFile(path)).toList();
        if (paths.size() - absent.size() < 2) {
            return null;
        }
        if (!absent.isEmpty()) {
            throw InputException.thatMayPass(file.path() + " is one of " + paths.size() + " tiles, but " + absent.get(0)
                    + " is missing; put them all in one directory.");
        }
        return new Tiles(paths);
    }

    private static List<Path> siblings(NetcdfInput file) {
        Matcher name = NAME.matcher(String.valueOf(file.path().getFileName()));
        double[] total = file.numbers("DOMAIN_number_total");
        if (!name.matches() || total.length != 1 || total[0] > 1e6 || Integer.parseInt(name.group(2)) >= total[0]) {
            return List.of();
        }
        return IntStream.range(0, (int) total[0])
                .mapToObj(k -> numbered(file.path(), name, k))
                .toList();
    }

    /** A file and, if it is named as a first tile, those that follow it in number. None is opened. */
    public static List<Path> namedLike(Path first) {
        Matcher name = NAME.matcher(String.valueOf(first.getFileName()));
        return !name.matches() || Integer.parseInt(name.group(2)) != 0
                ? List.of(first)
                : Stream.concat(
                                Stream.of(first),
                                IntStream.iterate(1, k -> k + 1)
                                        .mapToObj(k -> numbered(first, name, k))
                                        .takeWhile(Files::exists))
                        .toList();
    }

    private static Path numbered(Path tile, Matcher name, int number) {
        return tile.resolveSibling(name.group(1)
                + String.format(Locale.ROOT, "%0" + name.group(2).length() + "d", number)
                + name.group(3));
    }

    /** The files, with the first tile of each grid standing for them all. */
    public static List<Path> firstOfEach(List<Path> files) {
        Set<Path> others = new HashSet<>();
        for (Path path : files) {
            if (namedLike(path).size() > 1) {
                try (NetcdfInput file = NetcdfInput.openAlone(path)) {
                    siblings(file).stream().skip(1).forEach(others::add);
                } catch (InputException reportedWhenItIsRead) {
                    // It stays among the files.
                }
            }
        }
        return files.stream().filter(path -> !others.contains(path)).toList();
    }

    /** Horizontal dimensions are x and y, with a suffix such as _grid_T where a file has several grids. */
    private static Map<String, Span> spans(NetcdfInput file, Map<String, Integer> lengths, TileOrder order) {
        double[] position = file.numbers("DOMAIN_position_first");
        int[] corner = position.length == 2 ? new int[] {(int) position[0] - 1, (int) position[1] - 1} : null;
        Map<String, Span> spans = new HashMap<>();
        for (Map.Entry<String, Integer> dimension : lengths.entrySet()) {
            String name = dimension.getKey();
            if (name.matches("[xy](_.*)?|lon|lat")) {
                int axis = name.matches("x.*|lon") ? 0 : 1;
                double[] begin = file.numbers((axis == 0 ? "ibegin" : "jbegin") + name.replaceFirst("^[a-z]+", ""));
                if (corner == null && begin.length != 1) {
                    corner = order.next(file);
                }
                spans.put(
                        name,
                        new Span(
                                corner == null ? (int) begin[0] : corner[axis],
                                dimension.getValue(),
                                halo(file, "start", axis),
                                halo(file, "end", axis)));
            }
        }
        if (spans.size() < 2) {
            throw TileOrder.refusal(file);
        }
        return spans;
    }

    private static int halo(NetcdfInput file, String end, int axis) {
        double[] sizes = file.numbers("DOMAIN_halo_size_" + end);
        return sizes.length == 2 ? (int) sizes[axis] : 0;
    }

    private static Span union(Span one, Span other) {
        int first = Math.min(one.first, other.first);
        return new Span(first, Math.max(one.first + one.length, other.first + other.length) - first, 0, 0);
    }

    int count() {
        return tiles.size();
    }

    boolean divide(List<String> dimensions) {
        return dimensions.stream().anyMatch(whole::containsKey);
    }

    /** Of a variable in the whole grid, from its shape in one tile. */
    int[] shape(List<String> dimensions, int[] own) {
        return IntStream.range(0, own.length)
                .map(d -> whole.getOrDefault(dimensions.get(d), new Span(0, own[d], 0, 0)).length)
                .toArray();
    }

    /** A block of a variable, from the tiles that it touches. A halo counts only outside every tile's interior. */
    double[] read(NetcdfVariable variable, int[] origin, int[] shape, boolean checkRange) {
        double[] values = new double[IntStream.of(shape).reduce(1, Math::multiplyExact)];
        Arrays.fill(values, Double.NaN);
        BitSet interior = new BitSet();
        for (Tile tile : tiles) {
            Span[] spans = IntStream.range(0, shape.length)
                    .mapToObj(d -> placed(tile, variable.dimensions().get(d), origin[d] + shape[d]))
                    .toArray(Span[]::new);
            int[] from = IntStream.range(0, shape.length)
                    .map(d -> Math.max(0, origin[d] - spans[d].first))
                    .toArray();
            int[] part = IntStream.range(0, shape.length)
                    .map(d -> Math.min(spans[d].length, origin[d] + shape[d] - spans[d].first) - from[d])
                    .toArray();
            if (IntStream.of(part).anyMatch(length -> length <= 0)) {
                continue;
            }
            double[] own = readTile(tile.path, variable.name(), from, part, checkRange);
            for (int i = 0; i < own.length; i++) {
                int at = 0;
                boolean halo = false;
                for (int d = shape.length - 1, rest = i, stride = 1; d >= 0; rest /= part[d], stride *= shape[d], d--) {
                    int index = from[d] + rest % part[d];
                    halo |= index < spans[d].haloBefore || index >= spans[d].length - spans[d].haloAfter;
                    at += (spans[d].first + index - origin[d]) * stride;
                }
                if (!halo || !interior.get(at)) {
                    values[at] = own[i];
                }
                interior.set(at, !halo || interior.get(at));
            }
        }
        return values;
    }

    /** Counted from the corner of all the tiles. A dimension that they do not divide is covered up to its {@code end}. */
    private Span placed(Tile tile, String dimension, int end) {
        Span span = tile.spans.get(dimension);
        return span == null
                ? new Span(0, end, 0, 0)
                : new Span(
                        span.first - requireNonNull(whole.get(dimension)).first,
                        span.length,
                        span.haloBefore,
                        span.haloAfter);
    }

    private static double[] readTile(Path path, String name, int[] origin, int[] shape, boolean checkRange) {
        try (NetcdfInput file = NetcdfInput.openAlone(path)) {
            return file.variable(name)
                    .orElseThrow(() -> new InputException(
                            path + " lacks " + name + ", which its other tiles have; write it again."))
                    .unpack(origin, shape, checkRange);
        }
    }
}
