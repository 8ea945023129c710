package org.copeflow.producer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.settings.Adjustment;
import org.copeflow.producer.settings.Anomaly;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.FieldSettings;
import org.copeflow.producer.settings.NetcdfFiles;
import org.copeflow.producer.settings.Overlay;
import org.copeflow.producer.settings.ProducerSettings;
import org.copeflow.producer.settings.StreamedPart;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.FieldLayout;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.spacetime.Grid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A climatology of 10 degC and 2 mg m-3 on six cells from 0 to 6E, with anomalies from real files and tables. */
class AnomalyTest {
    private static final List<FieldLayout> NEEDS = List.of(
            new FieldLayout("temperature", "degC", 1, List.of()),
            new FieldLayout("deep_temperature", "degC", 1, List.of()),
            new FieldLayout("food", "mg m-3", 1, List.of()));
    private static final List<Integer> BASELINE = List.of(2001, 2002);
    private static final double DEGREE_KM = 111.195 * Math.cos(Math.toRadians(50.5));
    private static final String HEADER = "date,lat_min,lat_max,lon_min,lon_max,chl,cover\n";

    @TempDir
    Path directory;

    private final Map<FieldRole, Adjustment> adjustments = new EnumMap<>(FieldRole.class);
    private final Map<FieldRole, List<Overlay>> overlays = new EnumMap<>(FieldRole.class);
    private Forcing forcing;

    private Forcing open(String date) {
        Archive levels = new Archive();
        levels.times = new double[0];
        levels.depths = new double[] {0, 1000};
        Map<FieldRole, FieldSettings> fields = Map.of(
                FieldRole.TEMPERATURE,
                        Archive.files(
                                levels.write(directory.resolve("t.nc"), (t, depth, lat, lon) -> 10),
                                Map.of("climatology", true)),
                FieldRole.CHLOROPHYLL, new FieldSettings.Constant(2),
                FieldRole.BATHYMETRY, new FieldSettings.Constant(210));
        var settings = new ProducerSettings(
                new ProducerSettings.Time(CalendarDate.parse(date), 1, null, 0, true, CfCalendar.STANDARD),
                new ProducerSettings.Space(new Grid(50, 0, 1, 1, 1, 6), 20, true, 20, 800, 10),
                fields,
                adjustments,
                overlays,
                null,
                null,
                new ProducerSettings.Food(1, 0.0),
                280,
                new ProducerSettings.Tracking(7, 10, false, 100, 50, true, 1, null, null, false),
                ProducerSettings.Exchange.CLOSED);
        return new Forcing(
                settings, NEEDS, Set.of(), ForkJoinPool.commonPool(), notice -> {}, null, StreamedPart.WHOLE);
    }

    private void assertField(int need, String date, double tolerance, double... expected) {
        forcing = open(date);
        ForcingFrame frame = Archive.firstFrame(forcing);
        float[] values = Packed.rows(frame.getFields().get(need), frame.getDays())[0];
        assertThat(IntStream.range(0, 6).mapToDouble(cell -> values[cell]).toArray())
                .as(date)
                .containsExactly(expected, within(tolerance));
    }

    private void set(FieldRole role, FieldSettings field, Anomaly anomaly) {
        overlays.put(
                role,
                List.of(new Overlay(
                        "forcing." + role.key() + ".anomalies.a", field, null, null, Adjustment.NONE, anomaly)));
    }

    /** Covers the cells from 2 to 5E, with no data in the last of them. */
    private NetcdfFiles regional(double[] times, String units, Archive.Formula formula) {
        Archive archive = new Archive();
        archive.lons = Archive.steps(2.125, 0.25, 12);
        archive.times = times;
        archive.attributes = List.of("units", units);
        Path file = archive.write(
                directory.resolve("anomalies.nc"),
                (t, depth, lat, lon) -> lon > 4 ? Double.NaN : formula.at(t, depth, lat, lon));
        return Archive.files(
                        file, Map.of("time_stamp", NetcdfFiles.TimeStamp.INSTANT, "variable", "thetao", "units", units))
                .asOverlay();
    }

    /** A seasonal cycle of 8 degrees, in years that are 1 below it, 1 above it and 3 above it. */
    private static double warming(double day, double depth, double lat, double lon) {
        return 12 + 8 * Math.sin(2 * Math.PI * day / 365) + 2 * Math.floor(day / 365) - 1;
    }

    @ParameterizedTest
    @ValueSource(doubles = {1, 5, 7.3, 365 / 12.0})
    void theSourcesOwnSeasonsAreTakenOutAndNothingIsAddedWhereItHasNoData(double spacing) {
        set(
                FieldRole.TEMPERATURE,
                regional(
                        Archive.steps(spacing / 2, spacing, (int) Math.round(3 * 365 / spacing)),
                        "degC",
                        AnomalyTest::warming),
                new Anomaly(false, BASELINE, null, 0));
        assertField(0, "2001-04-03", 0.03, 10, 10, 9, 9, 10, 10);
        assertField(0, "2003-07-01", 0.03, 10, 10, 13, 13, 10, 10);
        assertField(1, "2003-07-01", 0.03, 10, 10, 13, 13, 10, 10);
        assertThat(forcing.end().getFindings().get(0).getText())
                .contains("temperature: 66.7 % of values have no anomaly from [forcing.temperature.anomalies.a]");
        assertThat(forcing.header("", List.of()).getSchedule().getClimatological())
                .isFalse();
        assertField(0, "2000-12-01", 0, 10, 10, 10, 10, 10, 10);
        assertField(0, "2004-02-01", 0, 10, 10, 10, 10, 10, 10);
    }

    @Test
    void anAnomalyFadesWithDepthAndComesBeforeTheFactor() {
        set(
                FieldRole.TEMPERATURE,
                regional(Archive.steps(0.5, 1, 1095), "degC", AnomalyTest::warming),
                new Anomaly(false, BASELINE, 100.0, 0));
        adjustments.put(FieldRole.TEMPERATURE, new Adjustment(2, 0));
        double surface = 2 * (10 + 3 * Math.exp(-0.2));
        double deep = 2 * (10 + 3 * Math.exp(-2));
        assertField(0, "2003-07-01", 0.03, 20, 20, surface, surface, 20, 20);
        assertField(1, "2003-07-01", 0.01, 20, 20, deep, deep, 20, 20);
    }

    @Test
    void aCellWithoutDataTakesItsNearestNeighboursAnomalyOverTheReach() {
        set(
                FieldRole.TEMPERATURE,
                regional(Archive.steps(0.5, 1, 1095), "degC", AnomalyTest::warming),
                new Anomaly(false, BASELINE, null, 1.5 * DEGREE_KM));
        assertField(0, "2003-07-01", 0.03, 10, 11, 13, 13, 11, 10);
        assertField(1, "2003-07-01", 0.03, 10, 11, 13, 13, 11, 10);
        assertField(0, "2004-02-01", 0, 10, 10, 10, 10, 10, 10);
    }

    @Test
    void theReachFollowsTheCloudsAndTellsAnAnomalyOfZeroFromNone() {
        Archive.Formula cloudy =
                (t, depth, lat, lon) -> t > 3 || (t > 2 && lon > 3) ? Double.NaN : lon < 3 ? 4 : t < 1 ? 0 : -4;
        set(
                FieldRole.TEMPERATURE,
                regional(Archive.steps(0.5, 1, 30), "K", cloudy),
                new Anomaly(false, List.of(), null, 4 * DEGREE_KM));
        forcing = open("2001-01-01");
        ForcingFrame frame = Archive.firstFrame(forcing);
        float[][] days = Packed.rows(frame.getFields().get(0), frame.getDays());
        assertThat(days[0]).containsExactly(new float[] {12, 13, 14, 10, 10, 10}, within(1e-3f));
        assertThat(days[1]).containsExactly(new float[] {12, 13, 14, 6, 7, 8}, within(1e-3f));
        assertThat(days[2]).containsExactly(new float[] {12, 13, 14, 13, 12, 11}, within(1e-3f));
        assertThat(days[3]).containsOnly(10);
    }

    @Test
    void aProjectionIsOnePeriodsMonthsLessAnothersAndStaysAClimatology() {
        NetcdfFiles files = regional(
                Archive.steps(0.5, 1, 1095), "K", (t, depth, lat, lon) -> 273.15 + warming(t, depth, lat, lon));
        set(
                FieldRole.TEMPERATURE,
                new FieldSettings.MeanYear(files, 2003, 2003),
                new Anomaly(false, BASELINE, null, 0));
        assertField(0, "1950-05-09", 1e-3, 10, 10, 13, 13, 10, 10);
        assertThat(forcing.header("", List.of()).getSchedule().getClimatological())
                .isTrue();
    }

    @Test
    void aReadyMadeChangeInKelvinIsADifferenceAndAWholeTemperatureIsRefused() {
        double[] times = Archive.steps(0.5, 1, 30);
        set(
                FieldRole.TEMPERATURE,
                regional(times, "K", (t, depth, lat, lon) -> lon < 3 ? -4 : -15),
                new Anomaly(false, List.of(), null, 0));
        assertField(0, "2001-01-09", 1e-5, 10, 10, 6, -3, 10, 10);
        assertThat(forcing.end().getFindings().get(0).getText()).contains("16.7 % of values held at the limit");
        set(
                FieldRole.TEMPERATURE,
                regional(times, "K", (t, depth, lat, lon) -> 280),
                new Anomaly(false, List.of(), null, 0));
        assertThatThrownBy(() -> open("2001-01-09"))
                .hasMessageContainingAll("280.0 is no possible change", "set baseline to some years");
    }

    @Test
    void aBaselineMustBeCovered() {
        set(
                FieldRole.TEMPERATURE,
                regional(Archive.steps(0.5, 1, 365), "degC", AnomalyTest::warming),
                new Anomaly(false, BASELINE, null, 0));
        assertThatThrownBy(() -> open("2001-01-09"))
                .hasMessageContainingAll(
                        "[forcing.temperature.anomalies.a]", "has nothing in 2002", "from 2001 to 2001");
    }

    private void boxes(String rows, double maxGap, double reachKm, List<Integer> baseline) throws IOException {
        boxes(rows, maxGap, reachKm, baseline, 0);
    }

    private void boxes(String rows, double maxGap, double reachKm, List<Integer> baseline, int smoothDays)
            throws IOException {
        Path file = Files.writeString(directory.resolve("boxes.csv"), HEADER + rows);
        set(
                FieldRole.CHLOROPHYLL,
                new FieldSettings.Boxes(file, "chl", null, maxGap, Map.of("cover", 20.0), smoothDays),
                new Anomaly(true, baseline, null, reachKm));
    }

    /** A wide box with 1, 3 and 4 in three years, and a tiny one with ten times as much that halves in the third. */
    private static String threeYears() {
        return LocalDate.of(2001, 1, 1)
                .datesUntil(LocalDate.of(2004, 1, 1))
                .map(date -> date + ",50,51,0,2," + List.of(1, 3, 4).get(date.getYear() - 2001) + ","
                        + (date.getMonthValue() == 6 && date.getYear() == 2003 ? 5 : 90) + "\n" + date
                        + ",50.1,50.2,5.1,5.2," + (date.getYear() == 2003 ? 10 : 20) + ",90\n")
                .collect(Collectors.joining());
    }

    @Test
    void eachBoxGivesItsOwnRatiosAndAGapHasNoneUnlessItIsBridged() throws IOException {
        boxes(threeYears(), 0, 0, BASELINE);
        assertField(2, "2001-03-05", 1e-5, 1, 1, 2, 2, 2, 2);
        assertField(2, "2003-03-05", 1e-5, 4, 4, 2, 2, 2, 1);
        assertField(2, "2003-06-15", 1e-5, 2, 2, 2, 2, 2, 1);
        boxes(threeYears(), 31, 0, BASELINE);
        assertField(2, "2003-06-15", 1e-5, 4, 4, 2, 2, 2, 1);
    }

    @Test
    void smoothingTakesTheGeometricMeanOfTheRowsAroundADayAndRefusesAZero() throws IOException {
        String rows =
                "2001-01-01,50,51,0,2,1,90\n2001-01-02,50,51,0,2,27,90\n2001-01-03,50,51,0,2,1,90\n2001-01-04,50,51,0,2,%d,90\n";
        boxes(String.format(Locale.ROOT, rows, 64), 0, 0, List.of(), 3);
        assertField(2, "2001-01-02", 1e-5, 6, 6, 2, 2, 2, 2);
        assertField(2, "2001-01-04", 1e-5, 16, 16, 2, 2, 2, 2);

        boxes(String.format(Locale.ROOT, rows, 0), 0, 0, List.of(), 3);
        assertThatThrownBy(() -> open("2001-01-01")).hasMessageContaining("boxes.csv: chl is 0 on 2001-01-04");
    }

    @Test
    void anAnomalyFallsToZeroOverItsReach() throws IOException {
        boxes("2001-01-01,50,51,0,2,3,90\n2001-01-02,50,51,0,2,3,90\n", 0, 2 * DEGREE_KM, List.of());
        assertField(2, "2001-01-01", 1e-4, 6, 6, 5, 3, 2, 2);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "2001-01-01,50,51,0,2,3,90 | line 3: this box has another value on 2001-01-01",
                "2001-01-02,51,50,0,2,3,90 | line 3: this is no box",
                "2001-01-02,50,51,,2,3,90 | line 3: this is no box",
                ",50,51,0,2,3,90 | line 3, column date: the date is missing",
                "2001-01-02,50,51,0,2,-999,90 | line 3, column chl: -999"
            })
    void aBadRowIsNamed(String row, String message) throws IOException {
        boxes("2001-01-01,50,51,0,2,1,90\n" + row + "\n", 0, 0, List.of(2001, 2001));
        assertThatThrownBy(() -> open("2001-01-01"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }
}
