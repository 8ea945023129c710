package org.copeflow.analysis.results;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RecordSummariesTest {
    private static final int WINDOW = 27;
    private static final ResultMetadata RUN = new ResultMetadata(
            "control",
            "finmarchicus",
            Sea.everywhere(Grid.station(60, 0)),
            RunCalendar.of("noleap", "2001-01-01"),
            false,
            List.of("adult"),
            "m-2");

    @TempDir
    Path scratch;

    private final Random random = new Random(16);

    /** One number for each record of the forecast as it now stands. */
    private final List<Double> values = new ArrayList<>();

    private int reads;

    /** Keeps some records and adds others, checks what the summaries give, and returns the records that had to be read. */
    private int cycle(int kept, int added) throws IOException {
        Path file = scratch.resolve("summaries");
        RecordSummaries summaries = Files.exists(file) ? RecordSummaries.read(file) : new RecordSummaries();
        summaries.rewind(kept);
        values.subList(kept, values.size()).clear();
        random.doubles(added).forEach(values::add);
        reads = 0;
        double[][] running = new double[1][1];
        double expected = 0;
        for (int index = 0; index < values.size(); index++) {
            double value = values.get(index);
            OutputRecord record = new OutputRecord(
                    RUN,
                    index,
                    1,
                    name -> Optional.empty(),
                    summaries.of(index, Math.max(0, values.size() - WINDOW), kept));
            record.addTo("sum", running, () -> {
                running[0][0] += value;
                reads++;
            });
            assertThat(record.summary("own", () -> new double[] {value})).containsExactly(value);
            expected += value;
        }
        assertThat(running[0][0]).isEqualTo(expected);
        summaries.write(file);
        return reads;
    }

    @Test
    void theyAreThoseOfReadingEveryRecordHoweverFarEachCycleGoesBack() throws IOException {
        for (int cycle = 0; cycle < 300; cycle++) {
            int back = random.nextInt(random.nextInt(20) == 0 ? values.size() + 1 : Math.min(30, values.size()) + 1);
            cycle(values.size() - back, random.nextInt(45));
        }
    }

    @Test
    void aDailyCycleReadsAndStoresNoMoreSumsAsTheRunAges() throws IOException {
        List<Long> sizes = new ArrayList<>();
        for (int day = 0; day < 100; day++) {
            // Its own eleven records, yesterday's analysis, and the record that has just become settled.
            assertThat(cycle(day, 11)).isLessThanOrEqualTo(13);
            sizes.add(Files.size(scratch.resolve("summaries")));
        }
        assertThat(sizes.get(99) - sizes.get(98)).isEqualTo(sizes.get(50) - sizes.get(49));
        assertThat(cycle(values.size() - 20, 21))
                .as("a revision within the window")
                .isLessThanOrEqualTo(WINDOW + 1);
    }
}
