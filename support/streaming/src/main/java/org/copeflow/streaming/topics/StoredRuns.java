package org.copeflow.streaming.topics;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.copeflow.errors.InputException;
import org.jspecify.annotations.Nullable;

/** The runs that have topics on a cluster: those that are going, stopped or abandoned. */
public final class StoredRuns implements AutoCloseable {

    /** A live stage sends its status every second. Watching for that needs no agreement between clocks. */
    private static final Duration LISTEN = Duration.ofSeconds(3);

    /** A run's topics. {@code lastWritten} is by the writers' clocks, and null if they are empty. */
    public record Run(String id, long records, @Nullable Instant lastWritten) {}

    private final KafkaClients clients;
    private final Admin admin;

    public StoredRuns(Cluster cluster) {
        clients = new KafkaClients(cluster);
        admin = clients.admin();
    }

    /** By id. Those that the user may not describe are left out. */
    public List<Run> list() {
        return topicsByRun().entrySet().stream()
                .map(run -> describe(run.getKey(), run.getValue()))
                .toList();
    }

    private Run describe(String id, List<String> topics) {
        long newest = offsets(topics, OffsetSpec.maxTimestamp())
                .mapToLong(ListOffsetsResultInfo::timestamp)
                .max()
                .orElse(-1);
        return new Run(
                id,
                total(topics, OffsetSpec.latest()) - total(topics, OffsetSpec.earliest()),
                newest < 0 ? null : Instant.ofEpochMilli(newest));
    }

    /** Deletes the topics of all the runs, or of none if one is unknown or still going. */
    public void remove(Collection<String> ids) {
        Map<String, List<String>> runs = topicsByRun();
        for (String id : ids) {
            if (!runs.containsKey(id)) {
                throw new InputException(
                        "the cluster has no topics of a run '" + id + "'; leave out --remove to list them.");
            }
        }
        runs.keySet().retainAll(ids);
        Map<String, Long> before = new TreeMap<>();
        runs.forEach((id, topics) -> before.put(id, total(topics, OffsetSpec.latest())));
        clients.pause(LISTEN.toMillis());
        runs.forEach((id, topics) -> {
            if (total(topics, OffsetSpec.latest()) != before.getOrDefault(id, 0L)) {
                throw new InputException(
                        "run " + id + " is still going, so nothing was removed; stop its stages first.");
            }
        });
        List<String> all = runs.values().stream().flatMap(List::stream).toList();
        clients.await(admin.deleteTopics(all).all(), error -> false);
    }

    private Map<String, List<String>> topicsByRun() {
        Map<String, List<String>> runs = new TreeMap<>();
        for (String topic : clients.answer(admin.listTopics().names())) {
            RunTopics.runOf(topic)
                    .ifPresent(run ->
                            runs.computeIfAbsent(run, key -> new ArrayList<>()).add(topic));
        }
        return runs;
    }

    private long total(List<String> topics, OffsetSpec which) {
        return offsets(topics, which).mapToLong(ListOffsetsResultInfo::offset).sum();
    }

    /** Of each topic's first partition. Only the members' topic has others, which hold a mark each at most. */
    private Stream<ListOffsetsResultInfo> offsets(List<String> topics, OffsetSpec which) {
        Map<TopicPartition, OffsetSpec> wanted =
                topics.stream().collect(Collectors.toMap(topic -> new TopicPartition(topic, 0), topic -> which));
        return clients.answer(admin.listOffsets(wanted).all()).values().stream();
    }

    @Override
    public void close() {
        admin.close(Duration.ZERO);
    }
}
