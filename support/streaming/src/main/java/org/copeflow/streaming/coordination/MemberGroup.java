package org.copeflow.streaming.coordination;

import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.copeflow.streaming.topics.RunTopics;
import org.copeflow.streaming.topics.RunTopics.Topic;
import org.jspecify.annotations.Nullable;

/**
 * Distributes a run's members among workers through a Kafka consumer group. Each member has a partition, whose assignee
 * steps it; a record in that partition marks the member as finished. A dedicated thread polls the group, so a slow step
 * or back-pressure never costs a worker its partitions.
 */
public final class MemberGroup implements MemberAssignment, AutoCloseable {
    private static final Duration POLL = Duration.ofMillis(300);

    private final RunTopics topics;
    private final Consumer<Set<Integer>> listener;
    private final List<TopicPartition> partitions;
    private final KafkaConsumer<String, byte[]> consumer;
    private final KafkaProducer<String, byte[]> producer;
    private final Set<Integer> finished = ConcurrentHashMap.newKeySet();
    private final Thread thread = new Thread(this::pollGroup, "copeflow-group");
    private volatile Set<Integer> assigned = Set.of();
    private volatile @Nullable RuntimeException failure;
    private volatile boolean closed;

    /** Joins the group. The listener is called with each new assignment. */
    public MemberGroup(RunTopics topics, int members, Consumer<Set<Integer>> listener) {
        this.listener = listener;
        this.topics = topics;
        topics.create(members, Topic.MEMBERS);
        String topic = topics.name(Topic.MEMBERS);
        partitions = IntStream.range(0, members)
                .mapToObj(member -> new TopicPartition(topic, member))
                .toList();
        producer = topics.producer();
        consumer = topics.groupConsumer();
        consumer.subscribe(List.of(topic));
        thread.setDaemon(true);
        thread.start();
    }

    private void pollGroup() {
        try {
            while (!closed && finished.size() < partitions.size()) {
                consumer.poll(POLL);
                consumer.endOffsets(partitions).entrySet().stream()
                        .filter(end -> end.getValue() > 0)
                        .forEach(end -> finished.add(end.getKey().partition()));
                Set<Integer> before = assigned;
                assigned = consumer.assignment().stream()
                        .map(TopicPartition::partition)
                        .collect(Collectors.toSet());
                if (!assigned.equals(before)) {
                    listener.accept(assigned);
                }
            }
        } catch (KafkaException e) {
            failure = topics.failure(e);
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ofSeconds(1)));
        }
    }

    @Override
    public Set<Integer> assigned() {
        if (failure != null) {
            throw failure;
        }
        return assigned.stream().filter(member -> !finished.contains(member)).collect(Collectors.toSet());
    }

    @Override
    public void finish(int member) {
        topics.await(producer.send(new ProducerRecord<>(topics.name(Topic.MEMBERS), member, "finished", new byte[0])));
        finished.add(member);
    }

    @Override
    public boolean allFinished() {
        return finished.size() == partitions.size();
    }

    /** Leaves the group, so that the other workers take over its members at once. */
    @Override
    public void close() {
        closed = true;
        consumer.wakeup();
        boolean interrupted = Thread.interrupted();
        try {
            thread.join(2000);
        } catch (InterruptedException e) {
            interrupted = true;
        }
        producer.close(Duration.ZERO);
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
