package org.copeflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.copeflow.streaming.broker.EmbeddedBroker;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The stages on clusters such as a centre has: with several brokers, with ACLs, and with other runs' topics. */
@Tag("long")
class ClusterTest {
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required ";
    private static final Path STATION = Cli.ROOT.resolve("examples/station.toml");

    @TempDir
    Path scratch;

    private final List<Cli.Job> nodes = new ArrayList<>();

    @AfterEach
    void stopBrokers() {
        nodes.forEach(Cli.Job::close);
    }

    private CompletableFuture<Cli.Result> inBackground(Object... args) {
        return CompletableFuture.supplyAsync(() -> Cli.run(scratch, args), task -> new Thread(task).start());
    }

    /** Starts produce, process and sink, in that order. */
    private List<CompletableFuture<Cli.Result>> stages(List<Object> run, Path out) {
        return List.of(
                inBackground("produce", run), inBackground("process", run), inBackground("sink", run, "--out", out));
    }

    /** Awaits the stages' success, and returns what the last one said. */
    private static String finish(List<CompletableFuture<Cli.Result>> stages) {
        List<Cli.Result> results = stages.stream().map(CompletableFuture::join).toList();
        assertThat(results)
                .allSatisfy(
                        result -> assertThat(result.status()).as(result.err()).isZero());
        return results.get(results.size() - 1).err();
    }

    private String startThreeBrokers() throws IOException, InterruptedException {
        List<Integer> ports = Cli.freePorts(2 * KafkaNode.COUNT);
        for (int id = 0; id < KafkaNode.COUNT; id++) {
            nodes.add(Cli.java(scratch, List.of("-Xmx400m"), KafkaNode.class, id, scratch.resolve("node" + id), ports));
        }
        for (Cli.Job node : nodes) {
            node.awaitText("is ready");
        }
        return ports.stream()
                .limit(KafkaNode.COUNT)
                .map(port -> "127.0.0.1:" + port)
                .collect(Collectors.joining(","));
    }

    @Test
    void killingTheBrokerThatLeadsTheResultsChangesNothing() throws Exception {
        String servers = startThreeBrokers();
        List<Object> config = Cli.smallDemo("domain.lon=[-20,10]", "time.years=30", "species=finmarchicus");
        Path result = scratch.resolve("cluster/finmarchicus.nc");
        var stages = stages(List.of(config, "--bootstrap-servers", servers, "--run-id", "three"), result.getParent());
        while (!Files.exists(result) || Files.size(result) < 200_000) {
            assertThat(stages.get(2)).isNotDone();
            Thread.sleep(20);
        }
        try (Admin admin = Admin.create(Map.<String, Object>of("bootstrap.servers", servers))) {
            String topic = "copeflow.three.results";
            TopicPartitionInfo partition = admin.describeTopics(List.of(topic))
                    .allTopicNames()
                    .get()
                    .get(topic)
                    .partitions()
                    .get(0);
            assertThat(partition.replicas()).hasSize(3);
            nodes.get(partition.leader().id()).close();
        }
        long sizeAtKill = Files.size(result);
        finish(stages);
        assertThat(sizeAtKill).as("the kill came mid-run").isLessThan(Files.size(result) / 2);
        Cli.succeed(scratch, "run", config, "--out", scratch.resolve("alone"));
        assertThat(result).hasSameBinaryContentAs(scratch.resolve("alone/finmarchicus.nc"));
    }

    private EmbeddedBroker brokerWithAcls() {
        return EmbeddedBroker.start(
                scratch.resolve("broker"),
                "127.0.0.1",
                0,
                Map.of(
                        "listener.security.protocol.map", "PLAINTEXT:SASL_PLAINTEXT,CONTROLLER:PLAINTEXT",
                        "inter.broker.listener.name", "PLAINTEXT",
                        "sasl.enabled.mechanisms", "PLAIN",
                        "sasl.mechanism.inter.broker.protocol", "PLAIN",
                        "listener.name.plaintext.plain.sasl.jaas.config",
                                LOGIN + "username=admin password=secret user_admin=secret user_ocean=secret;",
                        "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                        // The controller's own listener has no login.
                        "super.users", "User:admin;User:ANONYMOUS"));
    }

    private static Map<String, Object> login(EmbeddedBroker broker, String user) {
        return new HashMap<>(Map.of(
                "bootstrap.servers",
                broker.bootstrapServers(),
                "security.protocol",
                "SASL_PLAINTEXT",
                "sasl.mechanism",
                "PLAIN",
                "sasl.jaas.config",
                LOGIN + "username=" + user + " password=secret;"));
    }

    private static void allow(Admin admin, ResourceType type, AclOperation... operations) throws Exception {
        List<AclBinding> acls = Stream.of(operations)
                .map(operation -> new AclBinding(
                        new ResourcePattern(type, "copeflow.", PatternType.PREFIXED),
                        new AccessControlEntry("User:ocean", "*", operation, AclPermissionType.ALLOW)))
                .toList();
        admin.createAcls(acls).all().get();
        while (!admin.describeAcls(AclBindingFilter.ANY).values().get().containsAll(acls)) {
            Thread.sleep(50);
        }
    }

    @Test
    void theDocumentedAclsSufficeAndThoseToCreateAndDeleteAreOptional() throws Exception {
        try (EmbeddedBroker broker = brokerWithAcls();
                Admin admin = Admin.create(login(broker, "admin"))) {
            Map<String, Object> client = login(broker, "ocean");
            client.put("request.timeout.ms", 60_000);
            Path settings = Files.write(
                    scratch.resolve("client.properties"),
                    client.entrySet().stream()
                            .map(each -> each.getKey() + "=" + each.getValue())
                            .toList());
            List<Object> cluster =
                    List.of("--bootstrap-servers", broker.bootstrapServers(), "--kafka-config", settings);
            List<Object> run = List.of(STATION, cluster, "--run-id", "made");
            assertThat(Cli.run(scratch, "produce", run).err()).contains("denies this user access", "ACLs");

            allow(admin, ResourceType.TOPIC, AclOperation.READ, AclOperation.WRITE, AclOperation.DESCRIBE);
            allow(admin, ResourceType.GROUP, AclOperation.READ);
            admin.createTopics(Stream.of("forcing", "results", "status", "members")
                            .map(topic -> new NewTopic("copeflow.made." + topic, 1, (short) 1))
                            .toList())
                    .all()
                    .get();
            while (admin.listTopics().names().get().size() < 4) {
                Thread.sleep(50);
            }
            assertThat(finish(stages(List.of(run, "--backlog", 0.001), scratch.resolve("made"))))
                    .containsOnlyOnce("copeflow.made.results grows until the run ends")
                    .contains("Warning: the output is complete, but the topics of run made are still there");

            allow(admin, ResourceType.TOPIC, AclOperation.CREATE, AclOperation.DELETE);
            assertThat(finish(stages(List.of(STATION, cluster), scratch.resolve("own"))))
                    .doesNotContain("Warning");
            assertThat(scratch.resolve("made/finmarchicus.nc"))
                    .hasSameBinaryContentAs(scratch.resolve("own/finmarchicus.nc"));
        }
    }

    @Test
    void anAbandonedRunIsListedAndRemovedButALiveOneIsKept() throws Exception {
        try (EmbeddedBroker broker = EmbeddedBroker.start(scratch.resolve("broker"), 0);
                Admin admin = Admin.create(Map.<String, Object>of("bootstrap.servers", broker.bootstrapServers()))) {
            List<Object> cluster = List.of("--bootstrap-servers", broker.bootstrapServers());
            admin.createTopics(List.of(
                            new NewTopic("copeflow.old.notes", 1, (short) 1),
                            new NewTopic("copeflow.old.members", 2, (short) 1)))
                    .all()
                    .get();
            Cli.succeed(scratch, "produce", STATION, cluster, "--run-id", "old");
            assertThat(Cli.run(scratch, "process", STATION, cluster, "--run-id", "old")
                            .err())
                    .contains("a partition for each member, which is 1, but has 2");
            List<Object> live = List.of(STATION, cluster, "--run-id", "live");
            var sink = inBackground("sink", live, "--out", scratch.resolve("live"));
            while (!Cli.succeed(scratch, "topics", cluster).out().matches("(?s).*live +[1-9].*")) {
                assertThat(sink).isNotDone();
                Thread.sleep(100);
            }
            assertThat(Cli.succeed(scratch, "topics", cluster).out()).containsPattern("old +[1-9]\\d* +20\\d\\d-");

            assertThat(Cli.run(scratch, "topics", cluster, "--remove=old", "--remove=olf")
                            .err())
                    .contains("no topics of a run 'olf'");
            assertThat(Cli.run(scratch, "topics", cluster, "--remove=old", "--remove=live")
                            .err())
                    .contains("run live is still going");
            Cli.succeed(scratch, "topics", cluster, "--remove=old");
            finish(List.of(inBackground("produce", live), inBackground("process", live), sink));
            while (admin.listTopics().names().get().stream().anyMatch(name -> name.contains("live"))) {
                Thread.sleep(50);
            }
            assertThat(admin.listTopics().names().get()).containsExactly("copeflow.old.notes");
        }
    }
}
