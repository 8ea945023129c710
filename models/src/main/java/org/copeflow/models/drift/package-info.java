/**
 * What the pipeline can ask of a population that drifts between cells, beyond the public API: open edges, a seed
 * region and tags of origin. Start with {@link DriftingSimulation}.
 */
package org.copeflow.models.drift;
