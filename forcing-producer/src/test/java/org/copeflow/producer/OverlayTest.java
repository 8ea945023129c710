package org.copeflow.producer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.producer.settings.Adjustment;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.FieldSettings;
import org.copeflow.producer.settings.FieldSettings.Constant;
import org.copeflow.producer.settings.NetcdfFiles;
import org.copeflow.producer.settings.Overlay;
import org.copeflow.producer.settings.ProducerSettings;
import org.copeflow.producer.settings.StreamedPart;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.FieldLayout;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.spacetime.Box;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.Grid;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Overlays, monthly corrections and the basin models' optional fields, along six cells from 0 to 6 degrees east. */
class OverlayTest {
    private static final List<FieldLayout> NEEDS = List.of(
            new FieldLayout("temperature", "degC", 1, List.of()),
            new FieldLayout("subsurface_temperature", "degC", 1, List.of()),
            new FieldLayout("deep_temperature", "degC", 1, List.of()),
            new FieldLayout("bathymetry", "m", 1, List.of()));

    @TempDir
    Path directory;

    private final Map<FieldRole, FieldSettings> fields = new EnumMap<>(FieldRole.class);
    private final Map<FieldRole, Adjustment> adjustments = new EnumMap<>(FieldRole.class);
    private final Map<FieldRole, List<Overlay>> overlays = new EnumMap<>(FieldRole.class);
    private String start = "2001-01-29";

    /** The sea is 50 m deeper in each cell, and the water a degree colder for each 20 m down. */
    @BeforeEach
    void shelf() {
        Archive archive = new Archive();
        archive.lons = Archive.steps(0.5, 1, 6);
        archive.times = new double[0];
        archive.depths = new double[] {0, 400};
        fields.put(
                FieldRole.TEMPERATURE,
                Archive.files(
                        archive.write(directory.resolve("t.nc"), (t, depth, lat, lon) -> 20 - depth / 20),
                        Map.of("climatology", true)));
        archive.depths = new double[0];
        archive.variable = "bathymetry";
        archive.attributes = List.of("units", "m", "positive", "down");
        fields.put(
                FieldRole.BATHYMETRY,
                Archive.files(
                        archive.write(directory.resolve("b.nc"), (t, depth, lat, lon) -> 50 * (lon + 0.5)), Map.of()));
    }

    private Forcing forcing() {
        CalendarDate first = CalendarDate.parse(start);
        var settings = new ProducerSettings(
                new ProducerSettings.Time(first, 0, new CalendarDate(first.year(), 2, 4), 0, true, null),
                new ProducerSettings.Space(new Grid(50, 0, 1, 1, 1, 6), 20, true, 20, 800, 10),
                fields,
                adjustments,
                overlays,
                null,
                null,
                new ProducerSettings.Food(40, null),
                280,
                new ProducerSettings.Tracking(7, 10, false, 100, 50, true, 1, null, null, false),
                ProducerSettings.Exchange.CLOSED);
        return new Forcing(
                settings,
                NEEDS,
                Set.of("subsurface_temperature", "bathymetry"),
                ForkJoinPool.commonPool(),
                notice -> {},
                null,
                StreamedPart.WHOLE);
    }

    /** Checks a field's values on a day counted from 29 January. */
    private void assertField(int need, int day, double... expected) {
        float[] values = Packed.rows(Archive.firstFrame(forcing()).getFields().get(need), 6)[day];
        assertThat(IntStream.range(0, 6).mapToDouble(cell -> values[cell]).toArray())
                .containsExactly(expected, within(1e-4));
    }

    private void lay(FieldRole role, FieldSettings field, Box box, Double shallowerThan, Adjustment change) {
        List<Overlay> own = overlays.computeIfAbsent(role, unused -> new ArrayList<>());
        own.add(new Overlay("forcing." + role.key() + ".overlays.n" + own.size(), field, box, shallowerThan, change));
    }

    /** A finer file over the cells from 2 to 5 degrees east, with no data in the last of them. */
    private NetcdfFiles regional(Archive archive, Archive.Formula formula) {
        archive.lons = Archive.steps(2.125, 0.25, 12);
        return Archive.files(
                        archive.write(
                                directory.resolve("regional.nc"),
                                (t, depth, lat, lon) -> lon > 4 ? Double.NaN : formula.at(t, depth, lat, lon)),
                        Map.of())
                .asOverlay();
    }

    private static Archive daily() {
        Archive archive = new Archive();
        archive.times = Archive.steps(0.5, 1, 730);
        return archive;
    }

    @Test
    void theSecondTemperatureIsAtSixtyMetresOrClearOfTheBed() {
        assertField(1, 0, 18, 17, 17, 17, 17, 17);
        assertField(3, 0, 50, 100, 150, 200, 250, 300);
    }

    @Test
    void aRegionalFieldReplacesTheValuesOnlyWhereItHasDataAndKeepsItsOwnClock() {
        lay(
                FieldRole.TEMPERATURE,
                regional(daily(), (t, depth, lat, lon) -> lon + t / 100),
                null,
                null,
                Adjustment.NONE);
        assertField(0, 0, 19, 19, 2.785, 3.785, 19, 19);
        assertField(0, 5, 19, 19, 2.835, 3.835, 19, 19);
        // It has one level, so it says nothing of the water below.
        assertField(1, 0, 18, 17, 17, 17, 17, 17);
        ForcingHeader header = forcing().header("", List.of());
        assertThat(header.getSchedule().getClimatological()).isFalse();
        assertThat(header.getProvenance().toString())
                .contains("forcing.temperature.overlays.n0", "regional.nc", "for 33.3 % of values");
        start = "2003-01-29";
        assertThatThrownBy(this::forcing)
                .hasMessageContaining("regional.nc")
                .hasMessageContaining("the run needs 2003-01-29");
    }

    @Test
    void oneWithLevelsReachesTheDeeperFieldsToo() {
        Archive archive = daily();
        archive.times = Archive.steps(28.5, 1, 7);
        archive.depths = new double[] {0, 400};
        lay(FieldRole.TEMPERATURE, regional(archive, (t, depth, lat, lon) -> depth / 100), null, null, Adjustment.NONE);
        assertField(1, 0, 18, 17, 0.6, 0.6, 17, 17);
        assertField(2, 0, 18, 15.5, 1.4, 1.9, 8, 5.5);
    }

    @Test
    void overlaysApplyInOrderWithinTheirLimitsAndAnExperimentComesLast() {
        lay(FieldRole.TEMPERATURE, new Constant(4), new Box(40, 60, 1, 4), null, Adjustment.NONE);
        lay(FieldRole.TEMPERATURE, null, null, 120.0, new Adjustment(0.5, 0));
        adjustments.put(FieldRole.TEMPERATURE, new Adjustment(1, 2));
        assertField(0, 0, 11.5, 4, 6, 6, 21, 21);
        assertField(1, 0, 11, 10.5, 19, 19, 19, 19);
        assertThat(forcing().header("", List.of()).getProvenance())
                .contains(new Attribute("idealised_forcing", "temperature"));
    }

    @Test
    void aMonthlyCorrectionHoldsForEachDayOfItsMonth() {
        List<Double> offsets =
                DoubleStream.iterate(-1, offset -> offset - 1).limit(12).boxed().toList();
        adjustments.put(FieldRole.TEMPERATURE, new Adjustment(List.of(0.5), offsets));
        assertField(0, 2, 8.5, 8.5, 8.5, 8.5, 8.5, 8.5);
        assertField(0, 3, 7.5, 7.5, 7.5, 7.5, 7.5, 7.5);
        assertField(1, 3, 7, 6.5, 6.5, 6.5, 6.5, 6.5);
        adjustments.put(
                FieldRole.TEMPERATURE,
                new Adjustment(
                        List.of(0.0), offsets.stream().map(offset -> 2 * offset).toList()));
        assertThatThrownBy(() -> assertField(0, 0))
                .hasMessageContaining("in month 2; change offset or factor in [forcing.temperature]");
    }

    @Test
    void datedFilesAverageIntoAClimatology() {
        NetcdfFiles files = regional(daily(), (t, depth, lat, lon) -> t < 365 ? 3 : 6);
        lay(FieldRole.TEMPERATURE, new FieldSettings.MeanYear(files, 2001, 2002), null, null, Adjustment.NONE);
        start = "1990-01-29";
        assertField(0, 0, 19, 19, 4.5, 4.5, 19, 19);
        assertThat(forcing().header("", List.of()).getSchedule().getClimatological())
                .isTrue();
        lay(FieldRole.TEMPERATURE, new FieldSettings.MeanYear(files, 2002, 2003), null, null, Adjustment.NONE);
        assertThatThrownBy(this::forcing)
                .hasMessageContaining("overlays.n1")
                .hasMessageContaining("no record in 2003-01");
    }

    @Test
    void finerReliefMovesTheSeaBedAndWhatDependsOnIt() {
        lay(FieldRole.BATHYMETRY, new Constant(30), new Box(40, 60, 5, 6), null, Adjustment.NONE);
        assertField(3, 0, 50, 100, 150, 200, 250, 30);
        assertField(2, 0, 18, 15.5, 13, 10.5, 8, 19);
    }
}
