package org.copeflow.pipeline.config;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.copeflow.models.api.ForcingNeed;
import org.copeflow.models.api.Model;
import org.copeflow.models.api.Parameter;
import org.copeflow.pipeline.config.toml.Setting;
import org.copeflow.pipeline.config.toml.TomlDocument;
import org.copeflow.pipeline.config.toml.TomlEntry;
import org.copeflow.processor.ProcessorSettings.Member;

/** Reads [members] and [sweep]: the run's members. With neither, there is one for each species. */
record EnsembleSection(TomlDocument document, ModelSection model) {
    /** Far more than one machine steps in a day. */
    private static final int MAX_MEMBERS = 1000;

    List<Member> members() {
        List<String> names = document.names("members");
        List<Member> members = names.isEmpty()
                ? oneForEachSpecies()
                : names.stream().map(this::listed).toList();
        Map<String, List<Object>> sweep = new TreeMap<>(document.all(Settings.SWEEP));
        double count =
                members.size() * sweep.values().stream().mapToDouble(List::size).reduce(1, (a, b) -> a * b);
        if (count > MAX_MEMBERS) {
            throw document.problem(
                    Settings.SWEEP,
                    String.format(
                            Locale.ROOT,
                            "this makes %.0f members, and the limit is %d; split it into several runs.",
                            count,
                            MAX_MEMBERS));
        }
        for (Map.Entry<String, List<Object>> axis : sweep.entrySet()) {
            TomlEntry entry = document.entry(Settings.SWEEP.of(axis.getKey()));
            members = members.stream()
                    .flatMap(
                            member -> axis.getValue().stream().map(value -> swept(member, axis.getKey(), value, entry)))
                    .toList();
        }
        if (members.stream()
                        .map(member -> member.name().toLowerCase(Locale.ROOT))
                        .distinct()
                        .count()
                < members.size()) {
            throw document.problem(
                    Settings.SWEEP,
                    "two members would have one name; give each value of [sweep] and each of [members] once.");
        }
        if (!shareForcing(members)) {
            throw document.problem(
                    Settings.SWEEP,
                    "these members need different forcing, such as columns of different depths; run them apart.");
        }
        return members.stream().map(model::labelled).toList();
    }

    /** Whether one forcing stream can serve them all: no two may need the same field at different depths or frequencies. */
    static boolean shareForcing(List<Member> members) {
        List<ForcingNeed> needs = members.stream()
                .flatMap(member -> member.needs().stream())
                .map(ForcingNeed::ifAvailable)
                .distinct()
                .toList();
        return needs.stream().map(ForcingNeed::name).distinct().count() == needs.size();
    }

    private List<Member> oneForEachSpecies() {
        List<String> species = model.species(null);
        return species.stream()
                .map(each -> {
                    Model own = model.modelOf(each, Settings.SPECIES);
                    if (!own.species().contains(each) || Collections.frequency(species, each) > 1) {
                        throw document.problem(
                                Settings.SPECIES,
                                "species for " + own.name() + " must be from " + TomlEntry.toml(own.species())
                                        + ", each once, not " + TomlEntry.toml(species) + ".");
                    }
                    return model.member(each, own, each);
                })
                .toList();
    }

    private Member listed(String name) {
        Setting<String> own = Settings.MEMBER_SPECIES.of(name);
        Setting<String> ownModel = Settings.MEMBER_MODEL.of(name);
        if (!name.matches("[A-Za-z][\\w-]{0,79}")) {
            throw document.problem(
                    own,
                    "the member '" + name
                            + "' names a file, so it must be a letter, then letters, digits, '-' or '_'.");
        }
        Model chosen = document.has(ownModel) ? ModelSection.named(document, ownModel) : null;
        String species = Objects.requireNonNullElseGet(
                document.find(own), () -> model.species(chosen).get(0));
        Model memberModel = chosen == null ? model.modelOf(species, own) : chosen;
        if (!memberModel.species().contains(species)) {
            throw document.problem(
                    own, "the species of " + name + " must be one of " + TomlEntry.toml(memberModel.species()) + ".");
        }
        Member member = model.member(name, memberModel, species);
        for (TomlEntry entry : document.under("members." + name + ".")) {
            if (!entry.key().equals(own.key()) && !entry.key().equals(ownModel.key())) {
                member = changed(
                        member, name, entry.key().substring(entry.key().lastIndexOf('.') + 1), entry.value(), entry);
            }
        }
        return member;
    }

    private Member swept(Member member, String name, Object value, TomlEntry entry) {
        Parameter parameter = ParameterKeys.declared(member, name, entry);
        String label = parameter.symbol().matches("[A-Za-z]+") ? parameter.symbol() : name + "-";
        String text = ParameterKeys.checked(parameter, value, entry)
                .toString()
                .replaceFirst("\\.0$", "")
                .replaceAll("[^\\w.-]", "-");
        return changed(member, member.name() + "_" + label + text, name, value, entry);
    }

    private static Member changed(Member member, String newName, String name, Object value, TomlEntry entry) {
        return member.withParameters(
                newName,
                Map.of(name, ParameterKeys.checked(ParameterKeys.declared(member, name, entry), value, entry)));
    }
}
