package org.copeflow.producer;

import java.util.Arrays;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.series.OverlayArea;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.ProducerSettings.Space;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;
import org.jspecify.annotations.Nullable;

/** Where there is sea, and at what depths the animals live in it. */
final class Habitat {
    /** In m: below the summer's warm layer. */
    private static final float SUBSURFACE_DEPTH = 60;

    final Sea sea;
    /** Cells deep enough to be sea, but left out because they do not connect with the main body. */
    final int cutOffCells;

    /** By grid cell: those just beyond an open boundary of the ocean model whose bathymetry this is. */
    final BitSet beyond = new BitSet();

    /** Of the maps that have been read. */
    final Map<FieldRole, List<OverlayArea>> overlays = new EnumMap<>(FieldRole.class);

    private final Space space;
    private final ConfiguredSources sources;
    /** By grid cell, metres down; empty at a station with no bathymetry. */
    private final float[] bottom;

    private float @Nullable [] overwintering;

    Habitat(Space space, ConfiguredSources sources) {
        this.space = space;
        this.sources = sources;
        Grid grid = space.grid();
        Sea everywhere = Sea.everywhere(grid);
        bottom = grid.isStation() && !sources.has(FieldRole.BATHYMETRY)
                ? new float[0]
                : map(FieldRole.BATHYMETRY, everywhere);
        IntStream.range(0, bottom.length)
                .filter(cell -> Float.isNaN(bottom[cell]))
                .forEach(beyond::set);
        if (bottom.length == 0) {
            sea = everywhere;
            cutOffCells = 0;
            return;
        }
        Sea deepEnough = new Sea(
                grid,
                IntStream.range(0, grid.size())
                        .filter(cell -> bottom[cell] > space.minDepth())
                        .toArray());
        if (deepEnough.size() == 0) {
            throw new InputException(sources.get(FieldRole.BATHYMETRY).description() + " has no sea deeper than "
                    + space.minDepth() + " m in the domain; check [domain], its min_depth, and positive in "
                    + FieldRole.BATHYMETRY.table() + ".");
        }
        sea = space.connectedOnly() ? largestBasin(deepEnough) : deepEnough;
        cutOffCells = deepEnough.size() - sea.size();
    }

    private float[] map(FieldRole role, Sea cells) {
        Supplier<float[]> noDepth = () -> new float[cells.size()];
        float[] map = sources.get(role).on(cells, noDepth).record(0).clone();
        List<OverlayArea> areas = sources.overlays(role).stream()
                .map(overlay -> overlay.on(role, cells, this::seaDepths))
                .toList();
        areas.forEach(area -> area.apply(
                map, area.reader(noDepth).map(reader -> reader.record(0)).orElse(null), 1));
        overlays.put(role, areas);
        return map;
    }

    private static Sea largestBasin(Sea sea) {
        int[] basins = sea.basins();
        int[] sizes = new int[sea.size()];
        IntStream.of(basins).forEach(basin -> sizes[basin]++);
        int largest = IntStream.range(0, sizes.length)
                .reduce((a, b) -> sizes[b] > sizes[a] ? b : a)
                .orElseThrow();
        return new Sea(
                sea.grid(),
                IntStream.range(0, sea.size())
                        .filter(cell -> basins[cell] == largest)
                        .map(sea::gridCell)
                        .toArray());
    }

    /** The depth at which a field is taken in each sea cell. */
    float[] depths(FieldRole role) {
        return role == FieldRole.SUBSURFACE_TEMPERATURE
                ? subsurfaceDepths()
                : role == role.atSurface() ? surfaceDepths() : overwinteringDepths();
    }

    /** The depth of the sea bed in each sea cell. */
    float[] seaDepths() {
        if (bottom.length == 0) {
            throw new InputException("an overlay has shallower_than, but the station's depth is unknown; add "
                    + FieldRole.BATHYMETRY.table() + " with a value in metres.");
        }
        float[] depths = new float[sea.size()];
        IntStream.range(0, depths.length).forEach(cell -> depths[cell] = bottom[sea.gridCell(cell)]);
        return depths;
    }

    private float[] subsurfaceDepths() {
        float[] depths = new float[sea.size()];
        Arrays.fill(depths, SUBSURFACE_DEPTH);
        if (bottom.length > 0 || sources.has(FieldRole.OVERWINTERING_DEPTH)) {
            float[] deepest = overwinteringDepths();
            IntStream.range(0, depths.length).forEach(cell -> depths[cell] = Math.min(depths[cell], deepest[cell]));
        }
        return depths;
    }

    private float[] surfaceDepths() {
        float[] depths = new float[sea.size()];
        Arrays.fill(depths, (float) space.surfaceDepth());
        return depths;
    }

    /** A given map or else the greatest overwintering depth, but always clear of the sea bed. */
    private float[] overwinteringDepths() {
        if (overwintering == null) {
            boolean mapped = sources.has(FieldRole.OVERWINTERING_DEPTH);
            if (!mapped && bottom.length == 0) {
                throw new InputException(
                        "the station's overwintering depth is unknown; add " + FieldRole.BATHYMETRY.table() + ", or "
                                + FieldRole.OVERWINTERING_DEPTH.table() + " with a value in metres.");
            }
            float[] depths = mapped ? map(FieldRole.OVERWINTERING_DEPTH, sea) : new float[sea.size()];
            for (int cell = 0; cell < depths.length; cell++) {
                if (depths[cell] < 0) {
                    throw new InputException(
                            sources.get(FieldRole.OVERWINTERING_DEPTH).description() + " is above the surface at "
                                    + sea.position(cell) + "; give metres down, or set positive = \"up\".");
                }
                double deepest =
                        bottom.length == 0 ? depths[cell] : bottom[sea.gridCell(cell)] - space.bottomClearance();
                depths[cell] =
                        (float) Math.max(0, Math.min(deepest, mapped ? depths[cell] : space.maxOverwinteringDepth()));
            }
            overwintering = depths;
        }
        return overwintering;
    }
}
