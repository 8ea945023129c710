/**
 * The engine that the Wilson and Speirs models share: stage-structured populations in grid cells, with transport
 * between the cells. Start at {@link org.copeflow.models.basin.BasinSimulation}.
 */
package org.copeflow.models.basin;
