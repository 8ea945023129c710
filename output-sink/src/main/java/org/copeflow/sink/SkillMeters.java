package org.copeflow.sink;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.copeflow.analysis.skill.Matchup;
import org.copeflow.analysis.skill.Scale;
import org.copeflow.analysis.skill.Scores;
import org.jspecify.annotations.Nullable;

/** Gauges of a matchup's log-scale skill so far, computed when they are scraped. */
final class SkillMeters {
    private SkillMeters() {}

    static void register(Matchup matchup, MeterRegistry meters) {
        Tags tags = Tags.of(
                "member", matchup.run.member(),
                "observations", matchup.observations(),
                "quantity", matchup.series.quantity().name());
        Gauge.builder("copeflow.skill.pairs", () -> matchup.pairs().size())
                .tags(tags)
                .register(meters);
        Map.<String, Function<Scores, @Nullable Double>>of("r", Scores::r, "rmse", Scores::rmse, "bias", Scores::bias)
                .forEach((name, statistic) -> Gauge.builder("copeflow.skill.log." + name, () -> {
                            Scores scores = Scores.of(matchup.pairs(), Scale.LOG);
                            return Objects.requireNonNullElse(
                                    scores == null ? null : statistic.apply(scores), Double.NaN);
                        })
                        .tags(tags)
                        .register(meters));
    }
}
