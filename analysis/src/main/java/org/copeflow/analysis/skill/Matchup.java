package org.copeflow.analysis.skill;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.analysis.observations.Haul;
import org.copeflow.analysis.observations.SampleSeries;
import org.copeflow.analysis.observations.Survey;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.ResultMetadata;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;
import org.jspecify.annotations.Nullable;

/** Pairs each sample of a series with the model's value in its grid cell, from the record that covers its date. */
public final class Matchup {
    private static final String OUTSIDE = "outside the domain";
    private static final String TOO_FAR = "too far from the station";
    private static final String ON_LAND = "in a land cell";

    public final ResultMetadata run;
    public final SampleSeries series;

    private final boolean bySeason;
    private final List<String> stages;
    private final String quantityKey;

    /** For each sample, why it is excluded; null once it is paired. */
    private final List<@Nullable String> exclusions = new ArrayList<>();

    /** For each sample, its sea cell and the model's value. When matching by season, the latest year wins. */
    private final int[] cells;

    private final double[] modelled;
    private final Map<CalendarDate, List<Integer>> samplesByDate;

    public Matchup(ResultMetadata run, SampleSeries series) {
        this.run = run;
        this.series = series;
        bySeason = Objects.requireNonNullElse(series.settings().bySeason(), run.climatological());
        stages = series.quantity().stages();
        quantityKey = series.quantity().isRate() ? "egg rate" : String.join("+", stages);
        samplesByDate = new HashMap<>();
        cells = new int[series.samples().size()];
        modelled = new double[cells.length];
        IntStream.range(0, cells.length).forEach(sample -> exclusions.add(locate(sample)));
    }

    private Matchup(Matchup placed) {
        run = placed.run;
        series = placed.series;
        bySeason = placed.bySeason;
        stages = placed.stages;
        quantityKey = placed.quantityKey;
        samplesByDate = placed.samplesByDate;
        cells = placed.cells;
        exclusions.addAll(placed.exclusions);
        modelled = placed.modelled.clone();
    }

    /** A copy for another member with the same cells and days, which saves locating every sample again. */
    public synchronized Matchup copy() {
        return new Matchup(this);
    }

    /** The name of the observation file. */
    public String observations() {
        return series.settings().name();
    }

    /** The sea cells of the samples that can be paired. */
    public IntStream sampledCells() {
        return samplesByDate.values().stream().flatMap(List::stream).mapToInt(sample -> cells[sample]);
    }

    /** Creates a matchup for each of the surveys' series that is of the run's species. */
    public static List<Matchup> all(ResultMetadata run, List<Survey> surveys) {
        return surveys.stream()
                .flatMap(survey -> survey.series().stream())
                .filter(series -> series.species().equals(run.species()))
                .map(series -> new Matchup(run, series))
                .toList();
    }

    /** Indexes a sample by cell and date if possible, and returns the reason to report if it is never paired. */
    private String locate(int index) {
        Haul haul = haul(index);
        CalendarDate date = haul.date();
        if (haul.problem() != null) {
            return haul.problem();
        }
        if (Double.isNaN(series.samples().get(index).value())) {
            return "not counted";
        }
        if (date == null || Double.isNaN(haul.lat() + haul.lon())) {
            return "no date or position";
        }
        if (!series.settings().usesYear(date.year())) {
            return "outside the chosen years";
        }
        if (Double.isNaN(observed(index))) {
            return "no depth range";
        }
        int cell = gridCell(haul.lat(), haul.lon());
        if (cell < 0) {
            return run.sea().grid().isStation() ? TOO_FAR : OUTSIDE;
        }
        cells[index] = run.sea().seaCell(cell);
        if (cells[index] == Sea.LAND) {
            return ON_LAND;
        }
        samplesByDate.computeIfAbsent(key(date), unused -> new ArrayList<>()).add(index);
        return "outside the written dates";
    }

    private Haul haul(int sample) {
        return series.samples().get(sample).haul();
    }

    private int gridCell(double lat, double lon) {
        Grid grid = run.sea().grid();
        if (grid.isStation()) {
            return grid.distanceMetres(0, lat, lon) <= 1000 * series.settings().radiusKm() ? 0 : -1;
        }
        return grid.cellAt(lat, lon);
    }

    /** A sample's value in the model's unit, by its index in the series. */
    public double observed(int index) {
        SampleSeries.Sample sample = series.samples().get(index);
        return units().equals("m-3") ? sample.value() / sample.haul().metres() : sample.value();
    }

    String units() {
        return series.quantity().isRate() ? "eggs per female d-1" : run.units();
    }

    /** The date to index by. One that the run's calendar lacks counts as the last day of its month. */
    private CalendarDate key(CalendarDate date) {
        CalendarDate key = new CalendarDate(bySeason ? 2001 : date.year(), date.month(), date.day());
        CfCalendar calendar = run.calendar().calendar();
        return calendar.contains(key) ? key : calendar.date(calendar.dayNumberOrNext(key) - 1);
    }

    /** Pairs the samples that are dated within an output record. */
    public synchronized void add(OutputRecord record) {
        for (int day = record.firstDay; day < record.firstDay + record.days; day++) {
            for (int sample : samplesByDate.getOrDefault(key(run.calendar().date(day)), List.of())) {
                if (record.isLongerThanAMonth()) {
                    exclusions.set(sample, "in a yearly record");
                    continue;
                }
                modelled[sample] = value(record, cells[sample], haul(sample).deep());
                exclusions.set(sample, Double.isNaN(modelled[sample]) ? "the model has no egg rate there" : null);
            }
        }
    }

    private double value(OutputRecord record, int cell, boolean deep) {
        double value = record.summary(
                        quantityKey + (deep ? " deep " : " ") + cell, () -> new double[] {inCell(record, cell, deep)})[
                0];
        return series.quantity().isRate() ? value : series.settings().catchability() * value;
    }

    private double inCell(OutputRecord record, int cell, boolean deep) {
        if (series.quantity().isRate()) {
            return record.values("egg_production_rate")
                    .map(rates -> (double) rates[cell])
                    .orElse(Double.NaN);
        }
        double sum = 0;
        for (String stage : stages) {
            sum += record.active(stage, cell) + (deep ? record.diapausing(stage, cell) : 0);
        }
        return sum;
    }

    /** The pairs found so far, in the file's order. */
    public synchronized List<MatchedPair> pairs() {
        return pairs(this::isPaired);
    }

    /** The pairs among some of the samples, by their indices in the series. */
    public synchronized List<MatchedPair> pairsAmong(IntPredicate samples) {
        return pairs(samples.and(this::isPaired));
    }

    /** The model's value for a sample; NaN if it has none. */
    public synchronized double modelled(int sample) {
        return isPaired(sample) ? modelled[sample] : Double.NaN;
    }

    private synchronized boolean isPaired(int sample) {
        return exclusions.get(sample) == null;
    }

    /** For matchups of one file: the pairs of each, restricted to the samples that all of them have paired. */
    static List<List<MatchedPair>> common(List<Matchup> matchups) {
        return matchups.stream()
                .map(each -> each.pairs(sample -> matchups.stream().allMatch(other -> other.isPaired(sample))))
                .toList();
    }

    private List<MatchedPair> pairs(IntPredicate chosen) {
        return IntStream.range(0, cells.length)
                .filter(chosen)
                .mapToObj(this::pairOf)
                .toList();
    }

    private MatchedPair pairOf(int sample) {
        Haul haul = haul(sample);
        CalendarDate date = requireNonNull(haul.date());
        return new MatchedPair(date, haul.lat(), haul.lon(), haul.station(), observed(sample), modelled[sample]);
    }

    public boolean bySeason() {
        return bySeason;
    }

    /** The total size of the excluded samples by reason, where a haul's size may be 1 or its number of rows. */
    synchronized SortedMap<String, Integer> excluded(ToIntFunction<Haul> size) {
        SortedMap<String, Integer> counts = new TreeMap<>();
        for (int sample = 0; sample < cells.length; sample++) {
            String reason = exclusions.get(sample);
            if (reason != null) {
                counts.merge(reason, size.applyAsInt(haul(sample)), Integer::sum);
            }
        }
        return counts;
    }

    /** Advice if most samples miss the sea but would hit it with their longitudes negated; otherwise empty. */
    synchronized String advice() {
        int[] lost = IntStream.range(0, cells.length)
                .filter(sample ->
                        Stream.of(OUTSIDE, TOO_FAR, ON_LAND).anyMatch(reason -> reason.equals(exclusions.get(sample))))
                .toArray();
        long found = IntStream.of(lost)
                .mapToObj(this::haul)
                .mapToInt(haul -> gridCell(haul.lat(), -haul.lon()))
                .filter(cell -> cell >= 0 && run.sea().seaCell(cell) != Sea.LAND)
                .count();
        int placed = samplesByDate.values().stream().mapToInt(List::size).sum();
        return lost.length > placed && found > 2L * placed
                ? "Most samples miss the sea, but " + found
                        + " would find it with their longitudes negated; check positive_west."
                : "";
    }
}
