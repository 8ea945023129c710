package org.copeflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.analysis.results.StoredResult;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The stages and the broker as operating-system processes. */
@Tag("long")
class ProcessesTest {
    private static final List<String> FILES = List.of("finmarchicus.nc", "helgolandicus.nc");

    private static Cli.Job broker;
    private static String servers;

    @TempDir
    Path scratch;

    @BeforeAll
    static void startBroker(@TempDir Path directory) throws Exception {
        broker = Cli.start(directory, "broker", "--port", 0);
        servers = broker.awaitText("127\\.0\\.0\\.1:\\d+");
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    private Cli.Job stage(String name, Object... args) throws IOException {
        return Cli.start(scratch, name, List.of(args), "--bootstrap-servers", servers);
    }

    /** A processor that steps for long enough to need the optimising compiler. */
    private Cli.Job busyWorker(List<Object> args) throws IOException {
        return Cli.startWith(
                scratch,
                List.of("-Xmx600m", "-XX:TieredStopAtLevel=4"),
                "process",
                args,
                "--bootstrap-servers",
                servers);
    }

    @Test
    void oneThreadTwoThreadsAndThreeProcessesWriteTheSameBytes() throws Exception {
        List<Object> config = Cli.smallDemo("transport.cache=\"\"");
        Cli.succeed(scratch, "run", config, "--threads", 1, "--out", scratch.resolve("one"));
        Cli.succeed(scratch, "run", config, "--threads", 2, "--out", scratch.resolve("two"));
        try (Cli.Job sink = stage("sink", config, "--out", "apart");
                Cli.Job processor = stage("process", config);
                Cli.Job producer = stage("produce", config)) {
            for (Cli.Job job : List.of(producer, processor, sink)) {
                Cli.Result result = job.await();
                assertThat(result.status()).as(result.err()).isZero();
            }
        }
        for (String file : FILES) {
            assertThat(DoubleStream.of(Cli.read(scratch.resolve("one").resolve(file), "abundance")))
                    .anyMatch(value -> value > 100);
            assertThat(scratch.resolve("two").resolve(file))
                    .hasSameBinaryContentAs(scratch.resolve("one").resolve(file));
            assertThat(scratch.resolve("apart").resolve(file))
                    .hasSameBinaryContentAs(scratch.resolve("one").resolve(file));
        }
    }

    @Test
    void theProducersBadInputStopsTheOthersWithItsMessage() throws Exception {
        List<Object> config = Cli.smallDemo("forcing.temperature.files=\"absent.nc\"");
        try (Cli.Job sink = stage("sink", config);
                Cli.Job processor = stage("process", config);
                Cli.Job producer = stage("produce", config)) {
            for (Cli.Job job : List.of(producer, processor, sink)) {
                Cli.Result result = job.await();
                assertThat(result.status()).isEqualTo(2);
                assertThat(result.err()).contains("absent.nc does not exist").doesNotContain("\tat ");
            }
        }
    }

    @Test
    void stagesWithDifferentSettingsRefuseEachOther() {
        List<Object> cluster = List.of("--bootstrap-servers", servers, "--run-id", "mixed");
        Cli.succeed(scratch, "produce", Cli.ROOT.resolve("examples/station.toml"), cluster);
        Cli.Result result = Cli.run(
                scratch, "process", Cli.ROOT.resolve("examples/station.toml"), "--set", "time.years=2", cluster);
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("different settings");
    }

    @Test
    void aRunCanBeWatchedWhileItGoesAndStopsCleanlyWhenTold() throws Exception {
        Path out = scratch.resolve("long");
        try (Cli.Job run = Cli.start(scratch, "run", Cli.smallDemo("time.years=5000"), "--out", out)) {
            HttpRequest scrape = HttpRequest.newBuilder(
                            URI.create(run.awaitText("http://127\\.0\\.0\\.1:\\d+/metrics")))
                    .build();
            HttpClient client = HttpClient.newHttpClient();
            Pattern adults = Pattern.compile("copeflow_abundance\\{member=\"helgolandicus\",stage=\"adult\"} \\d");
            String metrics = "";
            while (!adults.matcher(metrics).find()) {
                Thread.sleep(200);
                metrics = client.send(scrape, HttpResponse.BodyHandlers.ofString())
                        .body();
            }
            assertThat(Cli.run(scratch, "run", Cli.smallDemo(), "--out", out, "--overwrite")
                            .err())
                    .contains("another run is writing");

            run.process().destroy();
            assertThat(run.await().err()).contains("interrupted").doesNotContain("\tat ");
        }
        assertThat(Cli.attribute(out.resolve(FILES.get(0)), "run_status")).isEqualTo("unfinished");
        assertThat(Cli.read(out.resolve(FILES.get(0)), "time")).startsWith(15.5);
        assertThat(out.resolve(".broker")).doesNotExist();
        try (Cli.Job again = Cli.start(scratch, "run", Cli.smallDemo("time.years=5000"), "--out", out)) {
            again.awaitText("Resuming helgolandicus after");
        }
    }

    @Test
    void eightMembersOnTwoWorkersOneOfThemKilledEqualOneProcess() throws Exception {
        List<Object> config = Cli.smallDemo(
                "domain.lon=[-20,10]", "time.years=12", "sweep.mortality_exponent=[3,5]", "sweep.layer_depth=[10,20]");
        Path out = scratch.resolve("shared");
        Cli.succeed(scratch, "run", config, "--out", scratch.resolve("alone"));
        List<Object> worker = List.of(config, "--out", out, "--checkpoint-every", 0.2, "--threads", 1);
        try (Cli.Job sink = stage("sink", config, "--out", out);
                Cli.Job doomed = busyWorker(worker);
                Cli.Job survivor = busyWorker(worker)) {
            doomed.awaitText("Members here: (\\S+, ){3}\\S+\\n");
            survivor.awaitText("Members here: (\\S+, ){3}\\S+\\n");
            Cli.succeed(scratch, "produce", config, "--bootstrap-servers", servers);
            while (checkpointedMembers(out) < 8) {
                assertThat(sink.process().isAlive()).isTrue();
                Thread.sleep(50);
            }
            doomed.process().destroyForcibly();
            assertThat(sink.await().status()).isZero();
            assertThat(survivor.await().err()).contains("Resuming", "Finished");
        }
        for (Path result : StoredResult.filesIn(scratch.resolve("alone"))) {
            assertThat(out.resolve(result.getFileName())).hasSameBinaryContentAs(result);
        }
    }

    private static long checkpointedMembers(Path out) {
        File[] members =
                Objects.requireNonNullElse(out.resolve("checkpoints").toFile().listFiles(), new File[0]);
        // A second checkpoint shows that the output holds the first.
        return Stream.of(members)
                .filter(member -> member.list((in, name) -> name.endsWith(".checkpoint")).length > 1)
                .count();
    }

    @Test
    void forcingPublishedFromPythonEvenTwiceGivesWhatItsTableDoes() throws Exception {
        Cli.require(
                Files.exists(Path.of("/usr/lib/python3/dist-packages/confluent_kafka")),
                "Debian's python3-confluent-kafka and python3-avro");
        Path table = Files.write(
                scratch.resolve("site.csv"),
                Stream.concat(
                                Stream.of("date,temperature,deep_temperature,food"),
                                IntStream.range(0, 365)
                                        .mapToObj(day -> LocalDate.of(2001, 1, 1)
                                                        .plusDays(day) + "," + (8 + day % 3) + ",3," + (40 + day % 50)))
                        .toList());
        List<Object> config = List.of(
                Cli.ROOT.resolve("examples/station.toml"),
                "--set=forcing.table=" + table,
                "--set=time.spin_up_years=0",
                "--set=transport.interval_days=1");
        for (int time = 0; time < 2; time++) {
            try (Cli.Job publisher = Cli.program(
                    scratch,
                    "/usr/bin/python3",
                    Cli.ROOT.resolve("examples/publish.py"),
                    servers,
                    "python",
                    table,
                    66,
                    2)) {
                assertThat(publisher.await().status())
                        .as(Files.readString(publisher.err()))
                        .isZero();
            }
        }
        List<Object> cluster = List.of("--bootstrap-servers", servers, "--run-id", "python");
        Cli.succeed(scratch, "process", config, cluster);
        Cli.succeed(scratch, "sink", config, cluster, "--out", scratch.resolve("published"));
        Cli.succeed(scratch, "run", config, "--out", scratch.resolve("read"));
        assertThat(Cli.read(scratch.resolve("published/finmarchicus.nc"), "abundance"))
                .containsExactly(Cli.read(scratch.resolve("read/finmarchicus.nc"), "abundance"));
    }
}
