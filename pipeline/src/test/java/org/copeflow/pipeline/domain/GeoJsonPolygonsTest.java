package org.copeflow.pipeline.domain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.copeflow.errors.InputException;
import org.copeflow.spacetime.Box;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GeoJsonPolygonsTest {
    private static final String SHAPES = """
            {"type": "FeatureCollection", "features": [
              {"type": "Feature", "properties": {"zone": "ring"}, "geometry": {"type": "Polygon", "coordinates": [
                [[177, 0], [180, 0], [180, 3], [177, 3], [177, 0]], [[178, 1], [179, 1], [179, 2], [178, 2], [178, 1]]]}},
              {"type": "Feature", "id": 7, "geometry": {"type": "MultiPolygon", "coordinates": [
                [[[-180, 0], [-177.8, 0], [-180, 2.2], [-180, 0]]], [[[177, 2], [178, 2], [178, 3], [177, 3], [177, 2]]]]}}]}
            """;

    private final Sea sea = Sea.everywhere(new Grid(0, 177, 1, 1, 3, 6));

    @TempDir
    Path directory;

    private int[] cells(String text, String feature) throws IOException {
        return GeoJsonPolygons.cells(Files.writeString(directory.resolve("zones.geojson"), text), feature, sea);
    }

    @Test
    void featuresHolesAndTheDateLineAreRespected() throws IOException {
        assertThat(cells(SHAPES, "ring")).containsExactly(0, 1, 2, 6, 8, 12, 13, 14);
        assertThat(cells(SHAPES, "7")).containsExactly(3, 4, 9, 12);
        assertThat(cells(SHAPES, null)).hasSize(11);
        assertThatThrownBy(() -> cells(SHAPES, "rink")).hasMessageContaining("set feature to one of: ring, 7.");
    }

    @Test
    void aRectangleHasTheCellsOfItsBoxEvenWithCentresOnItsEdges() throws IOException {
        assertThat(cells(
                        "{\"type\": \"Polygon\", \"coordinates\": [[[177.5, 0.5], [179.5, 0.5], [179.5, 2.5], [177.5, 2.5]]]}",
                        null))
                .containsExactly(new Box(0.5, 2.5, 177.5, 179.5).cells(sea));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "[[[5e5, 6e6], [6e5, 6e6], [6e5, 7e6]]] | EPSG:4326",
                "[[[170, 0], [-170, 0], [-170, 3]]] | either way round",
                "[[[1, 2]]] | fewer than three",
                "[[1, 2]] | not [longitude, latitude]",
                "[] | has no Polygon",
                "[[ | line 1: this is not GeoJSON"
            })
    void aBadFileIsRefused(String coordinates, String message) {
        assertThatThrownBy(() -> cells("{\"type\": \"Polygon\", \"coordinates\": " + coordinates + "}", null))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("zones.geojson", message);
    }
}
