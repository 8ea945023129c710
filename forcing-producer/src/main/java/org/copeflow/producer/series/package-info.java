/**
 * Fields as time series: their sources, interpolation to the days of a run, adjustments and overlays. Start with
 * {@link FieldSource}, then {@link DailyField}.
 */
package org.copeflow.producer.series;
