package org.copeflow.producer.series;

import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.Overlay;
import org.copeflow.spacetime.Box;
import org.copeflow.spacetime.Sea;
import org.jspecify.annotations.Nullable;

/** An overlay whose own field, if it has one, has been opened. */
public record OverlaySource(Overlay settings, @Nullable FieldSource source) {
    /** Whether it also applies to the deeper fields that come from the same levels. */
    public boolean reachesDown() {
        return source == null || source.hasLevels();
    }

    /** The cells in its box and its range of depths; the depth of each cell's sea is asked for only if that matters. */
    public OverlayArea on(FieldRole role, Sea sea, Supplier<float[]> seaDepths) {
        Box box = settings.box();
        IntStream cells = box == null ? IntStream.range(0, sea.size()) : IntStream.of(box.cells(sea));
        Double limit = settings.shallowerThan();
        if (limit != null) {
            float[] depths = seaDepths.get();
            cells = cells.filter(cell -> depths[cell] < limit);
        }
        return new OverlayArea(role, this, sea, cells.toArray());
    }
}
