package org.copeflow.producer.station;

import java.util.List;
import java.util.SortedMap;
import java.util.function.Supplier;
import org.copeflow.errors.InputException;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.series.Interpretation;
import org.copeflow.producer.series.Timeline;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.spacetime.Sea;

/** A time series from one column of a station table, with one value for each date. */
final class TableSource implements FieldSource {
    private final StationTable station;
    private final String description;
    private final Timeline timeline;
    private final double[] values;

    TableSource(StationTable station, FieldRole role, String column) {
        this.station = station;
        description = station.description(column);
        SortedMap<Integer, List<StationTable.Value>> byDay = station.byDay(role, column);
        byDay.forEach((day, rows) -> rows.stream()
                .filter(value -> value.number() != rows.get(0).number())
                .findFirst()
                .ifPresent(other -> {
                    throw new InputException(station.table.place(other.row(), column) + ": " + station.date(day)
                            + " has another value at "
                            + station.table.place(rows.get(0).row())
                            + "; keep one for each day, or add a depth column.");
                }));
        values = byDay.values().stream()
                .mapToDouble(rows -> rows.get(0).number())
                .toArray();
        timeline = station.timeline(byDay.keySet(), column);
    }

    @Override
    public Timeline timeline() {
        return timeline;
    }

    @Override
    public Interpretation interpretation() {
        return station.interpretation(timeline.size() > 1 && timeline.spacing() >= 7);
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public Reader on(Sea sea, Supplier<float[]> depths) {
        return record -> new float[] {(float) values[record]};
    }
}
