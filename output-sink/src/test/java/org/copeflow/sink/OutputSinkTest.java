package org.copeflow.sink;

import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.schemas.Codec;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.AxisLayout;
import org.copeflow.schemas.wire.ResultEnd;
import org.copeflow.schemas.wire.ResultHeader;
import org.copeflow.schemas.wire.ResultRecord;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.schemas.wire.VariableLayout;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;
import org.copeflow.streaming.StreamException;
import org.copeflow.streaming.StreamHeaders;
import org.copeflow.streaming.metrics.Liveness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;

class OutputSinkTest {
    /** Two sea cells with land between them. */
    private static final Sea SEA = new Sea(new Grid(43, -66, 1, 1, 1, 3), new int[] {0, 2});

    private static final ResultHeader HEADER = new ResultHeader(
            "a",
            "speirs",
            "finmarchicus",
            "run",
            StreamHeaders.domain(SEA),
            new Schedule("noleap", "2001-01-01", 20, 0, false, false),
            List.of(new AxisLayout("stage", "stage", "1", List.of("C5", "diapause"), List.of())),
            List.of(new VariableLayout("abundance", "animals", "m-2", List.of("stage"), true, "time: mean")),
            List.of(),
            List.of());

    private static final SinkSettings SETTINGS =
            new SinkSettings(List.of("a"), List.of(), "run", SinkSettings.Storage.ALL, 0);

    private static ResultRecord tenDays(int index, float... abundance) {
        return new ResultRecord("a", index, 10 * index, 10, List.of(Packed.of(abundance)));
    }

    @Test
    void aStreamBecomesACompleteNetcdfFileWithoutItsReplayedRecord(@TempDir Path path) {
        Flux<SpecificRecord> results = Flux.just(
                HEADER,
                tenDays(0, 100, 200, 1, 2),
                // A worker that takes over repeats the header and a record. Other values show which copy is kept.
                HEADER,
                tenDays(0, 9, 9, 9, 9),
                tenDays(1, 300, 400, 3, 4),
                new ResultEnd("a", 2, List.of(new Attribute("warning", "too warm"))));

        OutputSink.Summary summary;
        try (OutputDirectory directory = OutputDirectory.openLocked(path)) {
            summary = new OutputSink(
                            SETTINGS, List.of(), directory, new SimpleMeterRegistry(), new Liveness(), progress -> {})
                    .run(results.map(message -> Codec.decode(Codec.encode(message))))
                    .block(Duration.ofMinutes(1));
        }

        assertThat(summary.files())
                .containsExactly(
                        path.resolve("a.nc"),
                        path.resolve("regions.csv"),
                        path.resolve("regions-years.csv"),
                        path.resolve("report.html"))
                .allMatch(Files::exists);
        assertThat(summary.lines())
                .containsExactly(
                        "a: mean of 250 active C5 and adults and 2.50 diapausers m-2", "Warning for a: too warm");
        try (NetcdfInput file = NetcdfInput.open(path.resolve("a.nc"))) {
            assertThat(file.textAttribute("run_status")).contains("complete");
            assertThat(file.textAttribute("warning")).contains("too warm");
            assertThat(file.variable("time_bnds").orElseThrow().coordinates()).containsExactly(0, 10, 10, 20);
            NetcdfVariable abundance = file.variable("abundance").orElseThrow();
            double land = Double.NaN;
            assertThat(abundance.dimensions()).containsExactly("time", "stage", "lat", "lon");
            assertThat(abundance.read(new int[4], abundance.shape()))
                    .containsExactly(100, land, 200, 1, land, 2, 300, land, 400, 3, land, 4);
        }
    }

    @Test
    void theMetersTellAnUnfinishedMemberFromAFinishedOneWithoutWordOfItsProgress(@TempDir Path path) {
        assertThat(daysSteppedAndPlanned(path.resolve("begun"), HEADER, tenDays(0, 1, 1, 1, 1)))
                .containsExactly(0, 20);
        assertThat(daysSteppedAndPlanned(
                        path.resolve("ended"),
                        HEADER,
                        tenDays(0, 1, 1, 1, 1),
                        tenDays(1, 1, 1, 1, 1),
                        new ResultEnd("a", 2, List.of())))
                .containsExactly(20, 20);
    }

    /** The two gauges that CopeflowSinkGone compares, when a sink has taken in these messages and is then stopped. */
    private static double[] daysSteppedAndPlanned(Path path, SpecificRecord... messages) {
        MeterRegistry meters = new SimpleMeterRegistry();
        // The sink refuses this message, and so stops after those before it.
        Flux<SpecificRecord> results = Flux.just(messages).concatWithValues(HEADER.getSchedule());
        try (OutputDirectory directory = OutputDirectory.openLocked(path)) {
            new OutputSink(SETTINGS, List.of(), directory, meters, new Liveness(), progress -> {})
                    .run(results)
                    .onErrorComplete(StreamException.class)
                    .block(Duration.ofMinutes(1));
        }
        return Stream.of("copeflow.days.stepped", "copeflow.days.planned")
                .mapToDouble(name -> meters.get(name).gauge().value())
                .toArray();
    }
}
