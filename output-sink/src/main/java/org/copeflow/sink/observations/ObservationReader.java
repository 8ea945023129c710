package org.copeflow.sink.observations;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.sink.observations.SampleSeries.Sample;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.tables.Table;

/** Reads a file of samples, recognising its layout from its columns. */
public final class ObservationReader {
    private static final String CPR_COUNT = "abundance_per_transect";
    private static final String CPR_TAXON = "taxa_id_number";
    private static final Map<Integer, String> CPR_SPECIES = Map.of(40, "finmarchicus", 41, "helgolandicus");
    /** Wilson's protocol: a sample filters 3 m3, and stands for the top 20 m. */
    private static final double CPR_TO_SQUARE_METRE = 20.0 / 3;

    private static final String NET_C5 = "Cfin_CV";
    private static final List<String> NET_COLUMNS =
            List.of("Cfin_CI", "Cfin_CII", "Cfin_CIII", "Cfin_CIV", NET_C5, "Cfin_CVI");
    private static final List<String> NET_STAGES = List.of("C1", "C2", "C3", "C4", "C5", "adult");

    private final ObservationSettings settings;
    private final Table table;

    private ObservationReader(ObservationSettings settings) {
        this.settings = settings;
        table = Table.read(settings.file(), CPR_COUNT, NET_C5);
    }

    public static List<SampleSeries> read(ObservationSettings settings) {
        ObservationReader reader = new ObservationReader(settings);
        return reader.table.has(CPR_COUNT) ? reader.cpr() : reader.nets();
    }

    /** The Continuous Plankton Recorder in long format, with a row for each sample and taxon. */
    private List<SampleSeries> cpr() {
        List<Sample> rows = samples(table.dates("date"), "lat", "lon", counts(CPR_COUNT), CPR_TO_SQUARE_METRE);
        double[] taxa = table.numbers(CPR_TAXON);
        List<List<Object>> tows = rows.stream()
                .map(row -> Arrays.<Object>asList(row.date(), row.lat(), row.lon()))
                .toList();
        List<SampleSeries> series = new ArrayList<>();
        new TreeMap<>(CPR_SPECIES).forEach((taxon, species) -> {
            int[] own = IntStream.range(0, rows.size())
                    .filter(row -> taxa[row] == taxon)
                    .toArray();
            if (own.length > 0) {
                List<Sample> samples =
                        new ArrayList<>(IntStream.of(own).mapToObj(rows::get).toList());
                // A sample that lists only other taxa held none of this one.
                Set<List<Object>> listed =
                        IntStream.of(own).mapToObj(tows::get).collect(Collectors.toCollection(HashSet::new));
                for (int row = 0; row < rows.size(); row++) {
                    if (listed.add(tows.get(row))) {
                        samples.add(new Sample(
                                rows.get(row).date(),
                                rows.get(row).lat(),
                                rows.get(row).lon(),
                                0));
                    }
                }
                series.add(new SampleSeries(
                        settings,
                        species,
                        SampleSeries.LATE_STAGES,
                        List.of("C5", "adult"),
                        false,
                        "count per sample / 3 m3 * 20 m",
                        samples));
            }
        });
        return series;
    }

    /** Full-depth nets with a column for each copepodite stage, in animals per m2. */
    private List<SampleSeries> nets() {
        double[] years = table.numbers("year");
        double[] months = table.numbers("month");
        double[] days = table.numbers("day");
        List<Optional<CalendarDate>> dates = IntStream.range(0, table.size())
                .mapToObj(row -> date(row, years[row], months[row], days[row]))
                .toList();
        List<double[]> counts = NET_COLUMNS.stream().map(this::counts).toList();
        List<SampleSeries> series = new ArrayList<>();
        series.add(net(SampleSeries.LATE_STAGES, dates, counts, 4, 6));
        series.add(net("all copepodites", dates, counts, 0, 6));
        for (int stage = 0; stage < NET_STAGES.size(); stage++) {
            series.add(net(NET_STAGES.get(stage), dates, counts, stage, stage + 1));
        }
        return series;
    }

    private SampleSeries net(
            String quantity, List<Optional<CalendarDate>> dates, List<double[]> counts, int from, int to) {
        double[] sums = IntStream.range(0, table.size())
                .mapToDouble(row -> counts.subList(from, to).stream()
                        .mapToDouble(column -> column[row])
                        .sum())
                .toArray();
        return new SampleSeries(
                settings,
                "finmarchicus",
                quantity,
                NET_STAGES.subList(from, to),
                true,
                "none",
                samples(dates, "latitude", "longitude", sums, 1));
    }

    private Optional<CalendarDate> date(int row, double year, double month, double day) {
        if (Double.isNaN(year + month + day)) {
            return Optional.empty();
        }
        CalendarDate date = new CalendarDate((int) year, (int) month, (int) day);
        if (year < 1000 || year > 9999 || !CfCalendar.STANDARD.has(date)) {
            throw new InputException(
                    table.place(row) + ": year, month and day give " + date + ", which is not a date; correct it.");
        }
        return Optional.of(date);
    }

    /** A negative count is a code, such as -9999 for "seen, not counted". */
    private double[] counts(String column) {
        return DoubleStream.of(table.numbers(column))
                .map(count -> count < 0 ? Double.NaN : count)
                .toArray();
    }

    private List<Sample> samples(
            List<Optional<CalendarDate>> dates, String latColumn, String lonColumn, double[] counts, double factor) {
        double[] lats = table.numbers(latColumn);
        double[] lons = table.numbers(lonColumn);
        return IntStream.range(0, table.size())
                .mapToObj(row -> new Sample(dates.get(row).orElse(null), lats[row], lons[row], counts[row] * factor))
                .toList();
    }
}
