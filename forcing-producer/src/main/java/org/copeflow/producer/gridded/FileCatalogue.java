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

/** Sorts a directory's worth of files into series, whose names differ only in their dates, and picks those with a field. */
public final class FileCatalogue {
    private static final String DATES = "y\\d{4}(m\\d\\d)?(d\\d\\d)?|\\d{4,}([-_]\\d\\d(?!\\w*[a-z]))*";

    /** As in NEMO's ORCA025_5d_20000101_20001231_grid_T.nc. */
    private static final Pattern FREQUENCY = Pattern.compile("_(\\d{1,3})(h|d|mo?|y)_");

    /** A series that holds a field, with what makes it better than another. */
    private record Holder(List<Path> files, int dimensions, double days) {}

    private FileCatalogue() {}

    /** By a glob for the series' names. A model's restart files are left out. */
    public static Map<Path, List<Path>> series(List<Path> files) {
        return files.stream()
                .filter(
                        file -> !String.valueOf(file.getFileName())
                                .matches(
                                        ".*restart.*|(.*\\.)?(MOM|ice_model|ocean_\\w+)\\.res[._].*|MOM_IC.*|output\\.(abort|init).*"))
                .collect(Collectors.groupingBy(
                        file -> file.resolveSibling(String.valueOf(file.getFileName())
                                .replaceAll(DATES, "*")
                                .replaceAll("\\*([-_]?\\*)+", "*")),
                        LinkedHashMap::new,
                        Collectors.toList()));
    }

    /**
     * The files that hold a field, or none. Of several series, those with levels come first, and then the most frequent
     * of a model's outputs.
     */
    public static List<Path> holding(List<Path> files, FieldRole role, List<String> variables) {
        List<Holder> holders = new ArrayList<>();
        for (List<Path> series : series(files).values()) {
            try (NetcdfInput file = NetcdfInput.open(series.get(0))) {
                List<NetcdfVariable> found = variables.isEmpty()
                        ? FieldNames.known(file, role)
                        : file.variable(variables.get(0)).stream().toList();
                if (!found.isEmpty()) {
                    holders.add(
                            role.changesWithTime()
                                    ? new Holder(series, dimensions(found.get(0)), days(series.get(0)))
                                    : new Holder(
                                            series.subList(0, 1),
                                            found.get(0).name().equals("tmask") ? 1 : 0,
                                            0));
                }
            }
        }
        // A run directory also holds the model's input, such as a chlorophyll climatology, which names no frequency.
        Comparator<Holder> best = Comparator.comparing((Holder holder) -> Double.isInfinite(holder.days()))
                .thenComparing(holder -> -holder.dimensions())
                .thenComparing(Holder::days);
        holders.sort(best);
        return holders.stream()
                .filter(holder -> best.compare(holder, holders.get(0)) == 0)
                .limit(role.changesWithTime() ? holders.size() : 1)
                .flatMap(holder -> holder.files().stream())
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
