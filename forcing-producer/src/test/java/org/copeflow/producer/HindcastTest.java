package org.copeflow.producer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.producer.settings.Adjustment;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.FieldSettings;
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

/** Several years of files in one directory, through to the frames that a model gets. */
class HindcastTest {
    private static final List<FieldLayout> NEEDS = Stream.of("temperature", "deep_temperature", "food")
            .map(name -> new FieldLayout(name, "", 1, List.of()))
            .toList();

    @TempDir
    Path directory;

    private final Map<FieldRole, Adjustment> adjustments = new EnumMap<>(FieldRole.class);

    /** Daily temperature that counts the days, and chlorophyll on its own grid every five, for 1999 to 2001. */
    private int write(CfCalendar calendar) throws IOException {
        int first = 0;
        for (int year = 1999; year <= 2001; year++) {
            Path own = Files.createDirectory(directory.resolve("" + year));
            Archive archive = new Archive();
            archive.timeAttributes = List.of("units", "days since 1999-01-01", "calendar", calendar.cfName());
            archive.times = Archive.steps(first + 0.5, 1, calendar.yearLength(year));
            archive.lats = Archive.steps(49, 2, 2);
            archive.lons = Archive.steps(-1, 2, 2);
            archive.depths = new double[] {20, 120};
            archive.write(
                    own.resolve("phy_" + year + ".nc"), (time, depth, lat, lon) -> 5 + time / 100 - (depth - 20) / 50);
            first += calendar.yearLength(year);
        }
        Archive plankton = new Archive();
        plankton.variable = "chl";
        plankton.attributes = List.of("units", "mg m-3");
        plankton.timeAttributes = List.of("units", "hours since 1999-01-01", "calendar", calendar.cfName());
        plankton.times = Archive.steps(0, 120, 222);
        plankton.write(directory.resolve("bgc.nc"), (hours, depth, lat, lon) -> 1 + hours / 24_000);
        return first;
    }

    private Forcing forcing() {
        Map<FieldRole, FieldSettings> fields = new EnumMap<>(FieldRole.class);
        FieldRole.forcing()
                .forEach(role -> fields.put(role, new FieldSettings.IfPresent(Archive.files(directory, Map.of()))));
        fields.put(FieldRole.OVERWINTERING_DEPTH, new FieldSettings.Constant(120));
        var settings = new ProducerSettings(
                new ProducerSettings.Time(CalendarDate.parse("1999-01-01"), 3, null, 0, true, null),
                new ProducerSettings.Space(Grid.station(50, 0), 20, true, 20, 800, 10),
                fields,
                adjustments,
                Map.of(),
                null,
                null,
                new ProducerSettings.Food(40, null),
                280,
                new ProducerSettings.Tracking(7, 10, false, 100, 50, true, 1, null, null, false),
                ProducerSettings.Exchange.CLOSED);
        return new Forcing(
                settings, NEEDS, Set.of(), ForkJoinPool.commonPool(), notice -> {}, null, StreamedPart.WHOLE);
    }

    private static double[] series(Forcing forcing, int field) {
        return ForcingProducer.messages(
                        forcing, forcing.header("", List.of()), new SimpleMeterRegistry(), (days, all) -> {})
                .ofType(ForcingFrame.class)
                .map(frame -> Packed.floats(frame.getFields().get(field)))
                .toStream()
                .flatMapToDouble(values -> IntStream.range(0, values.length).mapToDouble(i -> values[i]))
                .toArray();
    }

    @ParameterizedTest
    @CsvSource({
        "standard, 1096",
        "proleptic_gregorian, 1096",
        "julian, 1096",
        "noleap, 1095",
        "all_leap, 1098",
        "360_day, 1080"
    })
    void everyDayOfEveryCalendarGetsItsOwnRecord(String calendar, int days) throws IOException {
        assertThat(write(CfCalendar.named(calendar))).isEqualTo(days);
        assertThat(forcing().header("", List.of()).getSchedule().getCalendar()).isEqualTo(calendar);
        assertThat(series(forcing(), 0)).containsExactly(Archive.steps(5.005, 0.01, days), within(1e-5));
        assertThat(series(forcing(), 2)).containsExactly(Archive.steps(40.02, 0.04, days), within(1e-4));
    }

    @Test
    void warmingReachesTheDeepLayerUnlessThatHasItsOwnOffset() throws IOException {
        write(CfCalendar.NOLEAP);
        adjustments.put(FieldRole.TEMPERATURE, new Adjustment(1, 2));
        adjustments.put(FieldRole.CHLOROPHYLL, new Adjustment(0.5, 0));
        assertThat(IntStream.range(0, 3)
                        .mapToDouble(field -> series(forcing(), field)[0])
                        .toArray())
                .containsExactly(new double[] {7.005, 5.005, 20.01}, within(1e-5));
        assertThat(forcing().header("", List.of()).getProvenance().toString()).contains("plus 2.0 degC", "times 0.5");
        adjustments.put(FieldRole.DEEP_TEMPERATURE, new Adjustment(1, 0));
        assertThat(series(forcing(), 1)[0]).isCloseTo(3.005, within(1e-5));
        adjustments.put(FieldRole.ICE, new Adjustment(0.5, 0));
        assertThatThrownBy(this::forcing).hasMessageContaining("has no ice to apply it to");
    }

    @Test
    void aSurfaceFieldIsNotTakenForTheDeepOne() {
        Archive archive = new Archive();
        archive.timeAttributes = List.of("units", "days since 1999-01-01");
        archive.times = Archive.steps(0, 5, 240);
        archive.write(directory.resolve("sst.nc"), (time, depth, lat, lon) -> 5);
        assertThatThrownBy(this::forcing)
                .hasMessageContaining("needs deep_temperature")
                .hasMessageContaining("only one depth");
    }

    @Test
    void aMissingFileIsRefusedBeforeSteppingByItsDates() throws IOException {
        write(CfCalendar.STANDARD);
        Files.delete(directory.resolve("2000/phy_2000.nc"));
        assertThatThrownBy(this::forcing).hasMessageContaining("no record between 1999-12-31 and 2001-01-01");
    }
}
