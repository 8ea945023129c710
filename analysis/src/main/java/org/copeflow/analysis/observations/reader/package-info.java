/**
 * Reads CSV files and workbooks of samples, in a known survey layout or through a column mapping.
 * Start at {@link org.copeflow.analysis.observations.reader.ObservationReader}.
 */
package org.copeflow.analysis.observations.reader;
