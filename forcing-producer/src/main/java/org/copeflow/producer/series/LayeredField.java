package org.copeflow.producer.series;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;

/** A field with its overlays, each on its own clock. They are put together day by day, from the bottom up. */
public final class LayeredField {
    private record Layer(OverlayArea area, Optional<DailyField> own) {}

    public final DailyField base;

    private final List<Layer> layers = new ArrayList<>();
    private final RunCalendar calendar;

    /** Checks that every source covers the first {@code days} days, and that the first can be put together. */
    public LayeredField(
            FieldRole role,
            FieldSource source,
            List<OverlayArea> overlays,
            Sea sea,
            Supplier<float[]> depths,
            RunCalendar calendar,
            int days) {
        this.calendar = calendar;
        base = new DailyField(role, source, source.on(sea, depths), calendar, days);
        for (OverlayArea area : overlays) {
            layers.add(new Layer(
                    area,
                    area.reader(depths)
                            .map(reader -> new DailyField(role, area.source().orElseThrow(), reader, calendar, days))));
        }
        day(0);
    }

    /** See {@link DailyField#admit}. */
    public void admit(int first, int end) {
        base.admit(first, end);
        layers.forEach(layer -> layer.own.ifPresent(field -> field.admit(first, end)));
    }

    /** See {@link DailyField#day}. */
    public float[] day(int day) {
        return combine(day, field -> field.day(day));
    }

    /** See {@link DailyField#at}. */
    public float[] at(int day, double solarTime, double lon) {
        return combine(day, field -> field.at(day, solarTime, lon));
    }

    private float[] combine(int day, Function<DailyField, float[]> read) {
        float[] values = read.apply(base);
        for (Layer layer : layers) {
            layer.area.apply(
                    values, layer.own.map(read).orElse(null), calendar.date(day).month());
        }
        return values;
    }

    public List<OverlayArea> overlays() {
        return layers.stream().map(Layer::area).toList();
    }

    /** What has been filled in so far, in words. An overlay fills no cell, but may bridge a gap in time. */
    public Stream<String> filling() {
        return Stream.concat(
                base.filling(),
                layers.stream().flatMap(layer -> layer.own.stream()).flatMap(DailyField::bridging));
    }
}
