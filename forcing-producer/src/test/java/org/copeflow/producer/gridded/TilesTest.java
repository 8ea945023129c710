package org.copeflow.producer.gridded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.copeflow.producer.gridded.time.FileTimes;
import org.copeflow.producer.gridded.time.TimeConvention;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.Watch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Output that was written one file for each processor: here 2 by 2 tiles of uneven size. */
class TilesTest extends SourceFixture {
    private void write(int number, boolean placed, int records) {
        int column = number % 2 * 4;
        int row = number / 2 * 3;
        ModelOutput file = new ModelOutput(
                        "x=" + (4 + number % 2) + " y=" + (3 + number / 2) + " deptht=2 time_counter=" + records)
                .with("nav_lon y x", (i, j, k, t) -> -4 + column + i)
                .with("nav_lat y x", (i, j, k, t) -> 53 + (row + j) * 0.7)
                .with("deptht deptht", (i, j, k, t) -> 10 + 20 * i, "units", "m")
                .with("time_counter time_counter", (i, j, k, t) -> i + 0.5, "units", "days since 2001-01-01")
                .with(
                        "thetao time_counter deptht y x",
                        (i, j, k, t) -> 5 + column + i + (row + j) * 0.7 - k + t,
                        "units",
                        "degC")
                .attribute("DOMAIN_number_total", 4);
        if (placed) {
            file.attribute("ibegin", column + 100).attribute("jbegin", row + 50);
        }
        file.write(directory.resolve("X_1d_grid_T_000" + number + ".nc"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theyAreJoinedByTheirAttributesOrElseByTheirPositions(boolean placed) {
        IntStream.range(0, 4).forEach(number -> write(number, placed, 2));
        assertHolds(FieldRole.TEMPERATURE, 20, (lat, lon, depth) -> 8.5 + lon + lat - 53, 1e-3);
        assertThat(reader(FieldRole.TEMPERATURE, 20).record(1)[0])
                .isCloseTo(read(FieldRole.TEMPERATURE, 20)[0] + 1, within(1e-4f));
    }

    @Test
    void underAWatchTheLastRecordWaitsForEveryTileToSettle() throws IOException {
        IntStream.range(0, 4).forEach(number -> write(number, true, 2));
        Path first = directory.resolve("X_1d_grid_T_0000.nc");
        TimeConvention convention = TimeConvention.bounds("");
        GrowingFiles growing = new GrowingFiles(
                new Watch(Duration.ofHours(1), what -> {}),
                path -> List.of(new FileTimes.Stamp(path, 0, 0.5, 0, 1, convention)));
        for (int number = 0; number < 4; number++) {
            growing.refresh(List.of(first));
            assertThat(growing.completeRecords(true)).isEmpty();
            Files.setLastModifiedTime(directory.resolve("X_1d_grid_T_000" + number + ".nc"), FileTime.fromMillis(1000));
        }
        growing.refresh(List.of(first));
        assertThat(growing.completeRecords(true)).hasSize(1);
        // Files that are only numbered alike do not wait for each other.
        Path next = directory.resolve("X_1d_grid_T_0001.nc");
        write(1, true, 2);
        growing.refresh(List.of(first, next));
        assertThat(growing.completeRecords(true)).map(FileTimes.Stamp::file).containsExactly(first);
    }

    @Test
    void oneThatIsMissingOrBehindIsNamed() {
        write(0, true, 2);
        assertRefused(FieldRole.TEMPERATURE, 20, "one processor's tile");
        write(1, true, 2);
        write(3, true, 2);
        assertRefused(FieldRole.TEMPERATURE, 20, "one of 4 tiles", "_0002.nc is missing");
        write(2, true, 1);
        assertRefused(FieldRole.TEMPERATURE, 20, "_0002.nc", "differ in their records");
    }
}
