package org.copeflow.processor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.models.api.Model;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.api.Workers;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.processor.ProcessorSettings.Period;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.ForcingEnd;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.schemas.wire.Progress;
import org.copeflow.schemas.wire.ResultRecord;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;
import org.copeflow.streaming.StreamException;
import org.copeflow.streaming.StreamHeaders;
import org.copeflow.streaming.coordination.MemberAssignment;
import org.copeflow.streaming.metrics.Liveness;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

class ModelProcessorTest {
    static final Model WILSON = Model.available().stream()
            .filter(model -> model.name().equals("wilson"))
            .findFirst()
            .orElseThrow();

    private static ProcessorSettings settings(Period every) {
        return new ProcessorSettings(
                List.of(new Member(
                        "a", WILSON, "finmarchicus", new Parameters(WILSON.parameters("finmarchicus"), Map.of()), "")),
                every,
                "same",
                List.of(),
                null,
                null,
                DriftSettings.NONE,
                SpinUpSettings.FIXED);
    }

    /** A station's stream. From the second year on it is warmer by {@code warming}. */
    static List<SpecificRecord> forcing(int days, int spinUp, boolean repeating, float warming) {
        Schedule schedule = new Schedule("noleap", "2001-01-01", days, spinUp, repeating, repeating);
        RunCalendar calendar = StreamHeaders.calendar(schedule);
        List<SpecificRecord> stream = new ArrayList<>();
        stream.add(new ForcingHeader(
                "same",
                StreamHeaders.domain(Sea.everywhere(Grid.station(60, 0))),
                schedule,
                settings(Period.DAY).needs(),
                List.of()));
        int streamed = StreamHeaders.streamedDays(schedule);
        for (int first = 0; first < streamed; first = calendar.nextInterval(first, 7)) {
            int length = Math.min(streamed, calendar.nextInterval(first, 7)) - first;
            float[][] values = new float[3][length];
            for (int day = 0; day < length; day++) {
                double season = Math.sin((first + day) % 365 * Math.PI / 365);
                values[0][day] = (float) (5 + 4 * season + (first >= 365 ? warming : 0));
                values[1][day] = 4;
                values[2][day] = (float) (10 + 60 * season);
            }
            stream.add(new ForcingFrame(
                    first,
                    length,
                    Stream.of(values).map(field -> Packed.of(field)).toList(),
                    List.of()));
        }
        stream.add(new ForcingEnd(List.of()));
        return stream;
    }

    private static List<SpecificRecord> results(Period every, List<SpecificRecord> forcing) {
        List<SpecificRecord> results = new ArrayList<>();
        new ModelProcessor(
                        settings(every),
                        new Workers(ForkJoinPool.commonPool()),
                        new SimpleMeterRegistry(),
                        new Liveness(),
                        null,
                        null)
                .runPass(MemberAssignment.all(1), Flux.fromIterable(forcing), results::add, Schedulers.immediate())
                .block();
        return results;
    }

    private static List<ResultRecord> records(Period every, List<SpecificRecord> forcing) {
        return Flux.fromIterable(results(every, forcing))
                .ofType(ResultRecord.class)
                .collectList()
                .block();
    }

    private static List<List<ByteBuffer>> days(List<SpecificRecord> forcing) {
        return records(Period.DAY, forcing).stream()
                .map(ResultRecord::getValues)
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"100, 2, false", "500, 2, false", "500, 2, true", "1000, 0, true", "100, 0, true", "365, 1, true"})
    void replayingAYearEqualsStreamingItAgain(int days, int spinUp, boolean repeating) {
        List<List<ByteBuffer>> streamed = days(forcing(365 * spinUp + days, 0, false, 0));
        assertThat(days(forcing(days, spinUp, repeating, 0)))
                .isEqualTo(streamed.subList(365 * spinUp, streamed.size()));
    }

    @Test
    void spinUpRepeatsTheFirstYearOnly() {
        List<List<ByteBuffer>> steady = days(forcing(730, 2, false, 0));
        List<List<ByteBuffer>> warming = days(forcing(730, 2, false, 1));
        assertThat(warming.subList(0, 365)).isEqualTo(steady.subList(0, 365));
        assertThat(warming.get(365)).isNotEqualTo(steady.get(365));
    }

    @ParameterizedTest
    @CsvSource({"MONTH, 14", "WEEK, 57"})
    void aRecordIsTheMeanOfItsDays(Period every, int count) {
        List<ResultRecord> daily = records(Period.DAY, forcing(400, 1, false, 0));
        List<ResultRecord> records = records(every, forcing(400, 1, false, 0));
        assertThat(records).hasSize(count);
        assertThat(records.stream().mapToInt(ResultRecord::getDays).sum()).isEqualTo(400);
        for (ResultRecord record : records) {
            double adults = daily.subList(record.getFirstDay(), record.getFirstDay() + record.getDays()).stream()
                    .mapToDouble(day -> Packed.floats(day.getValues().get(0))[12])
                    .average()
                    .orElseThrow();
            assertThat((double) Packed.floats(record.getValues().get(0))[12]).isCloseTo(adults, withinPercentage(1e-4));
        }
    }

    @Test
    void progressEndsAtThePlannedDays() {
        Progress last = Flux.fromIterable(results(Period.MONTH, forcing(400, 3, true, 0)))
                .ofType(Progress.class)
                .blockLast();
        assertThat(last).isEqualTo(new Progress("a", 1495L, 1495L, 0, 399));
    }

    @ParameterizedTest
    @CsvSource({"0, out of place", "2, should go on with 2001-01-08", "4, ended after 21 of its 28 days"})
    void aStreamWithAMessageMissingStopsTheRun(int missing, String message) {
        List<SpecificRecord> forcing = forcing(28, 0, false, 0);
        forcing.remove(missing);
        assertThatThrownBy(() -> results(Period.DAY, forcing))
                .isInstanceOf(StreamException.class)
                .hasMessageContaining(message);
    }
}
