package org.copeflow.producer.series;

import org.copeflow.producer.settings.Overlay;
import org.jspecify.annotations.Nullable;

/** An overlay's settings and its opened source, which is null if the overlay only adjusts the field beneath. */
public record OverlaySource(Overlay settings, @Nullable FieldSource source) {
    /** Whether it also applies to the deep fields that are read from the surface field's levels. */
    public boolean appliesAtDepth() {
        return source == null || source.hasLevels() || isAnomaly();
    }

    public boolean isAnomaly() {
        return settings.anomaly() != null;
    }
}
