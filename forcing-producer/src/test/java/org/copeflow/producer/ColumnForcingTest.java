package org.copeflow.producer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.FieldSettings;
import org.copeflow.producer.settings.FieldSettings.Constant;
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

/** Profiles and light for the models of one water column. */
class ColumnForcingTest {
    private static final List<Double> DEPTHS = List.of(0.0, 25.0, 100.0);
    private static final double LAT = 50;
    private static final double LON = -60;

    @TempDir
    Path directory;

    private final Map<FieldRole, FieldSettings> fields = new EnumMap<>(FieldRole.class);
    private ProducerSettings.StationTableSettings table;
    private ProducerSettings.PaperYear paper;
    private double lat = LAT;
    private String start = "2001-01-02";

    private Forcing forcing(FieldLayout... needs) {
        CalendarDate first = CalendarDate.parse(start);
        var time = new ProducerSettings.Time(
                first, 0, new CalendarDate(first.year(), first.month(), first.day() + 2), 0, true, CfCalendar.STANDARD);
        var settings = new ProducerSettings(
                time,
                new ProducerSettings.Space(Grid.station(lat, LON), 20, true, 20, 800, 10),
                fields,
                Map.of(),
                Map.of(),
                table,
                paper,
                new ProducerSettings.Food(40, null),
                280,
                new ProducerSettings.Tracking(31, 10, false, 100, 50, true, 1, null, null, false),
                ProducerSettings.Exchange.CLOSED);
        return new Forcing(
                settings,
                List.of(needs),
                Set.of("w"),
                ForkJoinPool.commonPool(),
                notice -> {},
                null,
                StreamedPart.WHOLE);
    }

    private static FieldLayout profile(String name, int perDay) {
        return new FieldLayout(name, "", perDay, DEPTHS);
    }

    private static FieldLayout single(String name, int perDay) {
        return new FieldLayout(name, "", perDay, List.of());
    }

    /** The last need's samples over two days. */
    private float[][] samples(FieldLayout... needs) {
        ForcingFrame frame = Archive.firstFrame(forcing(needs));
        return Packed.rows(frame.getFields().get(needs.length - 1), 2 * needs[needs.length - 1].getSamplesPerDay());
    }

    private void table(String rows, String station, double maxGap, boolean extend) throws IOException {
        table = new ProducerSettings.StationTableSettings(
                Files.writeString(directory.resolve("casts.csv"), rows.replace('/', '\n')),
                station,
                false,
                maxGap,
                extend,
                Map.of());
    }

    private Archive gsbm(String variable, String units, double hours, boolean levels) {
        Archive archive = new Archive();
        archive.variable = variable;
        archive.attributes = List.of("units", units);
        archive.lons = Archive.steps(-61, 2, 2);
        archive.depths = levels ? new double[] {0, 50, 200} : new double[0];
        archive.times = Archive.steps(0, hours / 24, (int) (6 * 24 / hours));
        return archive;
    }

    @Test
    void aColumnIsCutFromModelOutputOnThreeClocksInSolarTime() {
        fields.put(
                FieldRole.TEMPERATURE,
                Archive.files(
                        gsbm("votemper", "degC", 2, true)
                                .write(directory.resolve("t.nc"), (time, z, y, x) -> 5 + time - z / 100),
                        Map.of()));

        for (String group : List.of("flag", "diat", "microz")) {
            gsbm(group, "mmol N m-3", 48, true)
                    .write(directory.resolve(group + ".nc"), (time, z, y, x) -> (1 + time) * group.length() / 100);
        }
        fields.put(FieldRole.FOOD, Archive.files(directory, Map.of("variable", "flag diat microz")));
        fields.put(
                FieldRole.PAR,
                Archive.files(
                        gsbm("par", "umol m-2 s-1", 4, false)
                                .write(
                                        directory.resolve("par.nc"),
                                        (time, z, y, x) -> Math.abs(time % 1 - 16.0 / 24) < 1e-6 ? 457 : 0),
                        Map.of()));

        // At 60W, solar noon on 2 January is 16:00 UTC.
        double noon = 1 + 16.0 / 24;
        assertThat(samples(profile("temperature", 12))[6])
                .containsExactly(
                        new float[] {(float) (5 + noon), (float) (4.75 + noon), (float) (4 + noon)}, within(1e-5f));
        assertThat(samples(profile("food", 12))[6][1]).isCloseTo((float) (79.5 * 0.14 * (1 + noon)), within(1e-4f));
        float[][] light = samples(single("par", 48));
        assertThat(new float[] {light[0][0], light[20][0], light[24][0]})
                .containsExactly(new float[] {0, 50, 100}, within(1e-3f));
    }

    @Test
    void withNoLightGivenItComesFromTheSun() {
        start = "2001-06-21";
        float[][] light = samples(single("par", 48));
        assertThat(light[0][0]).isZero();
        assertThat(light[24][0]).isCloseTo((float) (280 * Math.cos(Math.toRadians(LAT - 23.44))), within(0.1f));
        double mean = Stream.of(light)
                .limit(48)
                .mapToDouble(sample -> sample[0])
                .average()
                .orElseThrow();
        assertThat((double) samples(single("daily_mean_par", 24))[3][0]).isCloseTo(mean, withinPercentage(0.5));
    }

    @Test
    void aDailyMeanOfLightIsSharedOutByTheSun() {
        fields.put(FieldRole.PAR, new Constant(30));
        float[][] light = samples(single("par", 48));
        assertThat(light[0][0]).isZero();
        assertThat(Stream.of(light).mapToDouble(sample -> sample[0]).average().orElseThrow())
                .isCloseTo(30, withinPercentage(1));
    }

    @Test
    void surfaceValuesAreNotTakenForAProfile() {
        fields.put(
                FieldRole.TEMPERATURE,
                Archive.files(
                        gsbm("sst", "degC", 24, false).write(directory.resolve("t.nc"), (time, z, y, x) -> 5),
                        Map.of()));
        assertThatThrownBy(() -> forcing(profile("temperature", 4))).hasMessageContaining("has only one depth");
    }

    @Test
    void anOptionalFieldIsStreamedOnlyIfItIsGiven() {
        assertThat(forcing(profile("w", 12)).header("", List.of()).getFields()).isEmpty();
        fields.put(FieldRole.W, new Constant(1e-4));
        assertThat(samples(profile("w", 12))[0]).containsOnly(1e-4f);
    }

    private static final String CASTS = "station,date,depth,chlorophyll,sea_temperature"
            + "/A,2001-01-01,0,1,NA/A,2001-01-01,100,0,NA/A,2001-01-05,0,3,NA/A,2001-01-05,100,0,NA"
            + "/A,2001-01-01,0,NA,4/A,2001-01-01,0,NA,6/A,2001-01-01,100,NA,1"
            + "/A,2001-01-02,5,NA,8/A,2001-01-02,25,NA,8/A,2001-01-05,0,NA,5/A,2001-01-05,100,NA,5/B,2001-01-02,0,9,9";

    @Test
    void castsOnSeparateRowsAndIrregularDatesMakeProfiles() throws IOException {
        table(CASTS, "A", 5, false);
        assertThat(samples(profile("food", 4))[2]).containsExactly(60, 45, 0);
        // The shallow cast of 2 January takes its deep value from the casts around it.
        assertThat(samples(profile("temperature", 4))[2]).containsExactly(8, 8, 2);
        assertThat(samples(profile("temperature", 4), single("mixed_layer_depth", 4))[2])
                .containsExactly(25);
        assertThat(samples(single("temperature", 1))[0]).containsExactly(8);
    }

    @Test
    void aModelThatAsksForAnotherUnitIsRefused() throws IOException {
        table(CASTS, "A", 3, true);
        assertThatThrownBy(() -> forcing(new FieldLayout("temperature", "K", 4, DEPTHS)))
                .hasMessageContaining("asks for temperature in K, but Copeflow supplies it in degC");
    }

    @Test
    void aTableThatLeavesDoubtNamesTheSettingThatSettlesIt() throws IOException {
        table(CASTS, null, 5, false);
        assertThatThrownBy(() -> forcing(profile("food", 4)))
                .hasMessageContaining("stations A, B; set forcing.station");
        table(CASTS, "A", 3, false);
        assertThatThrownBy(() -> forcing(profile("temperature", 4)))
                .hasMessageContainingAll("2001-01-02 spans 5 to 25 m", "extend_profiles");
        table(CASTS, "A", 3, true);
        Forcing extended = forcing(profile("temperature", 4));
        assertThat(extended.end().getFindings().get(0).getText()).contains("temperature: 33.3 % of values filled");
        assertThat(samples(profile("temperature", 4))[2]).containsExactly(8, 8, 8);
    }

    @Test
    void daysOfTheYearAreAClimatology() throws IOException {
        table(
                "yearday,depth_m,temperature"
                        + IntStream.rangeClosed(1, 365)
                                .mapToObj(day -> "/" + day + ",0," + day / 10.0 + "/" + day + ",100,0")
                                .collect(Collectors.joining()),
                null,
                0,
                false);
        start = "1975-02-10";
        assertThat(samples(profile("temperature", 4))[2][0]).isCloseTo(4.1f, within(1e-5f));
    }

    @Test
    void brennansYearHasItsKnots() {
        paper = new ProducerSettings.PaperYear("brennan", Map.of("bloom_food", 200.0));
        start = "2001-04-23";
        assertThat(samples(profile("food", 12))[0]).containsExactly(200, 200, 0);
        start = "2001-08-14";
        assertThat(samples(profile("temperature", 12))[0])
                .containsExactly(new float[] {10, 4.8f, 3 * 20 / 70f}, within(1e-5f));
    }

    @Test
    void bandarasYearPeaksAsStatedAndKeepsItsHoursInALeapYear() {
        paper = new ProducerSettings.PaperYear("bandara", Map.of());
        lat = 70;
        start = "2001-04-26";
        assertThat(samples(profile("food", 4))[0][1])
                .isCloseTo((float) (180 * Math.pow(1 - 24.0 / 249, 2)), within(1e-3f));
        start = "2001-06-21";
        assertThat(samples(single("par", 4))[2][0] * 4.57f).isCloseTo(1000, within(1e-2f));
        start = "2004-10-10";
        assertThat(samples(single("par", 4))[0][0]).isZero();
    }

    @Test
    void bandarasNoiseIsSeededAndBounded() {
        start = "2001-04-26";
        paper = new ProducerSettings.PaperYear("bandara", Map.of());
        float[][] smooth = samples(profile("food", 4));
        paper = new ProducerSettings.PaperYear("bandara", Map.of("noise", true));
        float[][] noisy = samples(profile("food", 4));
        assertThat(IntStream.range(0, 8).mapToObj(k -> noisy[k][0] / smooth[k][0]))
                .doesNotHaveDuplicates()
                .allMatch(ratio -> ratio >= 0.75 && ratio <= 1.25);
        assertThat(samples(profile("food", 4))).isDeepEqualTo(noisy);
    }
}
