package org.copeflow.streaming.topics;

import org.apache.avro.specific.SpecificRecord;

/** The destination of a stage's messages: a Kafka topic or, in a calibration, the cost function. */
public interface MessageSender extends AutoCloseable {
    /** Sends a message, blocking while there is back-pressure. */
    void send(SpecificRecord message);

    /** Blocks until every message sent so far has been acknowledged. */
    default void flush() {}

    @Override
    default void close() {}
}
