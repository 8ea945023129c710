package org.copeflow.streaming.topics;

import org.copeflow.streaming.StreamException;

/** A reader has found that its next record is no longer on the topic. */
public final class RecordsDeletedException extends StreamException {
    private static final long serialVersionUID = 1L;

    final long offset;

    RecordsDeletedException(String topic, long offset, long firstKept, Throwable cause) {
        super(
                "records " + offset + " to " + (firstKept - 1) + " of " + topic
                        + " were deleted before they were read; give every stage the --out that it had, or raise the cluster's retention and run again with a new --run-id.",
                cause);
        this.offset = offset;
    }
}
