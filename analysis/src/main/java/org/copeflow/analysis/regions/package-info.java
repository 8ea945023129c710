/**
 * Results by region and year: series, yearly anomalies, phenology and origins. Start with {@link RegionalSeries}.
 */
package org.copeflow.analysis.regions;
