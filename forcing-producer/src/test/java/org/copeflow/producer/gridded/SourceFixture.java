package org.copeflow.producer.gridded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.copeflow.errors.InputException;
import org.copeflow.producer.Archive;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.series.IdealisedSource;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.NetcdfFiles;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;
import org.junit.jupiter.api.io.TempDir;

/** Base class that opens the files in a test's directory as a field source, as a run would. */
abstract class SourceFixture {
    @TempDir
    Path directory;

    final Map<String, Object> keys = new HashMap<>();
    Grid grid = new Grid(54, -2, 0.2, 0.4, 10, 10);

    FieldSource source(FieldRole role) {
        NetcdfFiles files = Archive.files(directory, keys);
        return new NetcdfFields(
                        partner -> Optional.of(files), () -> IdealisedSource.constant(FieldRole.BATHYMETRY, 80), null)
                .open(role, files);
    }

    FieldSource.Reader reader(FieldRole role, float depth) {
        float[] depths = new float[grid.size()];
        Arrays.fill(depths, depth);
        return source(role).on(Sea.everywhere(grid), () -> depths);
    }

    float[] read(FieldRole role, float depth) {
        return reader(role, depth).record(0);
    }

    float at(FieldRole role, double lat, double lon, float depth) {
        grid = Grid.station(lat, lon);
        return read(role, depth)[0];
    }

    void assertHolds(FieldRole role, float depth, Nemo.Field expected, double tolerance) {
        float[] values = read(role, depth);
        for (int cell = 0; cell < values.length; cell++) {
            double lat = grid.lat(cell / grid.columns());
            double lon = Math.IEEEremainder(grid.lon(cell % grid.columns()), 360);
            assertThat((double) values[cell])
                    .as(Grid.position(lat, lon))
                    .isCloseTo(expected.at(lat, lon, depth), within(tolerance));
        }
    }

    void assertRefused(FieldRole role, float depth, String... parts) {
        assertThatThrownBy(() -> read(role, depth))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll(parts);
    }
}
