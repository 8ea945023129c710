package org.copeflow.pipeline.config;

import static java.util.Objects.requireNonNull;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.pipeline.config.toml.Setting;
import org.copeflow.pipeline.config.toml.TomlDocument;
import org.copeflow.pipeline.config.toml.TomlEntry;
import org.copeflow.pipeline.domain.GeoJsonPolygons;
import org.copeflow.processor.DriftSettings;
import org.copeflow.producer.gridded.MaskFile;
import org.copeflow.spacetime.Box;
import org.copeflow.spacetime.Region;
import org.copeflow.spacetime.Sea;
import org.jspecify.annotations.Nullable;

/** Reads [regions] and [origins]. A region's files are read only when its cells are asked for. */
final class RegionSection {
    /** These name the whole sea and the untagged origins in the output. */
    private static final Set<String> RESERVED = Set.of("elsewhere", "outside");

    private final TomlDocument document;
    private final Map<String, Function<Sea, int[]>> shapes = new LinkedHashMap<>();

    RegionSection(TomlDocument document) {
        this.document = document;
        document.names("regions").forEach(name -> shapes.put(name, shape(name)));
    }

    private Setting<?> source(String name) {
        List<Setting<?>> given = Stream.<Setting<?>>of(
                        Settings.REGION_EDGES, Settings.REGION_POLYGON, Settings.REGION_MASK)
                .<Setting<?>>map(setting -> setting.of(name))
                .filter(document::has)
                .toList();
        if (given.size() != 1) {
            throw document.problem(
                    given.isEmpty() ? Settings.REGION_EDGES.of(name) : given.get(1),
                    "[regions." + name + "] needs exactly one of box, polygon and mask.");
        }
        return given.get(0);
    }

    private Function<Sea, int[]> shape(String name) {
        Setting<?> source = source(name);
        if (!name.matches("[A-Za-z][\\w-]{0,79}") || RESERVED.contains(name)) {
            throw document.problem(
                    source,
                    "the region '" + name
                            + "' must be named by a letter, then letters, digits, '-' or '_', and not 'elsewhere' or 'outside'.");
        }
        List<Double> edges = document.find(Settings.REGION_EDGES.of(name));
        Setting<String> polygon = Settings.REGION_POLYGON.of(name);
        Setting<String> mask = Settings.REGION_MASK.of(name);
        String feature = detail(Settings.REGION_FEATURE.of(name), polygon);
        String variable = detail(Settings.MASK_VARIABLE.of(name), mask);
        Double code = detail(Settings.MASK_VALUE.of(name), mask);
        if (edges != null) {
            return Box.of(edges)::cells;
        }
        document.get(source);
        return document.has(polygon)
                ? sea -> GeoJsonPolygons.cells(document.path(polygon), feature, sea)
                : sea -> MaskFile.cells(document.path(mask), variable, code, sea);
    }

    /** A setting that belongs to one kind of region. */
    private <T> @Nullable T detail(Setting<T> setting, Setting<?> kind) {
        if (document.has(setting) && !document.has(kind)) {
            throw document.problem(setting, setting.key() + " applies only with " + kind.key() + "; remove it.");
        }
        return document.find(setting);
    }

    /** Every region, in the order written. A station has none. */
    List<Region> all(Sea sea) {
        return sea.grid().isStation()
                ? List.of()
                : shapes.keySet().stream().map(name -> region(name, sea)).toList();
    }

    private Region region(String name, Sea sea) {
        int[] cells;
        try {
            cells = requireNonNull(shapes.get(name)).apply(sea);
        } catch (InputException e) {
            throw e.at(document.entry(source(name)).place());
        }
        if (cells.length == 0) {
            throw document.problem(
                    source(name),
                    "the region " + name
                            + " holds the centre of no sea cell; check that it is in degrees north and east"
                            + " and lies within [domain], or enlarge it.");
        }
        return new Region(name, cells);
    }

    DriftSettings drift(boolean openEdges) {
        String seed = document.find(Settings.SEED_REGION);
        List<String> seeded = Stream.ofNullable(seed).toList();
        List<String> tagged = document.findOr(Settings.ORIGIN_REGIONS, seeded);
        requireRegions(Settings.SEED_REGION, seeded);
        requireRegions(Settings.ORIGIN_REGIONS, tagged);
        if (seed != null && document.has(Settings.START_FROM)) {
            throw document.problem(
                    Settings.SEED_REGION,
                    "a run with start_from is not seeded; remove one of them, or follow the animals with origins.regions.");
        }
        if (tagged.isEmpty() && document.has(Settings.ARRIVAL_DENSITY)) {
            throw document.problem(
                    Settings.ARRIVAL_DENSITY, "no animals are followed; set origins.seed or origins.regions.");
        }
        return new DriftSettings(openEdges, seed, tagged, this::region);
    }

    private void requireRegions(Setting<?> setting, List<String> names) {
        if (!names.isEmpty() && document.has(Settings.STATION)) {
            throw document.problem(setting, "origins need a grid; remove [origins], or domain.station.");
        }
        for (String name : names) {
            if (!shapes.containsKey(name) || Collections.frequency(names, name) > 1) {
                throw document.problem(
                        setting,
                        setting.key() + " must name tables of [regions], each once; those are "
                                + TomlEntry.toml(List.copyOf(shapes.keySet())) + ".");
            }
        }
    }
}
