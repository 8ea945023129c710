package org.copeflow.streaming.topics;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.copeflow.errors.InputException;
import org.copeflow.streaming.StreamException;

/** Creates and administers one run's Kafka topics, and gives the producers and consumers for them. */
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

    private static final String PREFIX = "copeflow.";
    private static final String RUN_ID = "[A-Za-z0-9_-]{1,100}";
    private static final Pattern NAME = Pattern.compile(Pattern.quote(PREFIX) + "(" + RUN_ID + ")\\.("
            + Stream.of(Topic.values()).map(Topic::label).collect(Collectors.joining("|")) + ")");

    private static final int MOST_REPLICAS = 3;

    /** Retention for the status topic, since old heartbeats are not needed. The other topics never expire. */
    private static final Map<String, String> KEEP_ONE_DAY = Map.of("retention.ms", "86400000", "segment.ms", "3600000");

    private static final Map<String, String> KEEP_FOREVER = Map.of("retention.ms", "-1", "retention.bytes", "-1");

    private final Cluster cluster;
    private final KafkaClients clients;
    private final String runId;
    private final Backlog backlog;
    private final Admin admin;

    /** Connects, and creates the topics unless another stage already has. */
    public RunTopics(Cluster cluster, String runId, Backlog backlog) {
        if (!runId.matches(RUN_ID)) {
            throw new InputException("--run-id '" + runId + "' must be up to 100 letters, digits, '-' or '_'.");
        }
        this.cluster = cluster;
        this.runId = runId;
        this.backlog = backlog;
        clients = new KafkaClients(cluster);
        admin = clients.admin();
        try {
            create(1, Topic.FORCING, Topic.RESULTS, Topic.STATUS);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** Creates those of the topics that do not exist. A user who may not create topics can so use ones made for them. */
    public void create(int partitions, Topic... wanted) {
        var described =
                admin.describeTopics(Stream.of(wanted).map(this::name).toList()).topicNameValues();
        List<Topic> missing = new ArrayList<>();
        for (Topic topic : wanted) {
            clients.await(
                            requireNonNull(described.get(name(topic))),
                            UnknownTopicOrPartitionException.class::isInstance)
                    .ifPresentOrElse(found -> requirePartitions(topic, found, partitions), () -> missing.add(topic));
        }
        if (missing.isEmpty()) {
            return;
        }
        short replicas = replicas();
        List<NewTopic> topics = missing.stream()
                .map(topic -> new NewTopic(name(topic), partitions, replicas)
                        .configs(topic == Topic.STATUS ? KEEP_ONE_DAY : KEEP_FOREVER))
                .toList();
        for (Future<Void> created : admin.createTopics(topics).values().values()) {
            clients.await(created, TopicExistsException.class::isInstance);
        }
    }

    /** The other topics use only their first partition, so more do no harm there. */
    private static void requirePartitions(Topic topic, TopicDescription found, int partitions) {
        if (topic == Topic.MEMBERS && found.partitions().size() != partitions) {
            throw new InputException("the topic " + found.name() + " must have a partition for each member, which is "
                    + partitions + ", but has " + found.partitions().size()
                    + "; make it anew, or give all the stages a new --run-id.");
        }
    }

    private short replicas() {
        int brokers = clients.answer(admin.describeCluster().nodes()).size();
        return (short)
                Math.min(Short.MAX_VALUE, cluster.number("replication.factor", Math.min(MOST_REPLICAS, brokers)));
    }

    public String runId() {
        return runId;
    }

    public Backlog backlog() {
        return backlog;
    }

    public String name(Topic topic) {
        return PREFIX + runId + "." + topic.label();
    }

    /** The run that a topic's name belongs to, if any. */
    static Optional<String> runOf(String topic) {
        return Optional.of(NAME.matcher(topic)).filter(Matcher::matches).map(name -> name.group(1));
    }

    /** Kafka's id of a topic, which tells it from an earlier one of the same name. */
    String id(Topic topic) {
        return requireNonNull(clients.answerOnceTopicsAreKnown(
                                () -> admin.describeTopics(List.of(name(topic))).allTopicNames())
                        .get(name(topic)))
                .topicId()
                .toString();
    }

    TopicPartition partition(Topic topic) {
        return new TopicPartition(name(topic), 0);
    }

    public KafkaProducer<String, byte[]> producer() {
        return clients.producer();
    }

    /** A consumer from an offset. Polling fails rather than skip deleted records, except on the status topic. */
    KafkaConsumer<String, byte[]> consumer(Topic topic, long offset) {
        var consumer = clients.consumer(Map.of("auto.offset.reset", topic == Topic.STATUS ? "earliest" : "none"));
        consumer.assign(List.of(partition(topic)));
        consumer.seek(partition(topic), offset);
        return consumer;
    }

    /** A consumer in the run's consumer group, which distributes members among workers. */
    public KafkaConsumer<String, byte[]> groupConsumer() {
        return clients.consumer(Map.ofEntries(
                Map.entry("group.id", PREFIX + runId + ".process"),
                Map.entry("group.protocol", "classic"),
                Map.entry("partition.assignment.strategy", CooperativeStickyAssignor.class.getName())));
    }

    long firstOffset(Topic topic) {
        return offset(topic, OffsetSpec.earliest());
    }

    public long endOffset(Topic topic) {
        return offset(topic, OffsetSpec.latest());
    }

    /** The end offset for a gauge, which must not block: NaN if the broker does not answer within a second. */
    double endOffsetOrNaN(Topic topic) {
        try {
            return (double)
                    clients.answer(requestOffset(topic, OffsetSpec.latest(), new ListOffsetsOptions().timeoutMs(1000)))
                            .offset();
        } catch (StreamException e) {
            return Double.NaN;
        }
    }

    private long offset(Topic topic, OffsetSpec which) {
        return clients.answerOnceTopicsAreKnown(() -> requestOffset(topic, which, new ListOffsetsOptions()))
                .offset();
    }

    private Future<ListOffsetsResultInfo> requestOffset(Topic topic, OffsetSpec which, ListOffsetsOptions options) {
        return admin.listOffsets(Map.of(partition(topic), which), options).partitionResult(partition(topic));
    }

    /** Returns false if the cluster does not allow it. */
    boolean deleteBefore(Topic topic, long offset) {
        var records = Map.of(partition(topic), RecordsToDelete.beforeOffset(offset));
        var deleted =
                requireNonNull(admin.deleteRecords(records).lowWatermarks().get(partition(topic)));
        return clients.await(
                        deleted,
                        error -> error instanceof AuthorizationException || error instanceof PolicyViolationException)
                .isPresent();
    }

    public void deleteTopics() {
        List<String> names = Stream.of(Topic.values()).map(this::name).toList();
        for (Future<Void> deleted : admin.deleteTopics(names).topicNameValues().values()) {
            clients.await(deleted, UnknownTopicOrPartitionException.class::isInstance);
        }
    }

    public void await(Future<?> request) {
        clients.await(request, error -> false);
    }

    void pause(long milliseconds) {
        clients.pause(milliseconds);
    }

    public StreamException failure(Throwable cause) {
        return clients.failure(cause);
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
