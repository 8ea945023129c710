package org.copeflow.producer.gridded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MaskFileTest {
    private final Sea sea = Sea.everywhere(new Grid(50, -4, 1, 1, 1, 8));

    @TempDir
    Path directory;

    /** Codes 1, 3 and none, which change at 1.75W and 0.75E. It ends at 2E, and counts longitude from 0 to 360. */
    private ModelOutput basins() {
        return new ModelOutput("lon=28 lat=8")
                .with("lon lon", (i, j, k, t) -> 355.125 + 0.25 * i, "units", "degrees_east")
                .with("lat lat", (i, j, k, t) -> 49.625 + 0.25 * i, "units", "degrees_north")
                .with("basin lat lon", (i, j, k, t) -> i < 13 ? 1 : i < 23 ? 3 : Double.NaN);
    }

    @Test
    void aCellBelongsToTheCodeThatFillsMostOfItAndCodesAreNotBlended() {
        Path file = basins().write(directory.resolve("basins.nc"));
        assertThat(MaskFile.cells(file, null, 1.0, sea)).containsExactly(0, 1);
        assertThat(MaskFile.cells(file, "basin", 3.0, sea)).containsExactly(2, 3, 4);
        assertThat(MaskFile.cells(file, null, 2.0, sea)).isEmpty();
        assertThat(MaskFile.cells(file, null, null, sea)).containsExactly(0, 1, 2, 3, 4);
    }

    @Test
    void oneOfSeveralMapsMustBeNamed() {
        Path file = basins().with("shelf lat lon", (i, j, k, t) -> 1).write(directory.resolve("basins.nc"));
        assertThatThrownBy(() -> MaskFile.cells(file, null, null, sea))
                .hasMessageContaining("holds basin, shelf; set variable");
    }
}
