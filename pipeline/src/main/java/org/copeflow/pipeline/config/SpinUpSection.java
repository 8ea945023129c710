package org.copeflow.pipeline.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.copeflow.pipeline.config.toml.TomlDocument;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.processor.SpinUpSettings;

/** Reads the settings in [time] that shorten or share the spin-up. */
record SpinUpSection(TomlDocument document, ModelSection model) {
    /** A first year, and the two that must agree with the one before. */
    private static final int FEWEST_YEARS_TO_CONVERGE = 3;

    SpinUpSettings read() {
        double tolerance = document.findOr(Settings.SPIN_UP_TOLERANCE, 0.0);
        int years = document.get(Settings.SPIN_UP);
        if (tolerance > 0 && years < FEWEST_YEARS_TO_CONVERGE) {
            throw document.problem(
                    Settings.SPIN_UP_TOLERANCE,
                    "with a tolerance, time.spin_up_years is the most years to take; set it to "
                            + FEWEST_YEARS_TO_CONVERGE + " or more.");
        }
        return new SpinUpSettings(
                tolerance, years > 0 && document.getUnrecorded(Settings.SPIN_UP_SHARED) ? shared() : List.of());
    }

    /** For each model and species, the member that the run would have without [members] and [sweep]. */
    private List<Member> shared() {
        if (document.has(Settings.PARENT)) {
            throw document.problem(
                    Settings.SPIN_UP_SHARED,
                    "each member of a nested run has its own inflow; remove time.spin_up_shared, or spin up apart and use start_from.");
        }
        Map<List<String>, Member> shared = new LinkedHashMap<>();
        for (Member member : model.members) {
            shared.computeIfAbsent(
                    List.of(member.model().name(), member.species()),
                    key -> model.member(member.species(), member.model(), member.species()));
        }
        if (!EnsembleSection.shareForcing(
                Stream.concat(model.members.stream(), shared.values().stream()).toList())) {
            throw document.problem(
                    Settings.SPIN_UP_SHARED,
                    "the members need other forcing than a spin-up with [parameters] does; move what they have in common there.");
        }
        return List.copyOf(shared.values());
    }
}
