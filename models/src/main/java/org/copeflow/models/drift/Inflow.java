package org.copeflow.models.drift;

/**
 * The water that enters a layer from outside the domain during a frame. Entry e says that {@code shares[e]} of the water
 * that ends in {@code cells[e]} came in by way of {@code edgeCells[e]}.
 */
@SuppressWarnings("ArrayRecordComponent") // never compared
public record Inflow(int[] cells, int[] edgeCells, float[] shares) {}
