package org.copeflow.pipeline.domain;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;
import org.copeflow.tables.TextFile;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.locate.IndexedPointInAreaLocator;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LinearRing;
import org.locationtech.jts.geom.Location;

/** Finds the sea cells whose centres lie in the polygons of a GeoJSON file (RFC 7946). */
public final class GeoJsonPolygons {
    private final Path file;
    private final @Nullable String feature;
    private final GeometryFactory factory = new GeometryFactory();
    private final List<IndexedPointInAreaLocator> polygons = new ArrayList<>();

    /** The text of the features that were passed over, for a message. */
    private final Set<String> otherNames = new LinkedHashSet<>();

    private GeoJsonPolygons(Path file, @Nullable String feature) {
        this.file = file;
        this.feature = feature;
    }

    /** The cells of the features that have {@code feature} as their id or as a property's value, or of all if it is null. */
    public static int[] cells(Path file, @Nullable String feature, Sea sea) {
        GeoJsonPolygons reader = new GeoJsonPolygons(file, feature);
        try {
            reader.add(new ObjectMapper().readTree(TextFile.read(file)), feature == null);
        } catch (JsonProcessingException e) {
            throw new InputException(
                    file
                            + (e.getLocation() == null
                                    ? ""
                                    : ", line " + e.getLocation().getLineNr())
                            + ": this is not GeoJSON; convert a shapefile with ogr2ogr -f GeoJSON -t_srs EPSG:4326.",
                    e);
        }
        if (reader.polygons.isEmpty()) {
            throw new InputException(file + " has no Polygon or MultiPolygon"
                    + (feature == null
                            ? "; give a file with one."
                            : " in a feature named '" + feature + "'; set feature to one of: "
                                    + reader.otherNames.stream().limit(30).collect(Collectors.joining(", ")) + "."));
        }
        return IntStream.range(0, sea.size())
                .filter(cell -> reader.contains(sea.lat(cell), sea.lon(cell)))
                .toArray();
    }

    /** As in a box, a centre on a southern or western edge is inside, and one on the other edges is not. */
    private boolean contains(double lat, double lon) {
        double east = Grid.degreesEast(0, lon) + 1e-9;
        return DoubleStream.of(east, east - 360)
                .mapToObj(x -> new Coordinate(x, lat + 1e-9))
                .anyMatch(centre -> polygons.stream().anyMatch(polygon -> polygon.locate(centre) != Location.EXTERIOR));
    }

    private void add(JsonNode node, boolean selected) {
        switch (node.path("type").asText()) {
            case "FeatureCollection" -> node.path("features").forEach(each -> add(each, selected));
            case "Feature" -> add(node.path("geometry"), selected || isNamed(node));
            case "GeometryCollection" -> node.path("geometries").forEach(each -> add(each, selected));
            case "MultiPolygon" -> node.path("coordinates").forEach(rings -> addPolygon(rings, selected));
            case "Polygon" -> addPolygon(node.path("coordinates"), selected);
            default -> {
                // Points and lines hold no cells.
            }
        }
    }

    private boolean isNamed(JsonNode node) {
        List<String> names = new ArrayList<>(List.of(node.path("id").asText()));
        node.path("properties").forEach(value -> names.add(value.asText()));
        names.removeIf(String::isEmpty);
        otherNames.addAll(names);
        return names.contains(feature);
    }

    private void addPolygon(JsonNode rings, boolean selected) {
        List<LinearRing> all = new ArrayList<>();
        if (selected) {
            rings.forEach(ring -> all.add(ring(ring)));
        }
        if (!all.isEmpty()) {
            polygons.add(new IndexedPointInAreaLocator(
                    factory.createPolygon(all.get(0), all.subList(1, all.size()).toArray(LinearRing[]::new))));
        }
    }

    private LinearRing ring(JsonNode positions) {
        List<Coordinate> points = new ArrayList<>();
        for (JsonNode position : positions) {
            Coordinate point =
                    new Coordinate(position.path(0).asDouble(), position.path(1).asDouble());
            if (!position.path(0).isNumber()
                    || !position.path(1).isNumber()
                    || Math.abs(point.x) > 360
                    || Math.abs(point.y) > 90) {
                throw new InputException(
                        file
                                + " has a position that is not [longitude, latitude] in degrees; convert it with ogr2ogr -t_srs EPSG:4326.");
            }
            double jump = points.isEmpty() ? 0 : Math.abs(point.x - points.get(points.size() - 1).x);
            if (jump > 180 && jump < 360) {
                throw new InputException(
                        file
                                + " has an edge over 180 degrees long, which could run either way round; cut the polygon at 180, or write 190 for -170.");
            }
            points.add(point);
        }
        if (points.size() < 3) {
            throw new InputException(file + " has a ring of fewer than three positions; correct it.");
        }
        points.add(points.get(0));
        return factory.createLinearRing(points.toArray(Coordinate[]::new));
    }
}
