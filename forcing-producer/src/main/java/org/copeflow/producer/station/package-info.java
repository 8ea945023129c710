/**
 * Reads a table of station observations as field sources: time series and depth profiles. Start with
 * {@link StationTable}.
 */
package org.copeflow.producer.station;
