/**
 * Reads what a configuration says of the domain's parts and surroundings: polygons of regions, and a parent run.
 */
package org.copeflow.pipeline.domain;
