/**
 * Chunked, checksummed Avro messages over a run's Kafka topics, with back-pressure.
 * Start with {@link org.copeflow.streaming.topics.RunTopics}, then {@link org.copeflow.streaming.topics.MessageWriter}.
 */
package org.copeflow.streaming.topics;
