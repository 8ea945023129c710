package org.copeflow.pipeline.init;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.pipeline.config.FieldOptions;
import org.copeflow.producer.gridded.FieldDescription;
import org.copeflow.producer.gridded.FileCatalogue;
import org.copeflow.producer.gridded.variable.FieldNames;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.FilePattern;
import org.copeflow.producer.settings.NetcdfFiles;

/** What a set of files holds, as TOML: comments on each series of files, and a table for each field that a run can use. */
public final class FileInspection {
    private static final int NAMES_LISTED = 40;

    /** A field that a series of files holds, as the sum of one or more variables. */
    public record FoundField(FieldRole role, List<Path> files, List<String> variables, FieldDescription description) {
        FoundField(FieldRole role, List<Path> files, List<String> variables) {
            this(
                    role,
                    files,
                    variables,
                    new FieldDescription(role, NetcdfFiles.of(files).withVariables(variables.subList(0, 1))));
        }
    }

    private final List<FoundField> found = new ArrayList<>();
    private final List<String> findings = new ArrayList<>();

    public FileInspection(List<Path> files) {

        FileCatalogue.series(files).forEach(this::inspect);
    }

    private void inspect(FilePattern glob, List<Path> series) {
        comment(series.size() == 1 ? series.get(0).toString() : glob.text() + " (" + series.size() + " files)");
        try (NetcdfInput file = NetcdfInput.open(series.get(0))) {
            List<String> others = new ArrayList<>(names(FieldNames.candidates(file)));
            int before = found.size();
            for (FieldRole role :
                    FieldRole.forcing().filter(each -> each == each.atSurface()).toList()) {
                try {
                    List<String> variables = names(FieldNames.known(file, role));
                    if (!variables.isEmpty()) {
                        describe(role, series, variables);
                        others.removeAll(variables);
                    }
                } catch (InputException ambiguous) {
                    comment("  needs: " + ambiguous.getMessage());
                }
            }
            boolean mesh = file.variable("glamt").isPresent();
            if (found.size() == before && !mesh && !others.isEmpty()) {
                String first = others.remove(0);
                describe(
                        FieldNames.roleOf(file.variable(first).orElseThrow()).orElse(FieldRole.OTHER),
                        series,
                        List.of(first));
            }
            if (mesh) {
                comment("  a NEMO mesh, which is used for any field on its grid");
            } else if (!others.isEmpty()) {
                comment("  not used: " + others.stream().limit(NAMES_LISTED).collect(Collectors.joining(", "))
                        + (others.size() > NAMES_LISTED ? " and " + (others.size() - NAMES_LISTED) + " more" : ""));
            }
        }
    }

    private static List<String> names(List<NetcdfVariable> variables) {
        return variables.stream().map(NetcdfVariable::name).toList();
    }

    private void describe(FieldRole role, List<Path> series, List<String> variables) {
        FoundField field = new FoundField(role, series, variables);
        FieldDescription description = field.description;
        found.add(field);
        comment("  " + String.join(" + ", variables) + ": "
                + (role == FieldRole.OTHER ? "not recognised by its name" : role.key()));
        description.facts.forEach(
                (topic, text) -> comment(String.format(Locale.ROOT, "    %-6s %s", topic + ":", text)));
        description.assumptions.forEach(assumption -> comment("    assumed: " + assumption));
        description.problems.forEach(lack -> comment("    needs: " + lack));
    }

    private void comment(String text) {
        findings.add(commented(text));
    }

    /** Names come from the files, and must not break out of their comment. */
    static String commented(String text) {
        return "# " + text.replaceAll("\\p{Cntrl}", " ");
    }

    /** The settings that a run would ask for before it could read the files that it would pick. */
    public List<String> missingSettings() {
        return picked().values().stream()
                .flatMap(field -> field.description.problems.stream())
                .distinct()
                .toList();
    }

    public static Path absolute(Path path) {
        return path.toAbsolutePath().normalize();
    }

    public List<String> findings() {
        return findings;
    }

    /** For each recognised field, the files that a run would pick. */
    Map<FieldRole, FoundField> picked() {
        return found.stream()
                .filter(each -> each.role != FieldRole.OTHER)
                .collect(Collectors.groupingBy(
                        FoundField::role,
                        TreeMap::new,
                        Collectors.collectingAndThen(Collectors.toList(), FileInspection::pick)));
    }

    private static FoundField pick(List<FoundField> candidates) {
        FieldRole role = candidates.get(0).role;
        List<Path> best = candidates.size() == 1
                ? List.of()
                : FileCatalogue.holding(
                        candidates.stream().flatMap(way -> way.files.stream()).toList(), role, List.of());
        FoundField first = candidates.stream()
                .filter(way -> best.isEmpty() || best.contains(way.files.get(0)))
                .findFirst()
                .orElseThrow();
        return best.isEmpty() || best.equals(first.files) ? first : new FoundField(role, best, first.variables);
    }

    /** A TOML table for each field, followed by the lines from {@code more}. Food is commented out if there is chlorophyll. */
    public List<String> tables(UnaryOperator<Path> written, Function<FoundField, List<String>> more) {
        List<String> lines = new ArrayList<>();
        Map<FieldRole, FoundField> picked = picked();
        picked.forEach((role, field) -> {
            boolean commentedOut = role == FieldRole.FOOD && picked.containsKey(FieldRole.CHLOROPHYLL);
            lines.add("");
            Stream.concat(table(role.table(), field, written).stream(), more.apply(field).stream())
                    .forEach(line -> lines.add(commentedOut ? commented(line) : line));
            if (!field.description.problems.isEmpty()) {
                lines.add(commented("Add the setting that is named above, under \"needs\"."));
            }
        });
        found.stream().filter(each -> each.role == FieldRole.OTHER).forEach(field -> {
            lines.add("");
            lines.add(commented("To use " + field.variables.get(0)
                    + ", put its field for FIELD, and add units if the file has none:"));
            table("[forcing.FIELD]", field, written).forEach(line -> lines.add(commented(line)));
        });
        return lines;
    }

    private static List<String> table(String name, FoundField field, UnaryOperator<Path> written) {
        List<String> patterns = new ArrayList<>();
        FileCatalogue.series(field.files).forEach((glob, series) -> {
            String pattern = new FilePattern(written.apply(series.get(0)).resolveSibling(""), glob.pattern()).text();
            if (series.size() > 1
                    && !pattern.replace(glob.base().getFileSystem().getSeparator(), "/")
                            .matches(".*[?\\[{\\\\].*")
                    && FilePattern.files(List.of(glob)).equals(series)) {
                patterns.add(pattern);
            } else {
                series.forEach(path -> patterns.add(written.apply(path).toString()));
            }
        });
        return List.of(
                name, "files = " + FieldOptions.toml(patterns), "variable = " + FieldOptions.toml(field.variables));
    }
}
