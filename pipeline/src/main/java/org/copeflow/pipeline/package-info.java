/**
 * Plans a run, and joins its three stages to Kafka, in one process or in several.
 * Start at {@link org.copeflow.pipeline.Pipeline}.
 */
package org.copeflow.pipeline;
