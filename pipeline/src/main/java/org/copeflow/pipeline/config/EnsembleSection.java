package org.copeflow.pipeline.config;

import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.copeflow.models.api.ForcingNeed;
import org.copeflow.models.api.Model;
import org.copeflow.models.api.Parameter;
import org.copeflow.pipeline.config.toml.Setting;
import org.copeflow.pipeline.config.toml.TomlDocument;
import org.copeflow.pipeline.config.toml.TomlEntry;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.producer.settings.FieldRole;
import org.jspecify.annotations.Nullable;

/** Reads [members] and [sweep]: the run's members. With neither, there is one for each species. */
record EnsembleSection(TomlDocument document, ModelSection model) {
    /** Far more than one machine steps in a day. */
    private static final int MAX_MEMBERS = 1000;

    private static final String FORCING = "forcing.";

    List<Member> members() {
        List<String> models = document.findOr(Settings.SWEPT_MODELS, List.of());
        List<Member> members = models.isEmpty()
                ? unswept(null)
                : models.stream()
                        .flatMap(name -> unswept(ModelSection.named(document, Settings.SWEPT_MODELS, name)).stream()
                                .map(member -> member.withParameters(
                                        member.name() + "_" + name.replaceAll("[^\\w.-]", "-"), Map.of())))
                        .toList();
        Map<String, List<Object>> sweep = new TreeMap<>();
        document.under("sweep.").stream()
                .filter(entry -> !entry.key().equals(Settings.SWEPT_MODELS.key()) && !(entry.value() instanceof Map))
                .map(entry -> entry.key().substring("sweep.".length()))
                .forEach(name -> sweep.put(name, document.get(Settings.SWEEP.of(name))));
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

    /** The listed members, or else one for each species. A swept model replaces any other. */
    private List<Member> unswept(@Nullable Model swept) {
        List<String> names = document.names("members");
        return names.isEmpty()
                ? oneForEachSpecies(swept)
                : names.stream().map(name -> listed(name, swept)).toList();
    }

    private List<Member> oneForEachSpecies(@Nullable Model swept) {
        List<String> species = model.species(swept);
        return species.stream()
                .map(each -> {
                    Model own = swept != null ? swept : model.modelOf(each, Settings.SPECIES);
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

    private Member listed(String name, @Nullable Model swept) {
        Setting<String> own = Settings.MEMBER_SPECIES.of(name);
        Setting<String> ownModel = Settings.MEMBER_MODEL.of(name);
        if (!name.matches("[A-Za-z][\\w-]{0,79}")) {
            throw document.problem(
                    own,
                    "the member '" + name
                            + "' names a file, so it must be a letter, then letters, digits, '-' or '_'.");
        }
        if (swept != null && document.has(ownModel)) {
            throw document.problem(ownModel, "sweep.model sets every member's model; remove it, or this.");
        }
        Model chosen = document.has(ownModel) ? ModelSection.named(document, ownModel) : swept;
        String species = Objects.requireNonNullElseGet(
                document.find(own), () -> model.species(chosen).get(0));
        Model memberModel = chosen == null ? model.modelOf(species, own) : chosen;
        if (!memberModel.species().contains(species)) {
            throw document.problem(
                    own, "the species of " + name + " must be one of " + TomlEntry.toml(memberModel.species()) + ".");
        }
        Member member = model.member(name, memberModel, species);
        for (TomlEntry entry : document.under("members." + name + ".")) {
            String key = entry.key().substring(("members." + name + ".").length());
            if (key.startsWith(FORCING) && !(entry.value() instanceof Map)) {
                document.get(new Setting<>(entry.key(), Settings.MEMBER_OFFSET.type(), null, ""));
                member = withForcing(member, name, key, entry.value(), entry);
            } else if (!entry.key().equals(own.key()) && !entry.key().equals(ownModel.key())) {
                member = changed(
                        member, name, entry.key().substring(entry.key().lastIndexOf('.') + 1), entry.value(), entry);
            }
        }
        return member;
    }

    private Member swept(Member member, String name, Object value, TomlEntry entry) {
        if (name.startsWith(FORCING)) {
            document.get(new Setting<>(entry.key(), Settings.SWEPT_OFFSETS.type(), null, ""));
            String label = name.substring(FORCING.length()).replace('.', '_') + "_"
                    + value.toString().replaceFirst("\\.0$", "");
            return withForcing(member, member.name() + "_" + label, name, value, entry);
        }
        Parameter parameter = ParameterKeys.declared(member, name, entry);
        String label = parameter.symbol().matches("[A-Za-z]+") ? parameter.symbol() : name + "-";
        String text = ParameterKeys.checked(parameter, value, entry)
                .toString()
                .replaceFirst("\\.0$", "")
                .replaceAll("[^\\w.-]", "-");
        return changed(member, member.name() + "_" + label + text, name, value, entry);
    }

    /** Sets one of a member's own offsets or factors. They are kept sorted, so that members with the same ones share their forcing. */
    private static Member withForcing(Member member, String newName, String key, Object value, TomlEntry entry) {
        if (FieldRole.forcing()
                .anyMatch(role -> !role.changesWithTime() && key.startsWith(FORCING + role.key() + "."))) {
            throw entry.problem(
                    "members share the sea bed and the overwintering depth; change those in a run of its own.");
        }
        String changes = Stream.concat(
                        Stream.of(member.forcing().split("; ", -1))
                                .filter(change -> !change.isEmpty() && !change.startsWith(key + " ")),
                        Stream.of(key + " = " + TomlEntry.toml(value)))
                .sorted()
                .collect(Collectors.joining("; "));
        return new Member(newName, member.model(), member.species(), member.parameters(), member.fitted(), changes);
    }

    private static Member changed(Member member, String newName, String name, Object value, TomlEntry entry) {
        return member.withParameters(
                newName,
                Map.of(name, ParameterKeys.checked(ParameterKeys.declared(member, name, entry), value, entry)));
    }
}
