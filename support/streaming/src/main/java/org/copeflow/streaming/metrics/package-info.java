/**
 * The Prometheus and health endpoints, and the timers that all stages share.
 * Start with {@link org.copeflow.streaming.metrics.MetricsServer}.
 */
package org.copeflow.streaming.metrics;
