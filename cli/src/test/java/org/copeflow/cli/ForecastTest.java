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
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.copeflow.streaming.broker.EmbeddedBroker;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** --revise while watching, and as separate stages. */
@Tag("long")
class ForecastTest {
    @TempDir
    Path scratch;

    private StationFiles ocean;
    private Path configuration;
    private Path out;

    @BeforeEach
    void writeTwentyDays() throws IOException {
        ocean = new StationFiles(scratch);
        configuration = ocean.configuration(30);
        out = scratch.resolve("out");
        ocean.write(0, 10, 8);
        ocean.write(10, 20, 8);
    }

    private void assertEqualsOneRun() {
        Cli.succeed(scratch, "run", configuration, "--out", scratch.resolve("whole"));
        assertThat(Cli.read(out.resolve("finmarchicus.nc"), "abundance"))
                .isEqualTo(Cli.read(scratch.resolve("whole/finmarchicus.nc"), "abundance"));
    }

    private static String get(String url) throws IOException, InterruptedException {
        return HttpClient.newHttpClient()
                .send(HttpRequest.newBuilder(URI.create(url)).build(), HttpResponse.BodyHandlers.ofString())
                .body();
    }

    @Test
    void aWatchedForecastIsRevisedAtEachChangeAndItsReportAndMetersFollow() throws Exception {
        try (Cli.Job run =
                Cli.start(scratch, "run", configuration, "--out", out, "--watch", "--revise", "--settle", 0.3)) {
            String server = run.awaitText("http://[0-9.:]+");
            run.awaitText("Waiting: for new or changed files");
            String first = get(server + "/report.html");
            assertThat(first).contains("finmarchicus");

            ocean.write(10, 25, 11);
            run.awaitText("(?s)Revision 1: temperature changed on 2001-01-11.*Finished");
            assertThat(get(server + "/")).isNotEqualTo(first).isEqualTo(Files.readString(out.resolve("report.html")));
            assertThat(get(server + "/metrics")).contains("copeflow_days_stepped{member=\"finmarchicus\"} 25.0");
            assertThat(get(server + "/finmarchicus.nc")).startsWith("There are /metrics");

            ocean.write(25, 30, 9);
            Cli.Result result = run.await();
            assertThat(result.status()).as(result.err()).isZero();
        }
        assertEqualsOneRun();
    }

    @Test
    void withoutReviseAWatchedRunNamesTheRewrittenFileAndThenCanBeRevised() throws Exception {
        try (Cli.Job run = Cli.start(scratch, "run", configuration, "--out", out, "--watch", "--settle", 0.3)) {
            run.awaitText("Metrics at");
            while (!Files.exists(out.resolve("report.html")) && run.process().isAlive()) {
                Thread.sleep(100);
            }
            ocean.write(0, 10, 11);
            Cli.Result result = run.await();
            assertThat(result.status()).isEqualTo(2);
            assertThat(result.err())
                    .contains("sst_1000.nc: temperature of 2001-01-01 has changed since it was stepped");
        }
        ocean.write(20, 30, 8);
        Cli.succeed(scratch, "run", configuration, "--out", out, "--revise");
        assertEqualsOneRun();
    }

    @Test
    void separateStagesFollowEveryCycleOfAWatchedForecastThoughTheyAreKilledBetweenTwo() throws Exception {
        try (EmbeddedBroker broker = EmbeddedBroker.start(scratch.resolve("broker"), 0)) {
            List<Object> shared = List.of(
                    configuration,
                    "--revise",
                    "--out",
                    out,
                    "--bootstrap-servers",
                    broker.bootstrapServers(),
                    "--run-id",
                    "daily");
            List<Object> produce = List.of("produce", shared, "--watch", "--settle", 0.3);
            try (Cli.Job sink = Cli.start(scratch, "sink", shared);
                    Cli.Job worker = Cli.start(scratch, "process", shared);
                    Cli.Job producer = Cli.start(scratch, produce)) {
                String server = sink.awaitText("http://[0-9.:]+");
                sink.awaitText("Run daily-1");
                ocean.write(10, 25, 11);
                producer.awaitText("Revision 1: temperature changed on 2001-01-11");
                worker.awaitText("Resuming finmarchicus after 10 days");
                sink.awaitText("Run daily-2");
                assertThat(get(server + "/metrics")).contains("copeflow_days_stepped{member=\"finmarchicus\"} 25.0");
                producer.awaitText("Run daily-2");
            }
            ocean.write(10, 30, 9);
            try (Cli.Job sink = Cli.start(scratch, "sink", shared);
                    Cli.Job worker = Cli.start(scratch, "process", shared);
                    Cli.Job producer = Cli.start(scratch, produce)) {
                for (Cli.Job job : List.of(sink, worker, producer)) {
                    Cli.Result result = job.await();
                    assertThat(result.status()).as(result.err()).isZero();
                }
            }
            assertThat(Cli.succeed(scratch, "topics", "--bootstrap-servers", broker.bootstrapServers())
                            .out())
                    .doesNotContain("daily");
        }
        assertThat(Cli.read(out.resolve("finmarchicus.nc"), "forcing_revision"))
                .startsWith(0)
                .endsWith(2);
        assertEqualsOneRun();
    }

    private String cycle(String servers) {
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            return Stream.of("produce", "process", "sink")
                    .map(stage -> CompletableFuture.supplyAsync(
                            () -> Cli.succeed(
                                            scratch,
                                            stage,
                                            configuration,
                                            "--revise",
                                            "--out",
                                            out,
                                            "--bootstrap-servers",
                                            servers)
                                    .err(),
                            threads))
                    .toList()
                    .stream()
                    .map(CompletableFuture::join)
                    .collect(Collectors.joining());
        } finally {
            threads.shutdownNow();
        }
    }

    @Test
    void aProducerThatIsStartedAgainAcceptsItsOwnOpenInterval() {
        try (EmbeddedBroker broker = EmbeddedBroker.start(scratch.resolve("broker"), 0)) {
            List<Object> produce = List.of(
                    "produce",
                    Cli.smallDemo("time.spin_up_years=0", "time.years=1", "output.checkpoint_days=3"),
                    "--bootstrap-servers",
                    broker.bootstrapServers(),
                    "--revise",
                    "--out",
                    out);
            Cli.succeed(scratch, produce);
            assertThat(Cli.succeed(scratch, produce).err()).contains("is completed first");
        }
    }

    @Test
    void aWorkerRefusesAnOpenIntervalThatTheProducerCouldNotRead() throws IOException {
        Path first = scratch.resolve("first");
        Cli.succeed(
                scratch,
                "run",
                Cli.smallDemo("time.spin_up_years=0", "output.checkpoint_days=3"),
                "--out",
                scratch.resolve("hidden"));
        try (EmbeddedBroker broker = EmbeddedBroker.start(scratch.resolve("broker"), 0)) {
            List<Object> next = List.of(
                    Cli.smallDemo("time.spin_up_years=0", "time.start=2001-12-30", "start_from=" + first),
                    "--bootstrap-servers",
                    broker.bootstrapServers());
            Cli.succeed(scratch, "produce", next);
            Files.move(scratch.resolve("hidden"), first);
            Cli.Result result = Cli.run(scratch, "process", next);
            assertThat(result.status()).isEqualTo(2);
            assertThat(result.err()).contains("the producer could not read its currents");
        }
    }

    @Test
    void separateStagesReviseFromTheSharedCheckpointsAndLeaveNoTopics() throws Exception {
        try (EmbeddedBroker broker = EmbeddedBroker.start(scratch.resolve("broker"), 0)) {
            String servers = broker.bootstrapServers();
            cycle(servers);
            ocean.write(10, 30, 11);
            Files.delete(ocean.file(0));
            assertThat(Cli.succeed(scratch, "check", configuration, "--revise").out())
                    .contains("from 2001-01-11");
            assertThat(cycle(servers))
                    .contains("Revision 1: temperature changed on 2001-01-11", "Resuming finmarchicus after 10 days");
            assertThat(cycle(servers)).doesNotContain("Revision");
            assertThat(Cli.succeed(scratch, "topics", "--bootstrap-servers", servers)
                            .out()
                            .lines()
                            .skip(1))
                    .isEmpty();
        }
        ocean.write(0, 10, 8);
        assertEqualsOneRun();
    }
}
