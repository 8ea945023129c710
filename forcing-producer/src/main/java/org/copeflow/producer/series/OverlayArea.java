package org.copeflow.producer.series;

import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.settings.Adjustment;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.spacetime.Sea;
import org.jspecify.annotations.Nullable;

/** An overlay on the sea cells that it may change. It counts the values that it does change. */
public final class OverlayArea {
    private final FieldRole role;
    private final OverlaySource overlay;
    private final Sea sea;
    private final int[] cells;
    private long values;
    private long changed;

    OverlayArea(FieldRole role, OverlaySource overlay, Sea sea, int[] cells) {
        this.role = role;
        this.overlay = overlay;
        this.sea = sea;
        this.cells = cells;
    }

    public Optional<FieldSource> source() {
        return Optional.ofNullable(overlay.source());
    }

    /** Reads its own field onto its own cells; empty if it lacks either. The depths are those of the whole sea. */
    public Optional<FieldSource.Reader> reader(Supplier<float[]> depths) {
        return source().filter(source -> cells.length > 0)
                .map(source -> source.on(sea.part(cells), () -> {
                    float[] all = depths.get();
                    float[] own = new float[cells.length];
                    IntStream.range(0, own.length).forEach(i -> own[i] = all[cells[i]]);
                    return own;
                }));
    }

    /**
     * Changes a field in place, in a month from 1.
     *
     * @param own the overlay's values in its own cells, with NaN where it has none; null if it only corrects
     */
    public void apply(float[] field, float @Nullable [] own, int month) {
        Adjustment change = overlay.settings().change();
        values += field.length;
        for (int i = 0; i < cells.length; i++) {
            int cell = cells[i];
            float value = own == null ? field[cell] : own[i];
            if (!Float.isNaN(value)) {
                field[cell] = change.apply(
                        value,
                        month,
                        role.quantity(),
                        result -> new InputException(
                                role.key() + " comes to " + role.quantity().impossible(result) + ", at "
                                        + sea.position(cell) + " in month " + month + "; change offset or factor in ["
                                        + overlay.settings().table() + "]."));
                changed++;
            }
        }
    }

    /** What it lays over the field, and how much of the field that has changed so far. */
    public String description() {
        return overlay.settings().table() + ": "
                + source().map(FieldSource::description).orElse("the values beneath")
                + overlay.settings().change().description(role.quantity())
                + String.format(Locale.ROOT, ", for %.3g %% of values", 100.0 * changed / Math.max(1, values));
    }

    /** Its table in the configuration, for a message. */
    public String table() {
        return "[" + overlay.settings().table() + "]";
    }
}
