package org.copeflow.cli;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;

/** One of three loopback brokers, as a process that a test can kill. Topics default to one replica, as in any new cluster. */
final class KafkaNode {
    static final int COUNT = 3;

    private KafkaNode() {}

    /** Takes its number from 0, its directory, each node's port for clients, and each node's port for controllers. */
    public static void main(String[] args) throws Exception {
        int id = Integer.parseInt(args[0]);
        List<String> addresses = List.of(args).subList(2, args.length).stream()
                .map(port -> "127.0.0.1:" + port)
                .toList();
        new Formatter()
                .setPrintStream(System.out)
                .setNodeId(id)
                .setClusterId("copeflowThreeBrokers0A")
                .addDirectory(args[1])
                .setMetadataLogDirectory(args[1])
                .setControllerListenerName("CONTROLLER")
                .run();
        Map<String, String> settings = new HashMap<>();
        settings.put("process.roles", "broker,controller");
        settings.put("node.id", args[0]);
        settings.put("log.dirs", args[1]);
        settings.put("listeners", "PLAINTEXT://" + addresses.get(id) + ",CONTROLLER://" + addresses.get(COUNT + id));
        settings.put("controller.listener.names", "CONTROLLER");
        settings.put(
                "controller.quorum.voters",
                IntStream.range(0, COUNT)
                        .mapToObj(node -> node + "@" + addresses.get(COUNT + node))
                        .collect(Collectors.joining(",")));
        settings.put("offsets.topic.num.partitions", "1");
        settings.put("group.initial.rebalance.delay.ms", "0");
        settings.put("log.cleaner.dedupe.buffer.size", "2097152");
        KafkaRaftServer server = new KafkaRaftServer(new KafkaConfig(settings, false), Time.SYSTEM);
        server.startup();
        System.out.println("The broker is ready");
        server.awaitShutdown();
    }
}
