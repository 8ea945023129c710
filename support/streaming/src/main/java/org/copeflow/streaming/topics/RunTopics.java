package org.copeflow.streaming.topics;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.copeflow.errors.InputException;
import org.copeflow.streaming.StreamException;

/** Creates and administers one run's Kafka topics, and builds the producers and consumers for them. */
public final class RunTopics implements AutoCloseable {
    /** A run's topics. Each has one partition, to keep its order, except MEMBERS, which has one per member. */
    public enum Topic {
        FORCING,
        RESULTS,
        STATUS,
        MEMBERS;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** A backlog limit that disables back-pressure and deletion, so that the stages may run at different times. */
    public static final long UNBOUNDED = Long.MAX_VALUE;

    private static final int TIMEOUT_MS = 30_000;

    /** Retention for the status topic, since old heartbeats are not needed. The other topics never expire. */
    private static final Map<String, String> KEEP_ONE_DAY = Map.of("retention.ms", "86400000", "segment.ms", "3600000");

    private static final Map<String, String> KEEP_FOREVER = Map.of("retention.ms", "-1", "retention.bytes", "-1");

    private final Cluster cluster;
    private final String runId;
    private final long backlogBytes;
    private final Admin admin;

    /**
     * Connects, and creates the topics unless another stage already has.
     *
     * @param backlogBytes writers block while a topic holds more than this, and readers delete what they have consumed
     */
    public RunTopics(Cluster cluster, String runId, long backlogBytes) {
        if (!runId.matches("[A-Za-z0-9_-]{1,100}")) {
            throw new InputException("--run-id '" + runId + "' must be up to 100 letters, digits, '-' or '_'.");
        }
        this.cluster = cluster;
        this.runId = runId;
        this.backlogBytes = backlogBytes;
        try {
            admin = Admin.create(settings(Map.of("default.api.timeout.ms", TIMEOUT_MS), Map.of()));
        } catch (KafkaException e) {
            throw new InputException(
                    cluster.settings.isEmpty()
                            ? "--bootstrap-servers '" + cluster.bootstrapServers
                                    + "' names no usable broker; give HOST:PORT."
                            : "Kafka's client refuses its settings (" + cluster.redactedMessage(e)
                                    + "); check --kafka-config and --bootstrap-servers.",
                    cluster.redacted(e));
        }
        try {
            create(1, Topic.FORCING, Topic.RESULTS, Topic.STATUS);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    public void create(int partitions, Topic... wanted) {
        List<NewTopic> topics = Stream.of(wanted)
                .map(topic -> new NewTopic(name(topic), Optional.of(partitions), Optional.empty())
                        .configs(topic == Topic.STATUS ? KEEP_ONE_DAY : KEEP_FOREVER))
                .toList();
        for (Future<Void> created : admin.createTopics(topics).values().values()) {
            await(created, TopicExistsException.class::isInstance);
        }
    }

    public String runId() {
        return runId;
    }

    long backlogBytes() {
        return backlogBytes;
    }

    public String name(Topic topic) {
        return "copeflow." + runId + "." + topic.label();
    }

    TopicPartition partition(Topic topic) {
        return new TopicPartition(name(topic), 0);
    }

    public KafkaProducer<String, byte[]> producer() {
        Map<String, Object> defaults = Map.ofEntries(
                Map.entry("compression.type", "lz4"),
                Map.entry("linger.ms", 50),
                Map.entry("batch.size", 256 << 10),
                Map.entry("buffer.memory", 16 << 20),
                Map.entry("max.block.ms", TIMEOUT_MS),
                Map.entry("delivery.timeout.ms", TIMEOUT_MS));
        Map<String, Object> fixed = Map.of("acks", "all", "enable.idempotence", true);
        return new KafkaProducer<>(settings(defaults, fixed), new StringSerializer(), new ByteArraySerializer());
    }

    /** A consumer from offset 0. Polling fails rather than skip deleted records, except on the status topic. */
    KafkaConsumer<String, byte[]> consumer(Topic topic) {
        var consumer = consumer(Map.of("auto.offset.reset", topic == Topic.STATUS ? "earliest" : "none"));
        consumer.assign(List.of(partition(topic)));
        consumer.seek(partition(topic), 0);
        return consumer;
    }

    /** A consumer in the run's consumer group, which distributes members among workers. */
    public KafkaConsumer<String, byte[]> groupConsumer() {
        return consumer(Map.ofEntries(
                Map.entry("group.id", "copeflow." + runId + ".process"),
                Map.entry("group.protocol", "classic"),
                Map.entry("partition.assignment.strategy", CooperativeStickyAssignor.class.getName())));
    }

    private KafkaConsumer<String, byte[]> consumer(Map<String, Object> overrides) {
        Map<String, Object> fixed = new HashMap<>(overrides);
        fixed.putAll(Map.of("allow.auto.create.topics", false, "enable.auto.commit", false));
        Map<String, Object> defaults = Map.of(
                "fetch.max.wait.ms", 100,
                "max.partition.fetch.bytes", 4 << 20,
                "default.api.timeout.ms", TIMEOUT_MS,
                "session.timeout.ms", 6000,
                "heartbeat.interval.ms", 500);
        return new KafkaConsumer<>(settings(defaults, fixed), new StringDeserializer(), new ByteArrayDeserializer());
    }

    /** Merges client settings. The user's override the defaults, but not the fixed ones that correctness needs. */
    private Map<String, Object> settings(Map<String, Object> defaults, Map<String, Object> fixed) {
        Map<String, Object> settings = new HashMap<>(defaults);
        settings.put("request.timeout.ms", TIMEOUT_MS / 2);
        settings.put("enable.metrics.push", false);
        settings.putAll(cluster.settings);
        settings.remove("group.id");
        settings.putAll(fixed);
        settings.put("bootstrap.servers", cluster.bootstrapServers);
        return settings;
    }

    long firstOffset(Topic topic) {
        return offset(topic, OffsetSpec.earliest(), new ListOffsetsOptions());
    }

    public long endOffset(Topic topic) {
        return offset(topic, OffsetSpec.latest(), new ListOffsetsOptions());
    }

    /** The end offset for a gauge, which must not block: NaN if the broker does not answer within a second. */
    double endOffsetOrNaN(Topic topic) {
        try {
            return (double) offset(topic, OffsetSpec.latest(), new ListOffsetsOptions().timeoutMs(1000));
        } catch (StreamException e) {
            return Double.NaN;
        }
    }

    private long offset(Topic topic, OffsetSpec which, ListOffsetsOptions options) {
        var result = admin.listOffsets(Map.of(partition(topic), which), options).partitionResult(partition(topic));
        return await(result, error -> false).orElseThrow().offset();
    }

    void deleteBefore(Topic topic, long offset) {
        var records = Map.of(partition(topic), RecordsToDelete.beforeOffset(offset));
        await(admin.deleteRecords(records).all());
    }

    public void deleteTopics() {
        List<String> names = Stream.of(Topic.values()).map(this::name).toList();
        for (Future<Void> deleted : admin.deleteTopics(names).topicNameValues().values()) {
            await(deleted, UnknownTopicOrPartitionException.class::isInstance);
        }
    }

    public void await(Future<?> request) {
        await(request, error -> false);
    }

    private <T> Optional<T> await(Future<T> request, Predicate<Throwable> harmless) {
        try {
            return Optional.ofNullable(request.get());
        } catch (ExecutionException e) {
            if (harmless.test(e.getCause())) {
                return Optional.empty();
            }
            throw failure(Objects.requireNonNullElse(e.getCause(), e));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw failure(e);
        }
    }

    public StreamException failure(Throwable cause) {
        return new StreamException(
                cause instanceof TimeoutException
                        ? "Kafka at " + cluster.bootstrapServers + " has not answered for " + TIMEOUT_MS / 1000
                                + " s; check that the broker is running and has disk space."
                        : "Kafka at " + cluster.bootstrapServers + " failed: " + cluster.redactedMessage(cause),
                cluster.redacted(cause));
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
