package org.copeflow.analysis.regions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntBinaryOperator;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.ResultMetadata;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Analytic years at a station, averaged into records of various lengths. */
class RegionYearTest {
    private static final List<String> STAGES = List.of("C1", "C5", "diapause");

    /** Each year is 10 days later and 100 diapausers richer than the last. An autumn generation outnumbers the spring's. */
    private static double stage(int stage, double day) {
        int year = (int) (day / 365);
        double intoYear = day % 365 - 10 * year;
        double asleep = 1 / (1 + Math.exp((intoYear - 70) / 12)) + 1 / (1 + Math.exp((240 - intoYear) / 12));
        double young = 500 * Math.exp(-Math.pow((intoYear - 120) / 30, 2))
                + 800 * Math.exp(-Math.pow((intoYear - 270) / 30, 2));
        return stage == 0 ? young : (1000 + 100 * year) * (stage == 1 ? 1 - asleep : asleep);
    }

    private static List<RegionYear> years(String every, int days, boolean climatological, IntBinaryOperator scale) {
        RunCalendar calendar = RunCalendar.of("noleap", "2001-01-01");
        var run = new ResultMetadata(
                "a", "finmarchicus", Sea.everywhere(Grid.station(60, 0)), calendar, climatological, STAGES, "m-2");
        RegionalSeries series = new RegionalSeries(run, List.of());
        int first = 0;
        while (first < days) {
            int end = Math.min(
                    days,
                    every.equals("month")
                            ? calendar.nextMonth(first)
                            : calendar.nextInterval(first, Integer.parseInt(every)));
            float[] means = new float[3];
            for (int day = first; day < end; day++) {
                for (int stage = 0; stage < 3; stage++) {
                    means[stage] += (float) (stage(stage, day + 0.5) * scale.applyAsInt(stage, day) / (end - first));
                }
            }
            series.add(new OutputRecord(
                    run, first, end - first, name -> Optional.of(means).filter(unused -> name.equals("abundance"))));
            first = end;
        }
        return RegionYear.all(series, 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"1", "7", "month"})
    void eachWholeYearHasItsTimingToWithinThreeDays(String every) {
        List<RegionYear> years = years(every, 3 * 365 + 200, false, (stage, day) -> 1);
        assertThat(years).extracting(RegionYear::year).containsExactly(2001, 2002, 2003);
        for (int year = 0; year < 3; year++) {
            Phenology timing = years.get(year).timing();
            assertThat(timing.springPeakDay()).isCloseTo(120 + 10 * year, within(3));
            assertThat(timing.diapauseExitDay()).isCloseTo(70 + 10 * year, within(3));
            assertThat(timing.diapauseEntryDay()).isCloseTo(240 + 10 * year, within(3));
            List<Float> anomalies = years.get(year).anomalies();
            assertThat(anomalies.get(0) + anomalies.get(2)).isCloseTo(100f * (year - 1), within(0.1f));
        }
    }

    @Test
    void thereIsNoTimingInYearlyRecordsNorOfWhatDoesNotHappen() {
        assertThat(years("366", 730, false, (stage, day) -> 1))
                .hasSize(2)
                .allSatisfy(year -> assertThat(year.timing().days()).containsOnlyNulls());
        assertThat(years("7", 365, true, (stage, day) -> 0).get(0).timing().days())
                .containsOnlyNulls();
        assertThat(years("7", 365, true, (stage, day) -> stage == 2 ? 0 : 1)
                        .get(0)
                        .timing()
                        .days())
                .map(Objects::nonNull)
                .containsExactly(true, false, false);
    }
}
