/**
 * Opens Darwin Core archives from OBIS and GBIF, and converts their occurrences to a long-format table of counts.
 * Start at {@link org.copeflow.analysis.observations.darwincore.DarwinCore}.
 */
package org.copeflow.analysis.observations.darwincore;
