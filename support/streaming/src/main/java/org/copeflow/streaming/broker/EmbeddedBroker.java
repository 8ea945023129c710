package org.copeflow.streaming.broker;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.common.utils.internals.Exit;
import org.apache.kafka.metadata.storage.Formatter;
import org.copeflow.errors.InputException;
import org.copeflow.streaming.StreamException;

/** A single-node Kafka broker (KRaft mode) inside this JVM, listening on loopback by default. */
public final class EmbeddedBroker implements AutoCloseable {
    private static final String HOST = "127.0.0.1";

    private final KafkaRaftServer server;
    private final String address;

    private EmbeddedBroker(KafkaRaftServer server, String address) {
        this.server = server;
        this.address = address;
    }

    /** Replaces Kafka's silent halt of the JVM on a write failure, so the process can report it and shut down. */
    public static void onFatalError(Consumer<StreamException> handler) {
        Exit.Procedure procedure = (status, message) -> {
            StreamException error = new StreamException(
                    "the Kafka broker has stopped, most likely because its disk is full. Finished output and checkpoints are intact; free some space, and run the same command to resume.");
            handler.accept(error);
            throw error;
        };
        Exit.setHaltProcedure(procedure);
        Exit.setExitProcedure(procedure);
    }

    /** Starts a broker on loopback, formatting the directory if it is new. Port 0 picks a free port. */
    public static EmbeddedBroker start(Path directory, int port) {
        return start(directory, HOST, port, Map.of());
    }

    /** The same on a given host, which is also the name advertised to clients, and with extra broker settings. */
    public static EmbeddedBroker start(Path directory, String host, int port, Map<String, String> settings) {
        int clientPort;
        int controllerPort;
        try (ServerSocket client = listen(host, port);
                ServerSocket controller = listen(HOST, 0)) {
            clientPort = client.getLocalPort();
            controllerPort = controller.getLocalPort();
        } catch (IOException | IllegalArgumentException e) {
            throw new InputException("cannot listen on " + host + ":" + port + "; choose a free port with --port.", e);
        }
        try {
            Files.createDirectories(directory);
            String data = withoutCommas(directory.toAbsolutePath()).toString();
            format(directory, data);
            String address = host + ":" + clientPort;
            var server = new KafkaRaftServer(config(data, address, controllerPort, settings), Time.SYSTEM);
            server.startup();
            return new EmbeddedBroker(server, address);
        } catch (Exception e) {
            throw new StreamException("the Kafka broker did not start in " + directory + ": " + e.getMessage(), e);
        }
    }

    private static ServerSocket listen(String host, int port) throws IOException {
        return new ServerSocket(port, 1, InetAddress.getAllByName(host)[0]);
    }

    /** Kafka splits log.dirs at commas, so a path that contains one is reached through a symbolic link. */
    private static Path withoutCommas(Path directory) throws IOException {
        if (!directory.toString().contains(",")) {
            return directory;
        }
        Path holder = Files.createTempDirectory("copeflow");
        holder.toFile().deleteOnExit();
        Path link = Files.createSymbolicLink(holder.resolve("broker"), directory);
        link.toFile().deleteOnExit();
        return link;
    }

    private static void format(Path directory, String data) throws Exception {
        if (!Files.exists(directory.resolve("meta.properties"))) {
            new Formatter()
                    .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, StandardCharsets.UTF_8))
                    .setNodeId(1)
                    .setClusterId(Uuid.randomUuid().toString())
                    .addDirectory(data)
                    .setMetadataLogDirectory(data)
                    .setControllerListenerName("CONTROLLER")
                    .run();
        }
    }

    private static KafkaConfig config(String data, String address, int controllerPort, Map<String, String> settings) {
        Map<String, Object> config = new HashMap<>();
        config.put("process.roles", "broker,controller");
        config.put("node.id", "1");
        config.put("log.dirs", data);
        config.put("listeners", "PLAINTEXT://" + address + ",CONTROLLER://" + HOST + ":" + controllerPort);
        config.put("controller.listener.names", "CONTROLLER");
        config.put("controller.quorum.voters", "1@" + HOST + ":" + controllerPort);
        config.put("auto.create.topics.enable", "false");
        config.put("offsets.topic.replication.factor", "1");
        config.put("offsets.topic.num.partitions", "1");
        config.put("transaction.state.log.replication.factor", "1");
        config.put("transaction.state.log.min.isr", "1");
        config.put("transaction.state.log.num.partitions", "1");
        config.put("group.initial.rebalance.delay.ms", "0");
        config.put("broker.heartbeat.interval.ms", "200");
        // The default buffer alone takes 128 MB of heap.
        config.put("log.cleaner.dedupe.buffer.size", "2097152");
        // Small segments and prompt deletion free the disk space of records that have been consumed.
        config.put("log.segment.bytes", Integer.toString(32 << 20));
        config.put("log.retention.check.interval.ms", "1000");
        config.put("log.initial.task.delay.ms", "1000");
        // This is also how long the deleting thread rests when it has no work, so at 0 it would spin.
        config.put("log.segment.delete.delay.ms", "200");
        config.putAll(settings);
        return new KafkaConfig(config, false);
    }

    public String bootstrapServers() {
        return address;
    }

    @Override
    public void close() {
        server.shutdown();
        server.awaitShutdown();
    }
}
