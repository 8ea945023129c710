package org.copeflow.producer.gridded.variable;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.settings.Aliases;
import org.copeflow.producer.settings.FieldRole;
import org.jspecify.annotations.Nullable;

/** Finds the variables of a file that hold a field, by the names in {@link Aliases}. */
public final class FieldNames {
    private static final String NOT_A_FIELD =
            "(?i).*_(bnds|bounds?)|bounds_.*|vertices_.*|nav_l(on|at).*|(lon|lat)(_.*|gitude|itude)?";

    private static final String OTHER_MEANING =
            "air_.*|.*_wind|sea_ice_.*(velocity|temperature|thickness)|(bolus|downward_sea_water)_.*|.*temperature_anomaly|.* standard_error";

    /**
     * Long names that reveal a different quantity. MOM6's h is a layer's thickness. NEMO reuses a field's standard name
     * for its spread, as ROMS does for its boundaries, its rivers and the forcing of its adjoint and linear models.
     */
    private static final String OTHER_LONG_NAME = "(?i)layer thickness|amplitude of .* cycle|river runoff .*"
            + "|.*(?<! and| with|,) standard deviation|.* (boundary condition|functional|impulse forcing)";

    private static final String GLOBAL_MEAN = "(?i)global (mean|(area )?average) .*";

    /** GFDL's models write a field's squares and extremes under its own standard name and unit. Only this differs. */
    private static final String OTHER_METHOD = "(?s).*\\btime: *(mean_pow.*|(root_mean_square|max|min)\\b.*)";

    private FieldNames() {}

    /** The variables that may be fields: not coordinates, their bounds, or text. */
    public static List<NetcdfVariable> candidates(NetcdfInput file) {
        return file.variables().stream()
                .filter(each -> each.isNumeric()
                        && !each.name().matches(NOT_A_FIELD)
                        && (each.shape().length >= 2
                                || (each.shape().length == 1
                                        && !each.name().startsWith("time")
                                        && !each.dimensions().contains(each.name())
                                        && Mooring.isSinglePoint(file))))
                .toList();
    }

    /** The variables that sum to a field, usually one; empty if none. Prefers depth levels to surface values. */
    public static List<NetcdfVariable> known(NetcdfInput file, FieldRole role) {
        List<NetcdfVariable> fields = fields(file);
        List<NetcdfVariable> common = fields.stream()
                .filter(each -> names(each).anyMatch(name -> Aliases.isCommon(role, name)))
                .toList();
        List<List<NetcdfVariable>> matches = new ArrayList<>();
        common.forEach(each -> matches.add(List.of(each)));
        Aliases.modelSpecific(role).forEach(names -> sum(fields, names).ifPresent(matches::add));

        int most = matches.stream()
                .mapToInt(match -> rank(match.get(0), role))
                .max()
                .orElse(0);
        List<NetcdfVariable> rivals =
                common.stream().filter(each -> rank(each, role) == most).toList();
        if (rivals.size() > 1) {
            throw choiceError(file, role, "has several variables known to be " + role.key(), rivals);
        }
        return matches.stream()
                .filter(match -> rank(match.get(0), role) == most)
                .findFirst()
                .orElse(List.of());
    }

    private static List<NetcdfVariable> fields(NetcdfInput file) {
        return candidates(file).stream()
                .filter(each -> otherMeaning(each).isEmpty())
                .toList();
    }

    /** Evidence, as a clause for a message, that a variable is not the ocean field it seems: "u" may be the wind. */
    public static Optional<String> otherMeaning(NetcdfVariable variable) {
        boolean isMap =
                IntStream.of(variable.shape()).filter(length -> length > 1).count() > 1;
        return variable.textAttribute("standard_name")
                .filter(name -> name.matches(OTHER_MEANING))
                .map(name -> "its standard name is " + name)
                .or(() -> variable.textAttribute("long_name")
                        .filter(name -> name.matches(OTHER_LONG_NAME) || (!isMap && name.matches(GLOBAL_MEAN)))
                        .map(name -> "its long name is '" + name + "'"))
                .or(() -> variable.textAttribute("cell_methods")
                        .filter(methods -> methods.matches(OTHER_METHOD))
                        .map(methods -> "its cell methods are '" + methods.strip() + "'"));
    }

    private static int rank(NetcdfVariable variable, FieldRole role) {
        return role.changesWithTime() ? variable.shape().length : 0;
    }

    private static Optional<List<NetcdfVariable>> sum(List<NetcdfVariable> fields, List<String> names) {
        List<NetcdfVariable> parts = new ArrayList<>();
        for (String name : names) {
            List<NetcdfVariable> found = fields.stream()
                    .filter(each -> names(each).anyMatch(name.replace("?", "")::equalsIgnoreCase))
                    .toList();
            if (found.size() == 1) {
                parts.add(found.get(0));
            } else if (!name.endsWith("?")) {
                return Optional.empty();
            }
        }
        return Optional.of(parts);
    }

    /** The field that a variable holds or contributes to, judged by its name and standard name. */
    public static Optional<FieldRole> roleOf(NetcdfVariable variable) {
        return FieldRole.forcing()
                .filter(role -> otherMeaning(variable).isEmpty())
                .filter(role -> names(variable)
                        .anyMatch(name -> Aliases.isCommon(role, name)
                                || Aliases.modelSpecific(role).stream()
                                        .flatMap(List::stream)
                                        .anyMatch(
                                                alias -> alias.replace("?", "").equalsIgnoreCase(name))))
                .findFirst();
    }

    public static Stream<String> names(NetcdfVariable variable) {
        return Stream.concat(Stream.of(variable.name()), variable.textAttribute("standard_name").stream());
    }

    /** The variable called {@code name} or, if that is null, the one that is recognised as the field. */
    static NetcdfVariable one(NetcdfInput file, FieldRole role, @Nullable String name) {
        List<NetcdfVariable> found = name == null
                ? knownOrLastResort(file, role)
                : file.variable(name).filter(each -> each.shape().length > 0).stream()
                        .toList();
        if (found.size() == 1) {
            if (role == FieldRole.ICE) {
                requireTotalCover(file, found.get(0));
            }
            return found.get(0);
        }
        throw choiceError(
                file,
                role,
                name != null ? "has no field named '" + name + "'" : "has no variable known to be " + role.key(),
                candidates(file));
    }

    /** Rejects ice by thickness category. SIS labels its categories in metres, so they would pass for depths. */
    private static void requireTotalCover(NetcdfInput file, NetcdfVariable ice) {
        for (int d = 0; d < ice.shape().length; d++) {
            String dimension = ice.dimensions().get(d);
            if (ice.shape()[d] > 1
                    && file.variable(dimension)
                            .flatMap(coordinate -> coordinate.textAttribute("long_name"))
                            .filter(name -> name.matches("(?i).*(thickness|categor).*"))
                            .isPresent()) {
                throw new InputException(file.path() + ", variable " + ice.name()
                        + " is the cover of each category of ice; add it up along " + dimension
                        + ", or set variable in " + FieldRole.ICE.table() + " to the total, such as siconc.");
            }
        }
    }

    private static List<NetcdfVariable> knownOrLastResort(NetcdfInput file, FieldRole role) {
        List<NetcdfVariable> known = known(file, role);
        if (!known.isEmpty()) {
            return known;
        }
        List<NetcdfVariable> fields = fields(file);
        return Aliases.lastResort(role).stream()
                .flatMap(name -> sum(fields, List.of(name)).stream())
                .findFirst()
                .orElse(List.of());
    }

    private static InputException choiceError(
            NetcdfInput file, FieldRole role, String problem, List<NetcdfVariable> choices) {
        return new InputException(file.path() + " " + problem + "; set variable in " + role.table() + " to one of: "
                + choices.stream().map(NetcdfVariable::name).collect(Collectors.joining(", ")) + ".");
    }
}
