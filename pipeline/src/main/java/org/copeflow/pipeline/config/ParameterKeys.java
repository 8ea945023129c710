package org.copeflow.pipeline.config;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.errors.Spelling;
import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.api.Model;
import org.copeflow.models.api.Parameter;
import org.copeflow.pipeline.config.toml.TomlEntry;
import org.copeflow.processor.ProcessorSettings.Member;

/**
 * Checks the names and values of models' parameters in a configuration.
 *
 * @param otherModels models whose parameters are accepted although no member runs them
 */
record ParameterKeys(List<Member> members, List<Model> otherModels) {
    /** The parameter of a member that an entry names. */
    static Parameter declared(Member member, String name, TomlEntry entry) {
        List<Parameter> declared = member.model().parameters(member.species());
        return declared.stream()
                .filter(parameter -> parameter.name().equals(name))
                .findFirst()
                .orElseThrow(() -> unknown(
                        entry,
                        entry.key().substring(0, entry.key().length() - name.length()) + nearestName(name, declared),
                        member.model()));
    }

    static Object checked(Parameter parameter, Object value, TomlEntry entry) {
        try {
            return parameter.check(value);
        } catch (InvalidInputException e) {
            throw entry.problem(String.valueOf(e.getMessage()));
        }
    }

    /** A key under [parameters] must belong to the model of some member that it applies to. */
    void check(TomlEntry entry) {
        List<Model> all = Stream.concat(members.stream().map(Member::model), otherModels.stream())
                .toList();
        List<String> species = all.stream()
                .flatMap(model -> model.species().stream())
                .distinct()
                .toList();
        // A preset picks a model by species, so a species that is left out of this run may have had another.
        List<Model> known = otherModels.isEmpty() ? Model.available() : all;
        String[] parts = entry.key().split("\\.", -1);
        List<Model> owners = known.stream()
                .filter(model -> model.species().contains(parts[1]))
                .toList();
        if (entry.value() instanceof Map && parts.length == 2 && !owners.isEmpty()) {
            return;
        }
        String table = parts.length <= 2 ? "" : owners.isEmpty() ? Spelling.nearest(parts[1], species) : parts[1];
        List<Model> models = members.stream()
                .filter(member -> table.isEmpty() || member.species().equals(table))
                .map(Member::model)
                .toList();
        List<Model> candidates = !models.isEmpty() ? models : owners.isEmpty() ? all : owners;
        List<Parameter> declared = candidates.stream()
                .collect(Collectors.toMap(Model::name, model -> model, (first, again) -> first, LinkedHashMap::new))
                .values()
                .stream()
                .flatMap(model -> model.parameters(model.species().get(0)).stream())
                .toList();
        String valid = Settings.PARAMETERS
                + (table.isEmpty() ? "" : table + ".")
                + nearestName(parts[parts.length - 1], declared);
        if (!valid.equals(entry.key())) {
            throw unknown(entry, valid, candidates.get(0));
        }
    }

    private static String nearestName(String name, List<Parameter> declared) {
        return Stream.concat(
                        declared.stream().filter(parameter -> parameter.name().equals(name)),
                        declared.stream()
                                .filter(parameter -> parameter.symbol().equalsIgnoreCase(name.replace("_", ""))))
                .map(Parameter::name)
                .findFirst()
                .orElseGet(() -> Spelling.nearest(
                        name, declared.stream().map(Parameter::name).toList()));
    }

    private static InputException unknown(TomlEntry entry, String valid, Model model) {
        return entry.problem("unknown key '" + entry.key() + "'; the nearest valid key is '" + valid
                + "'. `copeflow models " + model.name() + "` lists the parameters.");
    }
}
