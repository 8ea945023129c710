package org.copeflow.streaming.topics;

import org.apache.avro.specific.SpecificRecord;

/** Where a stage's messages go: to a Kafka topic or, in a calibration, straight to the cost. */
public interface MessageSender extends AutoCloseable {
    /** May wait for room. */
    void send(SpecificRecord message);

    /** Returns when every message so far is safe. */
    default void flush() {}

    @Override
    default void close() {}
}
