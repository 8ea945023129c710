/**
 * A Kafka broker inside the JVM, for runs without a cluster.
 * Start with {@link org.copeflow.streaming.broker.EmbeddedBroker}.
 */
package org.copeflow.streaming.broker;
