package org.copeflow.analysis.skill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import org.copeflow.spacetime.CalendarDate;
import org.junit.jupiter.api.Test;

class YearlySkillTest {
    @Test
    void anomaliesDoNotDependOnWhichStationsAndMonthsAYearSampled() {
        SplittableRandom random = new SplittableRandom(3);
        double[] effects = random.doubles(12, -0.4, 0.4).toArray();
        double mean = DoubleStream.of(effects).average().orElseThrow();
        List<MatchedPair> pairs = new ArrayList<>();
        for (int station = 0; station < 8; station++) {
            for (int year = 0; year < effects.length; year++) {
                // The richer stations are sampled more in the later years, which would look like a trend.
                if (random.nextDouble() < (station < 4 == year < 6 ? 0.9 : 0.3)) {
                    int month = random.nextBoolean() ? 4 : 10;
                    double level = 2 + 0.3 * station + 0.1 * month;
                    pairs.add(new MatchedPair(
                            new CalendarDate(2000 + year, month, 9),
                            44,
                            -63,
                            "s" + station,
                            Math.pow(10, level + effects[year]) - 1,
                            Math.pow(10, 1 + level - effects[year] / 2) - 1));
                }
            }
        }
        pairs.add(new MatchedPair(new CalendarDate(2003, 7, 1), 44, -63, "sampled once", 1e9, 1));
        List<YearlySkill.Year> years = YearlySkill.anomalies(pairs, 1);
        assertThat(years).hasSize(12).allSatisfy(year -> {
            assertThat(year.observed()).isCloseTo(effects[year.year() - 2000] - mean, within(1e-6));
            assertThat(year.model()).isCloseTo(-year.observed() / 2, within(1e-6));
        });
    }
}
