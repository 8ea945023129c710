package org.copeflow.sink.observations;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file of samples to score against.
 *
 * @param bySeason whether the year of a sample is ignored; if null, it is when the forcing is climatological
 * @param radiusKm how far from a station a sample may lie
 */
public record ObservationSettings(
        String name, Path file, @Nullable Boolean bySeason, double radiusKm) {}
