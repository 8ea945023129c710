package org.copeflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The stages and the broker as operating-system processes. */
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
            String documented = Files.readString(Cli.ROOT.resolve("docs/output.md"));
            assertThat(Pattern.compile("(?m)^# TYPE (copeflow_\\w+?)(_max)? ")
                            .matcher(metrics)
                            .results()
                            .map(match -> match.group(1))
                            .distinct())
                    .hasSizeGreaterThan(5)
                    .allMatch(name -> documented.contains("`" + name + "`"), "is in docs/output.md");
            assertThat(Cli.run(scratch, "run", Cli.smallDemo(), "--out", out, "--overwrite")
                            .err())
                    .contains("another run is writing");

            run.process().destroy();
            assertThat(run.await().err()).contains("interrupted").doesNotContain("\tat ");
        }
        assertThat(Cli.attribute(out.resolve(FILES.get(0)), "run_status")).isEqualTo("unfinished");
        assertThat(Cli.read(out.resolve(FILES.get(0)), "time")).startsWith(15.5);
        assertThat(out.resolve(".broker")).doesNotExist();
    }
}
