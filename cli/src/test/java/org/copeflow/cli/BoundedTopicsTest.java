package org.copeflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.copeflow.schemas.wire.ResultResume;
import org.copeflow.sink.files.StoredOutput;
import org.copeflow.streaming.broker.EmbeddedBroker;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A long watched run on a cluster, whose topics lose their oldest records as it goes. */
@Tag("long")
class BoundedTopicsTest {
    private static final int DAYS = 600;

    @TempDir
    Path scratch;

    private final List<Cli.Job> jobs = new ArrayList<>();
    private EmbeddedBroker broker;
    private StationFiles ocean;
    private Path configuration;
    private Path out;

    @BeforeEach
    void start() throws IOException {
        broker = EmbeddedBroker.start(scratch.resolve("broker"), 0);
        ocean = new StationFiles(scratch);
        configuration = ocean.configuration(DAYS);
        Files.writeString(configuration, Files.readString(configuration).replace("\"day\"", "\"month\""));
        out = scratch.resolve("out");
    }

    @AfterEach
    void stop() {
        jobs.forEach(Cli.Job::close);
        broker.close();
    }

    private List<Object> words(String stage, Object... more) {
        return List.of(
                stage,
                configuration,
                "--bootstrap-servers",
                broker.bootstrapServers(),
                "--run-id",
                "long",
                "--backlog",
                0.002,
                "--out",
                out,
                List.of(more));
    }

    private Cli.Job stage(String stage, Object... more) throws IOException {
        jobs.add(Cli.start(scratch, words(stage, more)));
        return jobs.get(jobs.size() - 1);
    }

    private void write(int first, int end) throws IOException {
        for (int day = first; day < end; day += 20) {
            ocean.write(day, day + 20, 6 + day % 7);
        }
    }

    private static double deletedShare(Admin admin, String topic) throws Exception {
        TopicPartition partition = new TopicPartition("copeflow.long." + topic, 0);
        long first = admin.listOffsets(Map.of(partition, OffsetSpec.earliest()))
                .partitionResult(partition)
                .get()
                .offset();
        long end = admin.listOffsets(Map.of(partition, OffsetSpec.latest()))
                .partitionResult(partition)
                .get()
                .offset();
        return first / Math.max(1.0, (double) end);
    }

    @Test
    void oldRecordsAreDeletedAndEveryStageGoesOnWithoutThemAndWithoutTheOldFiles() throws Exception {
        stage("sink");
        stage("process", "--checkpoint-every", 0).awaitText("Members here");
        write(0, 40);
        stage("produce", "--watch", "--settle", 0.1).awaitText("Metrics at");
        int written = 40;
        try (Admin admin = Admin.create(Map.<String, Object>of("bootstrap.servers", broker.bootstrapServers()))) {
            for (; deletedShare(admin, "forcing") < 0.4 || deletedShare(admin, "results") < 0.4; written += 20) {
                assertThat(written)
                        .as("both topics are trimmed before the run ends")
                        .isLessThan(DAYS - 20);
                write(written, written + 20);
                Thread.sleep(700);
            }
        }
        jobs.forEach(Cli.Job::close);

        ocean.write(0, 20, 15);
        assertThat(Cli.run(scratch, words("produce", "--watch", "--settle", 0.1))
                        .err())
                .contains("temperature changed on 2001-01-01");
        Files.delete(ocean.file(0));
        write(written, DAYS);
        // As a sink leaves it that was killed just after starting again: no checkpoint counts until it has caught up.
        StoredOutput.markSynced(out, new ResultResume("finmarchicus", 0, Map.of()));
        Cli.Job producer = stage("produce", "--watch", "--settle", 0.1);
        producer.awaitText("finmarchicus at");
        Cli.Job worker = stage("process");
        worker.awaitText("Waiting for the sink");
        for (Cli.Job job : List.of(stage("sink"), worker, producer)) {
            Cli.Result result = job.await();
            assertThat(result.status()).as(result.err()).isZero();
        }

        write(0, 20);
        Cli.succeed(scratch, "run", configuration, "--out", scratch.resolve("whole"));
        Path result = out.resolve("finmarchicus.nc");
        assertThat(Cli.read(result, "abundance"))
                .isEqualTo(Cli.read(scratch.resolve("whole/finmarchicus.nc"), "abundance"));
        assertThat(Cli.attribute(result, "forcing_described")).startsWith("from 200");
        assertThat(out.resolve(".bookmarks")).doesNotExist();
    }
}
