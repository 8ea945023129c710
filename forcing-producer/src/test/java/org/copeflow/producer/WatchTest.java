package org.copeflow.producer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.netcdf.NetcdfOutput;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.FieldSettings;
import org.copeflow.producer.settings.ProducerSettings;
import org.copeflow.producer.settings.StreamedPart;
import org.copeflow.producer.settings.Watch;
import org.copeflow.schemas.wire.FieldLayout;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.Grid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A directory that fills while the producer follows it. */
class WatchTest {
    private static final List<FieldLayout> NEEDS = Stream.of("temperature", "deep_temperature", "food")
            .map(name -> new FieldLayout(name, "", 1, List.of()))
            .toList();

    @TempDir
    Path directory;

    @TempDir
    Path elsewhere;

    /** Steps to run, one each time the producer waits, so no test depends on a clock. */
    private final Deque<Runnable> writes = new ArrayDeque<>();

    private final List<String> waitedFor = new ArrayList<>();
    private double warmerFrom = 99;

    private List<SpecificRecord> stream(boolean watching) {
        Map<FieldRole, FieldSettings> fields = new EnumMap<>(FieldRole.class);
        FieldRole.forcing()
                .forEach(role -> fields.put(role, new FieldSettings.IfPresent(Archive.files(directory, Map.of()))));
        fields.put(FieldRole.OVERWINTERING_DEPTH, new FieldSettings.Constant(100));
        var settings = new ProducerSettings(
                new ProducerSettings.Time(
                        CalendarDate.parse("2001-01-01"), 0, CalendarDate.parse("2001-01-31"), 0, true, null),
                new ProducerSettings.Space(Grid.station(50, 0), 20, true, 20, 800, 10),
                fields,
                Map.of(),
                Map.of(),
                null,
                null,
                new ProducerSettings.Food(40, null),
                280,
                new ProducerSettings.Tracking(7, 10, false, 100, 50, true, 1, null, null, false),
                ProducerSettings.Exchange.CLOSED);
        Watch watch = new Watch(Duration.ZERO, what -> {
            waitedFor.add(what);
            assertThat(writes).as("it waits for nothing: %s", what).isNotEmpty();
            writes.remove().run();
        });
        Forcing forcing = watch.until(() -> new Forcing(
                settings,
                NEEDS,
                Set.of(),
                ForkJoinPool.commonPool(),
                notice -> {},
                watching ? watch : null,
                StreamedPart.WHOLE));
        return ForcingProducer.messages(
                        forcing, forcing.header("", List.of()), new SimpleMeterRegistry(), (days, all) -> {})
                .filter(message -> !(message instanceof ForcingHeader))
                .collectList()
                .block();
    }

    /** Daily records; those from {@code blankFrom} on have their times but no data, and the last bytes may be missing. */
    private Runnable write(
            String name, String variable, double first, double step, int records, double blankFrom, int missingBytes) {
        return () -> {
            Archive archive = new Archive();
            archive.variable = variable;
            archive.attributes =
                    List.of("units", variable.equals("thetao") ? "degC" : variable.equals("chl") ? "mg m-3" : "1");
            archive.depths = new double[] {0, 200};
            archive.times = Archive.steps(first, step, records);
            try {
                byte[] bytes = Files.readAllBytes(archive.write(
                        elsewhere.resolve(name),
                        (time, depth, lat, lon) -> time >= blankFrom
                                ? NetcdfOutput.FILL
                                : 0.5 + Math.sin(time) / 3 + (time >= warmerFrom ? 3 : 0)));
                Files.write(directory.resolve(name), Arrays.copyOf(bytes, bytes.length - missingBytes));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        };
    }

    @Test
    void newGrowingHalfWrittenAndLateFilesGiveTheBatchStream() {
        writes.addAll(List.of(
                write("X_1d_20010101_grid_T.nc", "thetao", 0.5, 1, 10, 99, 500),
                write("X_1d_20010101_grid_T.nc", "thetao", 0.5, 1, 10, 99, 0),
                write("X_5d_20010101_ptrc_T.nc", "chl", 2.5, 5, 2, 99, 0),
                write("X_5d_20010101_ptrc_T.nc", "chl", 2.5, 5, 4, 99, 0),
                write("X_1d_20010121_grid_T.nc", "thetao", 20.5, 1, 10, 25, 0),
                write("X_1d_20010111_grid_T.nc", "thetao", 10.5, 1, 10, 99, 0),
                write("X_5d_20010101_ptrc_T.nc", "chl", 2.5, 5, 6, 99, 30),
                write("X_5d_20010101_ptrc_T.nc", "chl", 2.5, 5, 6, 99, 0),
                write("X_1d_20010121_grid_T.nc", "thetao", 20.5, 1, 10, 99, 0)));
        List<SpecificRecord> watched = stream(true);
        assertThat(writes).isEmpty();
        assertThat(String.join("\n", waitedFor))
                .contains("no .nc file", "truncated", "chlorophyll up to 2001-01-14", "with a gap from 2001-01-10");
        assertThat(watched).hasSize(8).isEqualTo(stream(false));
    }

    @Test
    void aRecordThatIsRewrittenAfterItWasUsedStopsTheRunButOneThatWasOnlyReadAheadDoesNot() {
        write("X_1d_20010101_ptrc_T.nc", "chl", 0.5, 1, 30, 99, 0).run();
        write("X_1d_20010101_grid_T.nc", "thetao", 0.5, 1, 13, 99, 0).run();
        writes.add(() -> {
            warmerFrom = 9;
            write("X_1d_20010101_grid_T.nc", "thetao", 0.5, 1, 30, 99, 0).run();
        });
        assertThat(stream(true)).isEqualTo(stream(false));

        write("X_1d_20010101_grid_T.nc", "thetao", 0.5, 1, 13, 99, 0).run();
        writes.add(() -> {
            warmerFrom = 4;
            write("X_1d_20010101_grid_T.nc", "thetao", 0.5, 1, 30, 99, 0).run();
        });
        assertThatThrownBy(() -> stream(true))
                .hasMessageContainingAll(
                        "X_1d_20010101_grid_T.nc: ", "temperature of 2001-01-05 has changed", "--revise");
    }

    @Test
    void aFieldThatTurnsUpAfterTheStartStopsTheRun() {
        write("X_1d_20010101_grid_T.nc", "thetao", 0.5, 1, 12, 99, 0).run();
        write("X_1d_20010101_ptrc_T.nc", "chl", 0.5, 1, 30, 99, 0).run();
        writes.add(write("X_1d_20010101_icemod.nc", "siconc", 0.5, 1, 30, 99, 0));
        writes.add(write("X_1d_20010101_grid_T.nc", "thetao", 0.5, 1, 30, 99, 0));
        assertThatThrownBy(() -> stream(true)).hasMessageContaining("files of ice have appeared");
    }
}
