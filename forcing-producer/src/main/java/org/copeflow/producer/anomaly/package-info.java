/**
 * Anomalies that turn a climatology into particular years, from gridded files and from tables of boxes. Start with
 * {@link AnomalySource}.
 */
package org.copeflow.producer.anomaly;
