package org.copeflow.analysis.skill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.analysis.observations.ObservationSettings.Protocol;
import org.copeflow.spacetime.CfCalendar;
import org.junit.jupiter.api.Test;

class SeasonalCycleTest {
    private static MatchedPair pair(int day, double lat, double observed, double model) {
        return new MatchedPair(CfCalendar.NOLEAP.date(day), lat, -60.5, "", observed, model);
    }

    private static double wave(int day, int peak) {
        return 100 + 80 * Math.cos(2 * Math.PI * (day + 1 - peak) / 365);
    }

    @Test
    void aWaveGivesItsPeakAndItsRiseEvenAcrossNewYear() {
        SeasonalCycle season = SeasonalCycle.of(
                "",
                IntStream.range(0, 365)
                        .mapToObj(day -> pair(day, 44, wave(day, 200), 2 * wave(day, 20)))
                        .toList());
        assertThat(List.of(season.observed().peakDay(), season.model().peakDay()))
                .containsExactly(200, 20);
        assertThat(List.of(season.observed().startDay(), season.model().startDay()))
                .containsExactly(109, 294);
        // The Gaussian of 15 days keeps exp(-(2 pi 15 / 365)^2 / 2) of the wave.
        assertThat(season.observed().peak()).isCloseTo(100 + 80 * 0.96721, within(0.01));
    }

    @Test
    void partOfAYearOrAFlatCycleGivesNoDate() {
        assertThat(SeasonalCycle.of(
                                "",
                                IntStream.range(0, 200)
                                        .mapToObj(day -> pair(day, 44, day, day))
                                        .toList())
                        .observed())
                .isNull();
        assertThat(SeasonalCycle.of(
                                "",
                                IntStream.range(0, 365)
                                        .mapToObj(day -> pair(day, 44, day, 0))
                                        .toList())
                        .model()
                        .peakDay())
                .isNull();
    }

    @Test
    void wilsonsProtocolKeepsOnlyCellsThatAreSampledInEnoughMonths() {
        List<MatchedPair> pairs = new ArrayList<>();
        for (int cell = 0; cell < 6; cell++) {
            for (int month = cell == 5 ? 1 : 0; month < 12; month++) {
                double model = cell == 5 ? 0 : month == 2 ? 9 - cell : 3 * cell;
                pairs.add(pair(30 * month + 15, 40.2 + cell, 0, model));
                pairs.add(pair(30 * month + 16, 40.9 + cell, 2 * cell, model));
            }
        }
        List<CellMonths.Row> rows = CellMonths.rows(pairs, Protocol.WILSON);
        assertThat(rows).map(CellMonths.Row::n).startsWith(5, 5).endsWith(5, 71);
        assertThat(Stream.of(0, 2, 12)
                        .mapToDouble(row -> rows.get(row).raw().r())
                        .toArray())
                .containsExactly(new double[] {1, -1, 1}, within(1e-9));
        assertThat(CellMonths.rows(pairs, new Protocol(11, 1, 1)).get(12).raw().r())
                .isLessThan(0.5);
        assertThat(CellMonths.rows(pairs.subList(0, 96), Protocol.WILSON)
                        .get(12)
                        .raw())
                .isNull();
    }
}
