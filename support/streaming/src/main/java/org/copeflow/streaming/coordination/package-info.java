/**
 * Coordination of a run's processes: heartbeats, failure propagation and the assignment of members to workers.
 * Start with {@link org.copeflow.streaming.coordination.StageSupervisor}.
 */
package org.copeflow.streaming.coordination;
