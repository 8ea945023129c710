package org.copeflow.analysis.observations.reader;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.analysis.observations.CountUnit;
import org.copeflow.analysis.observations.Haul;
import org.copeflow.analysis.observations.ObservationSettings.Gear;
import org.copeflow.analysis.observations.ObservationSettings.Mapping;
import org.copeflow.errors.InputException;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.tables.Table;

/** Groups a table's rows into hauls: the rows of one sample, and the depth layers of one cast. */
final class HaulAssembler {
    /** A cast samples the active animals if it starts within this of the surface, in metres. */
    private static final double MAX_TOP_METRES = 15;

    /** A cast reaches the diapausers if it goes down to this depth in metres, or this fraction of the water depth. */
    private static final double DEEP_METRES = 800;

    private static final double DEEP_FRACTION = 0.8;

    private final Table table;
    private final TableLayout layout;
    private final Mapping mapping;
    private final List<Optional<CalendarDate>> dates;
    private final double[] lats;
    private final double[] lons;
    private final double[] tops;
    private final double[] bottoms;
    private final double[] seaBeds;
    private final List<String> stations;

    /** The columns that tell casts apart. */
    private final List<List<String>> castKeys;

    private int castsOverUnknownDepth;

    /** The key that the rows of one haul have in common. */
    private record HaulKey(Optional<CalendarDate> date, double lat, double lon, List<String> keys) {
        /**
         * The keys that a row of this haul would have if it lacked its latitude, longitude or date. The date is tried
         * only if samples are numbered, since otherwise an undated row could belong to any visit to the place.
         */
        Stream<HaulKey> incomplete(boolean numbered) {
            return Stream.of(
                            new HaulKey(numbered ? Optional.empty() : date, lat, lon, keys),
                            new HaulKey(date, Double.NaN, lon, keys),
                            new HaulKey(date, lat, Double.NaN, keys))
                    .filter(other -> !other.equals(this));
        }
    }

    HaulAssembler(Table table, TableLayout layout, Mapping mapping) {
        this.table = table;
        this.layout = layout;
        this.mapping = mapping;
        dates = dates();
        lats = degrees("lat", 0, 90);
        lons = degrees("lon", 1, 360);
        bottoms = metres("bottom", Double.NaN);
        tops = metres("top", 0);
        seaBeds = metres("sea_bed", Double.NaN);
        // Every spelling of a station's name is replaced by the first.
        Map<String, String> spellings = new HashMap<>();
        stations = texts("station").stream()
                .map(name -> spellings.computeIfAbsent(Table.normalisedName(name), unused -> name))
                .toList();
        castKeys = Stream.concat(layout.castKeys.stream(), layout.isLong() ? Stream.empty() : Stream.of("taxon"))
                .map(meaning -> meaning.equals("station") ? stations : texts(meaning))
                .toList();
    }

    private double[] numbers(String meaning) {
        return layout.column(meaning).map(table::numbers).orElseGet(() -> constant(Double.NaN));
    }

    private double[] metres(String meaning, double absent) {
        return layout.column(meaning).map(table::metres).orElseGet(() -> constant(absent));
    }

    private double[] constant(double value) {
        return DoubleStream.generate(() -> value).limit(table.size()).toArray();
    }

    private List<String> texts(String meaning) {
        return layout.column(meaning).map(table::texts).orElse(Collections.nCopies(table.size(), ""));
    }

    private double[] degrees(String meaning, int inPosition, int limit) {
        if (!mapping.position().isEmpty()) {
            return constant(mapping.position().get(inPosition));
        }
        String column = layout.required(meaning, ", or give position");
        return DoubleStream.of(
                        meaning.equals("lon") ? table.longitudes(column, layout.positiveWest) : table.latitudes(column))
                .map(value -> Math.abs(value) <= limit ? value : Double.NaN)
                .toArray();
    }

    private List<Optional<CalendarDate>> dates() {
        double[] years = numbers("year");
        if (layout.column("date").isEmpty() && layout.column("day").isPresent()) {
            layout.required("year", "");
            double[] months = table.numbers(layout.required("month", ""));
            double[] days = numbers("day");
            return IntStream.range(0, table.size())
                    .mapToObj(row -> date(row, years[row], months[row], days[row]))
                    .toList();
        }
        List<Optional<CalendarDate>> read =
                table.dates(layout.required("date", ", or map year, month and day"), mapping.dayFirst());
        // A column of years settles the century of a two-digit year.
        return IntStream.range(0, table.size())
                .mapToObj(row -> read.get(row)
                        .map(date -> Math.abs(years[row] - date.year()) == 100
                                ? new CalendarDate((int) years[row], date.month(), date.day())
                                : date))
                .toList();
    }

    private Optional<CalendarDate> date(int row, double year, double month, double day) {
        if (Double.isNaN(year + month + day)) {
            return Optional.empty();
        }
        CalendarDate date = new CalendarDate((int) year, (int) month, (int) day);
        if (year < 1000 || year > 9999 || !CfCalendar.STANDARD.contains(date)) {
            throw new InputException(
                    table.place(row) + ": year, month and day give " + date + ", which is not a date; correct it.");
        }
        return Optional.of(date);
    }

    List<Haul> all() {
        boolean layered = layout.column("bottom").isPresent();
        // In the layout of nets by depth layer, the sample column may hold a dataset's number.
        boolean numbered = layout.isLong() && layout.column("sample").isPresent();
        Map<Object, Map<Object, List<Integer>>> rowsByHaul = new LinkedHashMap<>();
        for (int row = 0; row < table.size(); row++) {

            Object key = layered || layout.isLong() ? haulKey(row) : row;
            rowsByHaul
                    .computeIfAbsent(key, unused -> new LinkedHashMap<>())
                    .computeIfAbsent(
                            layout.isLong() ? List.of(tops[row], bottoms[row]) : row, unused -> new ArrayList<>())
                    .add(row);
        }
        return rowsByHaul.values().stream()
                .flatMap(layers -> layered ? casts(layers.values()) : Stream.of(List.copyOf(layers.values())))
                .map(cast -> haul(cast, layered))
                // A row with no date or position drops out of its haul, which would then have a false zero (in a long
                // table) or a missing layer.
                .map(haul -> (layout.isLong() || layered)
                                && haulKey(haul.layers().get(0).rows().get(0))
                                        .incomplete(numbered)
                                        .anyMatch(rowsByHaul::containsKey)
                        ? haul.rejected("one of its rows has no date or position")
                        : haul)
                .toList();
    }

    private HaulKey haulKey(int row) {
        return new HaulKey(
                dates.get(row),
                lats[row],
                lons[row],
                castKeys.stream().map(column -> column.get(row)).toList());
    }

    /** Notes for the user on what {@link #all} had to assume. */
    List<String> notes() {
        String note =
                " casts are taken to reach the diapausers, as the water's depth is unknown (columns.sea_bed, gear)";
        return castsOverUnknownDepth == 0 ? List.of() : List.of(castsOverUnknownDepth + note);
    }

    /** Chains layers into casts. A layer continues the cast that ends at its top, or else starts a replicate cast. */
    private Stream<List<List<Integer>>> casts(Collection<List<Integer>> layers) {
        List<List<List<Integer>>> casts = new ArrayList<>();
        layers.stream()
                .sorted(Comparator.comparingDouble(layer -> tops[layer.get(0)]))
                .forEach(layer -> {
                    double top = tops[layer.get(0)];
                    casts.stream()
                            .filter(cast -> {
                                int last = cast.get(cast.size() - 1).get(0);
                                return top > tops[last] && Math.abs(bottoms[last] - top) <= Math.max(2, 0.05 * top);
                            })
                            .findFirst()
                            .ifPresentOrElse(cast -> cast.add(layer), () -> casts.add(new ArrayList<>(List.of(layer))));
                });
        return casts.stream();
    }

    private Haul haul(List<List<Integer>> cast, boolean layered) {
        int first = cast.get(0).get(0);
        double reach = bottoms[cast.get(cast.size() - 1).get(0)];
        double defaultMetres = Objects.requireNonNullElse(
                mapping.layerMetres(), layout.gear == Gear.SURFACE ? CountUnit.CPR_LAYER_METRES : Double.NaN);
        List<Haul.Layer> layers = cast.stream()
                .map(rows -> new Haul.Layer(rows, layered ? bottoms[rows.get(0)] - tops[rows.get(0)] : defaultMetres))
                .toList();
        boolean wholeColumn = layout.depthsAreOptional && Double.isNaN(reach);
        String problem = layered && !wholeColumn && !layers.stream().allMatch(layer -> layer.metres() > 0)
                ? "no depth range"
                : tops[first] > MAX_TOP_METRES ? "in a cast that misses the surface" : null;
        if (layout.gear == Gear.NET && problem == null && reach < DEEP_METRES && Double.isNaN(seaBeds[first])) {
            castsOverUnknownDepth++;
        }
        boolean stopsShort = reach < Math.min(DEEP_METRES, DEEP_FRACTION * seaBeds[first]);
        boolean deep = layout.gear == Gear.NET && !stopsShort;
        return new Haul(
                dates.get(first).orElse(null), lats[first], lons[first], stations.get(first), layers, deep, problem);
    }
}
