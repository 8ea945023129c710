package org.copeflow.producer.series;

import java.util.List;
import java.util.stream.Stream;

/**
 * How a source's files were interpreted, as reported in the run's plan and the output's attributes.
 *
 * @param times the interval that each record covers, and why; empty if there is nothing to report
 * @param assumptions what Copeflow assumed where the files are ambiguous, each with the setting that overrides it
 * @param legacySettings the settings that reproduce the first release's forcing, to resume a run that it stored
 */
public record Interpretation(List<String> times, List<String> assumptions, List<String> legacySettings) {
    public static final Interpretation NONE = new Interpretation(List.of(), List.of(), List.of());

    public static Interpretation assuming(String assumption) {
        return new Interpretation(List.of(), List.of(assumption), List.of());
    }

    public static Interpretation legacy(String setting) {
        return new Interpretation(List.of(), List.of(), List.of(setting));
    }

    public Interpretation and(Interpretation other) {
        return new Interpretation(
                both(times, other.times),
                both(assumptions, other.assumptions),
                both(legacySettings, other.legacySettings));
    }

    private static List<String> both(List<String> some, List<String> more) {
        return Stream.concat(some.stream(), more.stream()).distinct().toList();
    }
}
