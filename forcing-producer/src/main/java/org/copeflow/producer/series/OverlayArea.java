package org.copeflow.producer.series;

import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.settings.Adjustment;
import org.copeflow.producer.settings.Anomaly;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.spacetime.Box;
import org.copeflow.spacetime.Sea;
import org.jspecify.annotations.Nullable;

/** An overlay bound to the sea cells that it covers. It applies the overlay, and counts the values that it changes. */
public final class OverlayArea {
    private final FieldRole role;
    private final OverlaySource overlay;
    private final Sea sea;
    private final int[] cells;
    private long values;
    private long changed;
    private long clamped;

    /** Selects the cells in the overlay's box and depth limit. {@code seaDepths} is used only for such a limit. */
    public OverlayArea(FieldRole role, OverlaySource overlay, Sea sea, Supplier<float[]> seaDepths) {
        this.role = role;
        this.overlay = overlay;
        this.sea = sea;
        Box box = overlay.settings().box();
        IntStream inBox = box == null ? IntStream.range(0, sea.size()) : IntStream.of(box.cells(sea));
        Double limit = overlay.settings().shallowerThan();
        if (limit != null) {
            float[] depths = seaDepths.get();
            inBox = inBox.filter(cell -> depths[cell] < limit);
        }
        cells = inBox.toArray();
    }

    public Optional<FieldSource> source() {
        return Optional.ofNullable(overlay.source());
    }

    /** A reader of the overlay's field on its cells; empty if it lacks either. {@code depths} covers the whole sea. */
    public Optional<FieldSource.Reader> reader(Supplier<float[]> depths) {
        return source().filter(source -> cells.length > 0)
                .map(source -> source.on(sea.subset(cells), () -> {
                    float[] all = depths.get();
                    return FloatArrays.generate(cells.length, i -> all[cells[i]]);
                }));
    }

    /**
     * Applies the overlay to a field in place, in a month from 1 to 12.
     *
     * @param replacement the overlay's values or anomalies in its cells, with NaN for none; null if it only adjusts the field
     */
    public void apply(float[] field, float @Nullable [] replacement, int month) {
        Adjustment change = overlay.settings().change();
        values += field.length;
        Anomaly anomaly = overlay.settings().anomaly();
        if (anomaly != null) {
            applyAnomalies(field, anomaly, replacement == null ? new float[0] : replacement);
            return;
        }
        for (int i = 0; i < cells.length; i++) {
            int cell = cells[i];
            float value = replacement == null ? field[cell] : replacement[i];
            if (!Float.isNaN(value)) {
                field[cell] = change.apply(
                        value,
                        month,
                        role.quantity(),
                        result -> new InputException(
                                role.key() + " comes to " + role.quantity().outOfRange(result) + ", at "
                                        + sea.position(cell) + " in month " + month + "; change offset or factor in ["
                                        + overlay.settings().table() + "]."));
                changed++;
            }
        }
    }

    private void applyAnomalies(float[] field, Anomaly anomaly, float[] anomalies) {
        for (int i = 0; i < anomalies.length; i++) {
            if (anomalies[i] != 0) {
                double value = anomaly.applyTo(field[cells[i]], anomalies[i]);
                field[cells[i]] = (float) role.quantity().clamp(value);
                clamped += role.quantity().isPlausible(value) ? 0 : 1;
                changed++;
            }
        }
    }

    /** Notes on the values so far that have had no anomaly, or that one has taken out of the field's range. */
    Stream<String> anomalyNotes() {
        Stream.Builder<String> notes = Stream.builder();
        if (overlay.isAnomaly() && changed < values) {
            notes.add(note(values - changed, "have no anomaly from " + table()));
        }
        if (clamped > 0) {
            notes.add(note(clamped, "held at the limit of the field's range, against " + table()));
        }
        return notes.build();
    }

    private String note(long count, String what) {
        return String.format(Locale.ROOT, "%s: %.3g %% of values %s", role.key(), 100.0 * count / values, what);
    }

    /** Describes the overlay, and the percentage of the field's values that it has changed so far. */
    public String description() {
        return overlay.settings().table() + ": "
                + source().map(FieldSource::description).orElse("the values beneath")
                + overlay.settings().change().description(role.quantity())
                + String.format(Locale.ROOT, ", for %.3g %% of values", 100.0 * changed / Math.max(1, values));
    }

    /** The overlay's table in the configuration, for a message. */
    public String table() {
        return "[" + overlay.settings().table() + "]";
    }
}
