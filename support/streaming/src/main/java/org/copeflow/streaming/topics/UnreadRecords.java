package org.copeflow.streaming.topics;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.copeflow.streaming.topics.RunTopics.Topic;

/** Counts the bytes that one writer has sent and its reader has not read, and holds the writer up while they are too many. */
final class UnreadRecords {
    private static final long WAIT_MS = 50;
    private static final int MOST_GROUPS = 1024;

    /** Some consecutive records of the writer's: the offset of the last, and their size. */
    private record Group(long offset, long bytes) {}

    private final RunTopics topics;
    private final Topic topic;
    private final Backlog backlog;

    /** The acknowledged ones, oldest first. */
    private final Queue<Group> groups = new ConcurrentLinkedQueue<>();

    /** The size of those, and of the records that are not yet among them. */
    private long bytes;

    /** Only Kafka's callback thread uses this. */
    private long ungroupedBytes;

    UnreadRecords(RunTopics topics, Topic topic) {
        this.topics = topics;
        this.topic = topic;
        backlog = topics.backlog();
    }

    void sent(int size) {
        bytes += size;
    }

    /** Small records are grouped, so that the queue stays short. */
    void acknowledged(long offset, int size) {
        ungroupedBytes += size;
        if (ungroupedBytes >= backlog.bytes / MOST_GROUPS) {
            groups.add(new Group(offset, ungroupedBytes));
            ungroupedBytes = 0;
        }
    }

    /** @param check is called while it waits, and may throw */
    void awaitRoom(Runnable check) {
        while (bytes > backlog.bytes) {
            check.run();
            long read = backlog.deletesWhatIsRead ? topics.firstOffset(topic) : backlog.downstream();
            while (!groups.isEmpty() && groups.element().offset < read) {
                bytes -= groups.remove().bytes;
            }
            if (bytes > backlog.bytes) {
                backlog.onWait.run();
                topics.pause(WAIT_MS);
            }
        }
    }
}
