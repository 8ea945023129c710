package org.copeflow.producer;

import java.util.BitSet;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.series.FloatArrays;
import org.copeflow.producer.series.OverlayArea;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.ProducerSettings.Space;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;
import org.jspecify.annotations.Nullable;

/** The run's sea cells, derived from the bathymetry, and the depths at which the animals live in each. */
final class Habitat {
    /** In m: below the summer thermocline. */
    private static final float SUBSURFACE_DEPTH = 60;

    final Sea sea;
    /** The number of cells that are deep enough, but count as land because they are cut off from the largest basin. */
    final int cutOffCells;

    /** The grid cells just outside an open boundary of the ocean model that supplied the bathymetry. */
    final BitSet openBoundary = new BitSet();

    /** The overlays applied to the static maps (bathymetry, overwintering depth), for the provenance. */
    final Map<FieldRole, List<OverlayArea>> overlays = new EnumMap<>(FieldRole.class);

    private final Space space;
    private final ConfiguredSources sources;
    /** Sea-bed depth in m by grid cell; empty at a station with no bathymetry. */
    private final float[] seaBed;

    private float @Nullable [] seaDepths;
    private float @Nullable [] overwintering;

    Habitat(Space space, ConfiguredSources sources) {
        this.space = space;
        this.sources = sources;
        Grid grid = space.grid();
        Sea everywhere = Sea.everywhere(grid);
        seaBed = grid.isStation() && !sources.has(FieldRole.BATHYMETRY)
                ? new float[0]
                : readMap(FieldRole.BATHYMETRY, everywhere);
        IntStream.range(0, seaBed.length)
                .filter(cell -> Float.isNaN(seaBed[cell]))
                .forEach(openBoundary::set);
        if (seaBed.length == 0) {
            sea = everywhere;
            cutOffCells = 0;
            return;
        }
        Sea deepEnough = new Sea(
                grid,
                IntStream.range(0, grid.size())
                        .filter(cell -> seaBed[cell] > space.minDepth())
                        .toArray());
        if (deepEnough.size() == 0) {
            throw new InputException(sources.get(FieldRole.BATHYMETRY).description() + " has no sea deeper than "
                    + space.minDepth() + " m in the domain; check [domain], its min_depth, and positive in "
                    + FieldRole.BATHYMETRY.table() + ".");
        }
        sea = space.connectedOnly() ? largestBasin(deepEnough) : deepEnough;
        cutOffCells = deepEnough.size() - sea.size();
    }

    private float[] readMap(FieldRole role, Sea cells) {
        Supplier<float[]> noDepth = () -> new float[cells.size()];
        float[] map = sources.get(role).on(cells, noDepth).record(0).clone();
        List<OverlayArea> areas = sources.overlays(role).stream()
                .map(overlay -> new OverlayArea(role, overlay, cells, this::seaDepths))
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

    /** The depth in m at which a field is sampled in each sea cell. */
    float[] depths(FieldRole role) {
        return role == FieldRole.SUBSURFACE_TEMPERATURE
                ? subsurfaceDepths()
                : role == role.atSurface() ? uniform(space.surfaceDepth()) : overwinteringDepths();
    }

    /** The sea-bed depth in m of each sea cell. The array is shared, and must not be changed. */
    float[] seaDepths() {
        if (seaBed.length == 0) {
            throw new InputException("an overlay has shallower_than, but the station's depth is unknown; add "
                    + FieldRole.BATHYMETRY.table() + " with a value in metres.");
        }
        if (seaDepths == null) {
            seaDepths = FloatArrays.generate(sea.size(), cell -> seaBed[sea.gridCell(cell)]);
        }
        return seaDepths;
    }

    private float[] subsurfaceDepths() {
        if (seaBed.length == 0 && !sources.has(FieldRole.OVERWINTERING_DEPTH)) {
            return uniform(SUBSURFACE_DEPTH);
        }
        float[] deepest = overwinteringDepths();
        return FloatArrays.generate(sea.size(), cell -> Math.min(SUBSURFACE_DEPTH, deepest[cell]));
    }

    private float[] uniform(double depth) {
        return FloatArrays.generate(sea.size(), cell -> depth);
    }

    /** The configured map, or else the maximum overwintering depth, limited by the clearance above the sea bed. */
    private float[] overwinteringDepths() {
        if (overwintering == null) {
            boolean mapped = sources.has(FieldRole.OVERWINTERING_DEPTH);
            if (!mapped && seaBed.length == 0) {
                throw new InputException(
                        "the station's overwintering depth is unknown; add " + FieldRole.BATHYMETRY.table() + ", or "
                                + FieldRole.OVERWINTERING_DEPTH.table() + " with a value in metres.");
            }
            float[] depths = mapped ? readMap(FieldRole.OVERWINTERING_DEPTH, sea) : new float[sea.size()];
            for (int cell = 0; cell < depths.length; cell++) {
                if (depths[cell] < 0) {
                    throw new InputException(
                            sources.get(FieldRole.OVERWINTERING_DEPTH).description() + " is above the surface at "
                                    + sea.position(cell) + "; give metres down, or set positive = \"up\".");
                }
                double deepest =
                        seaBed.length == 0 ? depths[cell] : seaBed[sea.gridCell(cell)] - space.bottomClearance();
                depths[cell] =
                        (float) Math.max(0, Math.min(deepest, mapped ? depths[cell] : space.maxOverwinteringDepth()));
            }
            overwintering = depths;
        }
        return overwintering;
    }
}
