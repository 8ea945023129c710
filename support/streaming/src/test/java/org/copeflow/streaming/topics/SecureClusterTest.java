package org.copeflow.streaming.topics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.copeflow.schemas.wire.ForcingEnd;
import org.copeflow.streaming.broker.EmbeddedBroker;
import org.copeflow.streaming.coordination.MemberGroup;
import org.copeflow.streaming.topics.RunTopics.Topic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;

/** Tests the clients against an embedded broker that requires TLS and SASL. */
class SecureClusterTest {
    private static final String LOGIN = "org.apache.kafka.common.security.plain.PlainLoginModule required ";

    @TempDir
    Path directory;

    @Test
    void theUsersSettingsReachEveryClientAndTheirSecretsReachNoMessage() throws Exception {
        String store = directory.resolve("store.p12").toString();
        Process keytool = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "keytool")
                                .toString(),
                        "-genkeypair",
                        "-keyalg",
                        "EC",
                        "-dname",
                        "CN=broker",
                        "-ext",
                        "san=ip:127.0.0.1",
                        "-keystore",
                        store,
                        "-storepass",
                        "store-secret")
                .start();
        assertThat(keytool.waitFor()).isZero();
        Map<String, String> trust = Map.of("ssl.truststore.location", store, "ssl.truststore.password", "store-secret");
        Map<String, String> server = new HashMap<>(trust);
        server.putAll(Map.of(
                "listener.security.protocol.map", "PLAINTEXT:SASL_SSL,CONTROLLER:PLAINTEXT",
                "inter.broker.listener.name", "PLAINTEXT",
                "sasl.enabled.mechanisms", "PLAIN",
                "sasl.mechanism.inter.broker.protocol", "PLAIN",
                "listener.name.plaintext.plain.sasl.jaas.config",
                        LOGIN + "username=ocean password=hunter2 user_ocean=hunter2;",
                "ssl.keystore.location", store,
                "ssl.keystore.password", "store-secret"));
        try (EmbeddedBroker broker = EmbeddedBroker.start(directory.resolve("broker"), "127.0.0.1", 0, server)) {
            Function<String, RunTopics> connect = login -> {
                Map<String, String> client = new HashMap<>(trust);
                client.putAll(Map.of(
                        "security.protocol", "SASL_SSL", "sasl.mechanism", "PLAIN", "sasl.jaas.config", LOGIN + login));
                return new RunTopics(new Cluster(broker.bootstrapServers(), client), "secure", Backlog.unbounded());
            };
            try (RunTopics topics = connect.apply("username=ocean password=hunter2;");
                    MemberGroup group = new MemberGroup(topics, 1, assigned -> {})) {
                MeterRegistry meters = new SimpleMeterRegistry();
                ForcingEnd message = new ForcingEnd(List.of());
                MessageWriter.write(topics, Topic.FORCING, meters, 0, Flux.just(message), (stored, generated) -> {})
                        .block();
                assertThat(MessageReader.read(topics, Topic.FORCING, null, meters, () -> {})
                                .blockFirst())
                        .isEqualTo(message);
                group.finish(0);
            }
            for (String wrong : List.of("username=ocean password=hunter3;", "username=ocean password=my hunter3;")) {
                assertThatThrownBy(() -> connect.apply(wrong))
                        .hasMessageContaining("Kafka")
                        .satisfies(error -> {
                            StringWriter trace = new StringWriter();
                            error.printStackTrace(new PrintWriter(trace));
                            assertThat(trace.toString()).doesNotContain("hunter3");
                        });
            }
        }
    }
}
