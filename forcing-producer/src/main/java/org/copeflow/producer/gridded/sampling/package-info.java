/**
 * Interpolates one record onto the run's sea cells at the required depths, and fills missing values. Start with
 * {@link RecordSampler}.
 */
package org.copeflow.producer.gridded.sampling;
