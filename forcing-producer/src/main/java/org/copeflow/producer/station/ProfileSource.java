package org.copeflow.producer.station;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.copeflow.errors.InputException;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.series.Interpretation;
import org.copeflow.producer.series.Timeline;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.spacetime.Sea;
import org.jspecify.annotations.Nullable;

/**
 * Depth profiles from one column of a station table. Each date is a cast, with replicates at one depth averaged. A
 * depth that a cast missed is interpolated in time between casts that reached it or, if the user allows, taken from the
 * nearest depth that has a value.
 */
final class ProfileSource implements FieldSource {
    /** How far above and below its samples a cast still applies, in metres. */
    private static final double REACH = 10;

    private record Cast(int day, NavigableMap<Double, Double> values) {
        double at(double depth) {
            Map.Entry<Double, Double> above = values.floorEntry(depth);
            Map.Entry<Double, Double> below = values.ceilingEntry(depth);
            if (above == null || below == null || above.equals(below)) {
                Map.Entry<Double, Double> end = above == null ? requireNonNull(below) : above;
                return Math.abs(end.getKey() - depth) <= REACH ? end.getValue() : Double.NaN;
            }
            return above.getValue()
                    + (below.getValue() - above.getValue())
                            * (depth - above.getKey())
                            / (below.getKey() - above.getKey());
        }
    }

    private final StationTable station;
    private final String column;
    private final List<Cast> casts = new ArrayList<>();
    private final Timeline timeline;

    ProfileSource(StationTable station, FieldRole role, String column, String depthColumn) {
        this.station = station;
        this.column = column;
        double[] depths = station.table.metres(depthColumn);
        SortedMap<Integer, List<StationTable.Value>> byDay = station.byDay(role, column);
        byDay.forEach((day, rows) -> {
            for (StationTable.Value value : rows) {
                if (!(depths[value.row()] >= 0)) {
                    throw new InputException(
                            station.table.place(value.row(), depthColumn) + ": give the depth in metres down, from 0.");
                }
            }
            NavigableMap<Double, Double> byDepth = rows.stream()
                    .collect(Collectors.groupingBy(
                            value -> Math.abs(depths[value.row()]),
                            TreeMap::new,
                            Collectors.averagingDouble(StationTable.Value::number)));
            casts.add(new Cast(day, byDepth));
            if (byDepth.size() < rows.size()) {
                station.assumed.add(
                        "the table's rows of one day and depth are replicates, and are averaged (forcing.station)");
            }
        });
        timeline = station.timeline(byDay.keySet(), column);
    }

    @Override
    public Timeline timeline() {
        return timeline;
    }

    @Override
    public Interpretation interpretation() {
        return station.interpretation(false);
    }

    @Override
    public String description() {
        return station.description(column);
    }

    @Override
    public boolean hasLevels() {
        return true;
    }

    @Override
    public Reader on(Sea sea, Supplier<float[]> depths) {
        float[] wanted = depths.get();
        Map<Integer, Long> filled = new HashMap<>();
        return new Reader() {
            @Override
            public float[] record(int index) {
                float[] values = new float[wanted.length];
                long missed = 0;
                for (int i = 0; i < values.length; i++) {
                    double sampled = casts.get(index).at(wanted[i]);
                    missed += Double.isNaN(sampled) ? 1 : 0;
                    values[i] = (float) (Double.isNaN(sampled) ? fill(index, wanted[i]) : sampled);
                }
                filled.put(index, missed);
                return values;
            }

            @Override
            public double filledFraction() {
                return filled.values().stream().collect(Collectors.averagingLong(count -> count)) / wanted.length;
            }
        };
    }

    private double fill(int index, double depth) {
        Cast cast = casts.get(index);
        double value = betweenCasts(index, depth);
        if (Double.isNaN(value) && !station.settings.extendProfiles()) {
            throw new InputException(String.format(
                    Locale.ROOT,
                    "%s: the cast of %s spans %.0f to %.0f m, but %.0f m is needed. Make the model's depths shallower, raise"
                            + " forcing.max_gap_days to use other casts, or set forcing.extend_profiles = true.",
                    description(),
                    station.date(cast.day()),
                    cast.values().firstKey(),
                    cast.values().lastKey(),
                    depth));
        }
        // Move a metre at a time towards the cast's range, until a depth has a value.
        double towards = depth < cast.values().firstKey() ? 1 : -1;
        for (double z = depth; Double.isNaN(value); z += towards) {
            value = Double.isNaN(cast.at(z)) ? betweenCasts(index, z) : cast.at(z);
        }
        return value;
    }

    private double betweenCasts(int index, double depth) {
        Cast before = nearestReaching(index, depth, -1);
        Cast after = before == null ? null : nearestReaching(index, depth, 1);
        if (before == null || after == null || after.day() - before.day() > station.settings.maxGapDays()) {
            return Double.NaN;
        }
        return before.at(depth)
                + (after.at(depth) - before.at(depth))
                        * (casts.get(index).day() - before.day())
                        / (after.day() - before.day());
    }

    private @Nullable Cast nearestReaching(int index, double depth, int direction) {
        for (int i = index + direction;
                i >= 0
                        && i < casts.size()
                        && Math.abs(casts.get(i).day() - casts.get(index).day()) <= station.settings.maxGapDays();
                i += direction) {
            if (!Double.isNaN(casts.get(i).at(depth))) {
                return casts.get(i);
            }
        }
        return null;
    }
}
