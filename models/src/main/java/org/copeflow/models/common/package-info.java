/**
 * Code that several models share: life stages, lookup tables, random numbers, checkpoints and water-column outputs.
 * Start at {@link org.copeflow.models.common.StationSimulation}, the base of the single-station models.
 */
package org.copeflow.models.common;
