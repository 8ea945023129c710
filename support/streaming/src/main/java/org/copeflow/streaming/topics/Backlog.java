package org.copeflow.streaming.topics;

/** How many unread bytes a topic may hold before its writer waits, and how the writer learns what has been read. */
public final class Backlog {
    /** A reader deletes, or offers to delete, this many times in reading as much as the limit. */
    static final int STEPS = 4;

    /** The position of a process that is reading nothing, or that would delete nothing. No writer waits for it. */
    public static final long NO_READER = Long.MAX_VALUE;

    final long bytes;

    /** Whether the topic has one reader, which never starts again. */
    final boolean deletesWhatIsRead;

    final Runnable onWait;

    private volatile long position = NO_READER;
    private volatile long downstream = NO_READER;

    private Backlog(long bytes, boolean deletesWhatIsRead, Runnable onWait) {
        this.bytes = bytes;
        this.deletesWhatIsRead = deletesWhatIsRead;
        this.onWait = onWait;
    }

    /** Nothing waits, and the topics keep everything. */
    public static Backlog unbounded() {
        return new Backlog(Long.MAX_VALUE, false, () -> {});
    }

    /** For stages in one process. The reader deletes what it has read, and the writer waits for that. */
    public static Backlog readOnce(long bytes) {
        return new Backlog(bytes, true, () -> {});
    }

    /**
     * For a stage in a process of its own. Readers delete only behind their {@link Bookmarks}, and tell their position in
     * their heartbeats. A writer waits only for a reader that is running, so the stages may run at different times.
     *
     * @param onWait is called repeatedly while the writer waits
     */
    public static Backlog shared(long bytes, Runnable onWait) {
        return new Backlog(bytes, false, onWait);
    }

    /** The next offset that this process will read. */
    public long position() {
        return position;
    }

    void readerIsAt(long offset) {
        position = offset;
    }

    /** The next offset that the slowest reader of this process's messages will read. */
    long downstream() {
        return downstream;
    }

    public void downstreamIsAt(long offset) {
        downstream = offset;
    }
}
