package org.copeflow.streaming.topics;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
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
import org.apache.kafka.common.KafkaFuture;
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

/** One run's topics on a Kafka cluster, and the clients that reach them. */
public final class RunTopics implements AutoCloseable {
    /** Each has one partition, which keeps its records in order, except MEMBERS, which has one for each member. */
    public enum Topic {
        FORCING,
        RESULTS,
        STATUS,
        MEMBERS;

        String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** No limit on what a topic holds, so that the stages may run at different times. */
    public static final long UNBOUNDED = Long.MAX_VALUE;

    private static final int TIMEOUT_MS = 30_000;

    /** Only the heartbeats of a long run need not be kept. */
    private static final Map<String, String> A_DAY = Map.of("retention.ms", "86400000", "segment.ms", "3600000");

    private static final Map<String, String> FOR_EVER = Map.of("retention.ms", "-1", "retention.bytes", "-1");

    private final Cluster cluster;
    private final String runId;
    private final long backlogBytes;
    private final Admin admin;

    public RunTopics(String bootstrapServers, String runId, long backlogBytes) {
        this(new Cluster(bootstrapServers, Map.of()), runId, backlogBytes);
    }

    /**
     * Connects, and creates the topics unless another stage has.
     *
     * @param backlogBytes writers wait while a topic holds more than this, and readers delete what they have read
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
                            : "Kafka's client refuses its settings (" + cluster.explain(e)
                                    + "); check --kafka-config and --bootstrap-servers.",
                    cluster.safe(e));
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
                .map(topic -> new NewTopic(partition(topic).topic(), Optional.of(partitions), Optional.empty())
                        .configs(topic == Topic.STATUS ? A_DAY : FOR_EVER))
                .toList();
        admin.createTopics(topics).values().values().forEach(created -> await(created, TopicExistsException.class));
    }

    public String runId() {
        return runId;
    }

    long backlogBytes() {
        return backlogBytes;
    }

    public TopicPartition partition(Topic topic) {
        return new TopicPartition("copeflow." + runId + "." + topic.label(), 0);
    }

    public KafkaProducer<String, byte[]> producer() {
        return new KafkaProducer<>(
                settings(
                        Map.of(
                                "compression.type",
                                "lz4",
                                "linger.ms",
                                50,
                                "batch.size",
                                256 << 10,
                                "buffer.memory",
                                16 << 20,
                                "max.block.ms",
                                TIMEOUT_MS,
                                "delivery.timeout.ms",
                                TIMEOUT_MS),
                        Map.of("acks", "all", "enable.idempotence", true)),
                new StringSerializer(),
                new ByteArraySerializer());
    }

    /** Starts at offset 0. Except among old heartbeats it never skips ahead: if those records are gone, polling fails. */
    KafkaConsumer<String, byte[]> consumer(Topic topic) {
        var consumer = consumer(Map.of("auto.offset.reset", topic == Topic.STATUS ? "earliest" : "none"));
        consumer.assign(List.of(partition(topic)));
        consumer.seek(partition(topic), 0);
        return consumer;
    }

    /** A member of the run's one consumer group. */
    public KafkaConsumer<String, byte[]> groupConsumer() {
        return consumer(Map.of(
                "group.id",
                "copeflow." + runId + ".process",
                "group.protocol",
                "classic",
                "partition.assignment.strategy",
                CooperativeStickyAssignor.class.getName()));
    }

    private KafkaConsumer<String, byte[]> consumer(Map<String, Object> own) {
        Map<String, Object> fixed = new HashMap<>(own);
        fixed.putAll(Map.of("allow.auto.create.topics", false, "enable.auto.commit", false));
        return new KafkaConsumer<>(
                settings(
                        Map.of(
                                "fetch.max.wait.ms", 100,
                                "max.partition.fetch.bytes", 4 << 20,
                                "default.api.timeout.ms", TIMEOUT_MS,
                                "session.timeout.ms", 6000,
                                "heartbeat.interval.ms", 500),
                        fixed),
                new StringDeserializer(),
                new ByteArrayDeserializer());
    }

    /** The user's settings win over the defaults, but not over those that the results depend on. */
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
        return offset(topic, OffsetSpec.earliest());
    }

    public long endOffset(Topic topic) {
        return offset(topic, OffsetSpec.latest());
    }

    /** For a meter, which must not wait for a broker that is away: NaN then. */
    double endOffsetSoon(Topic topic) {
        try {
            return (double) await(admin.listOffsets(
                                    Map.of(partition(topic), OffsetSpec.latest()),
                                    new ListOffsetsOptions().timeoutMs(1000))
                            .partitionResult(partition(topic)))
                    .offset();
        } catch (StreamException e) {
            return Double.NaN;
        }
    }

    private long offset(Topic topic, OffsetSpec which) {
        return await(admin.listOffsets(Map.of(partition(topic), which)).partitionResult(partition(topic)))
                .offset();
    }

    void deleteBefore(Topic topic, long offset) {
        await(admin.deleteRecords(Map.of(partition(topic), RecordsToDelete.beforeOffset(offset)))
                .all());
    }

    public void deleteTopics() {
        admin.deleteTopics(Stream.of(Topic.values())
                        .map(topic -> partition(topic).topic())
                        .toList())
                .topicNameValues()
                .values()
                .forEach(deleted -> await(deleted, UnknownTopicOrPartitionException.class));
    }

    private void await(KafkaFuture<Void> answer, Class<? extends Exception> harmless) {
        Throwable error = await(answer.toCompletionStage()
                        .handle((done, thrown) -> Optional.ofNullable(thrown))
                        .toCompletableFuture())
                .map(thrown -> thrown instanceof CompletionException ? thrown.getCause() : thrown)
                .orElse(null);
        if (error != null && !harmless.isInstance(error)) {
            throw failure(error);
        }
    }

    public <T> T await(Future<T> answer) {
        try {
            return answer.get();
        } catch (ExecutionException e) {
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
                        : "Kafka at " + cluster.bootstrapServers + " failed: " + cluster.explain(cause),
                cluster.safe(cause));
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
