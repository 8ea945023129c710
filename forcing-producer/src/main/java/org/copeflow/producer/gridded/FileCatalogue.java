package org.copeflow.producer.gridded;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.gridded.variable.Axes;
import org.copeflow.producer.gridded.variable.FieldNames;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.FilePattern;

/** Groups a directory's files into series, whose names differ only by date, and picks the series that holds a field. */
public final class FileCatalogue {
    private static final String DATES = "y\\d{4}(m\\d\\d)?(d\\d\\d)?|\\d{4,}([-_]\\d\\d(?!\\w*[a-z]))*";

    private static final String RESTARTS =
            ".*restart.*|(.*\\.)?(MOM|ice_model|ocean_\\w+)\\.res[._].*|MOM_IC.*|output\\.(abort|init).*";

    /** The output frequency in a file name, as in NEMO's ORCA025_5d_20000101_20001231_grid_T.nc. */
    private static final Pattern FREQUENCY = Pattern.compile("_(\\d{1,3})(h|d|mo?|y)_");

    /** A series that holds the field, with its ranking criteria: spatial dimensions, and days between records. */
    private record Candidate(List<Path> files, int dimensions, double days) {}

    private FileCatalogue() {}

    /** The series, keyed by a glob that matches their file names. A model's restart files are left out. */
    public static Map<FilePattern, List<Path>> series(List<Path> files) {
        return files.stream()
                .filter(file -> !String.valueOf(file.getFileName()).matches(RESTARTS))
                .collect(Collectors.groupingBy(
                        file -> new FilePattern(
                                file.resolveSibling(""),
                                String.valueOf(file.getFileName())
                                        .replaceAll(DATES, "*")
                                        .replaceAll("\\*([-_]?\\*)+", "*")),
                        LinkedHashMap::new,
                        Collectors.toList()));
    }

    /** The files that hold a field, if any. Prefers series with depth levels, then the most frequent model output. */
    public static List<Path> holding(List<Path> files, FieldRole role, List<String> variables) {
        List<Candidate> candidates = new ArrayList<>();
        for (List<Path> series : series(files).values()) {
            try (NetcdfInput file = NetcdfInput.open(series.get(0))) {
                List<NetcdfVariable> found = variables.isEmpty()
                        ? FieldNames.known(file, role)
                        : file.variable(variables.get(0)).stream().toList();
                if (!found.isEmpty() && role.changesWithTime()) {
                    candidates.add(new Candidate(series, dimensions(found.get(0)), days(series.get(0))));
                } else if (!found.isEmpty()) {
                    int rank = found.get(0).name().equals("tmask") ? 1 : 0;
                    candidates.add(new Candidate(series.subList(0, 1), rank, 0));
                }
            }
        }
        // A run directory also holds the model's input, such as a chlorophyll climatology, which names no frequency.
        Comparator<Candidate> best = Comparator.comparing((Candidate candidate) -> Double.isInfinite(candidate.days()))
                .thenComparing(candidate -> -candidate.dimensions())
                .thenComparing(Candidate::days);
        candidates.sort(best);
        return candidates.stream()
                .filter(candidate -> best.compare(candidate, candidates.get(0)) == 0)
                .limit(role.changesWithTime() ? candidates.size() : 1)
                .flatMap(candidate -> candidate.files().stream())
                .toList();
    }

    private static int dimensions(NetcdfVariable variable) {
        return (int) variable.dimensions().stream()
                .filter(name -> !Axes.Kind.TIME.isName(name))
                .count();
    }

    private static double days(Path file) {
        Matcher found = FREQUENCY.matcher(String.valueOf(file.getFileName()));
        if (!found.find()) {
            return Double.POSITIVE_INFINITY;
        }
        return Integer.parseInt(found.group(1))
                * switch (found.group(2)) {
                    case "h" -> 1 / 24.0;
                    case "d" -> 1;
                    case "y" -> 365;
                    default -> 30;
                };
    }
}
