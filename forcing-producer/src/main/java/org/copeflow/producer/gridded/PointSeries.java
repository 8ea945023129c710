package org.copeflow.producer.gridded;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.producer.gridded.variable.FieldNames;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.series.IdealisedSource;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.NetcdfFiles;
import org.copeflow.producer.settings.Quantity;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;
import org.jspecify.annotations.Nullable;

/** A variable's time series at one position, read in the same way as in a run. */
public final class PointSeries {
    /** One record's value. The time is ISO text in the file's calendar, or empty if the file has no time. */
    public record Value(String time, float value) {}

    private final FileSeries series;
    private final FieldSource source;
    private final FieldSource.Reader reader;

    /**
     * Opens the files.
     *
     * @param depth in metres; without one, the top level is taken
     * @param bed the depth of the sea bed, which only evenly spaced levels need
     */
    public PointSeries(FieldRole role, NetcdfFiles given, Grid station, @Nullable Double depth, @Nullable Double bed) {
        NetcdfFiles levels = depth == null ? given.withLevels(NetcdfFiles.Levels.TOP) : given;
        NetcdfFiles settings = levels.values().fillValue() == null ? levels.leavingGaps() : levels;
        NetcdfFields fields = new NetcdfFields(
                partner -> otherComponent(partner, settings),
                () -> {
                    if (bed == null) {
                        throw new InputException(
                                "evenly spaced levels need the depth of the sea bed; give it with --bottom.");
                    }
                    return IdealisedSource.constant(FieldRole.BATHYMETRY, bed);
                },
                null);
        source = fields.open(role, settings);
        series = fields.series(role, NetcdfFields.parts(role, settings).get(0));
        reader = source.on(Sea.everywhere(station), () -> new float[] {depth == null ? 0 : depth.floatValue()});
    }

    /** The field that a variable represents, if its unit is degC, m s-1, mg m-3 or a fraction; otherwise OTHER. */
    public static FieldRole roleOf(List<Path> files, String variable) {
        List<Path> holding = FileCatalogue.holding(files, FieldRole.OTHER, List.of(variable));
        if (holding.isEmpty()) {
            return FieldRole.OTHER;
        }
        try (NetcdfInput file = NetcdfInput.open(holding.get(0))) {
            return FieldNames.roleOf(file.variable(variable).orElseThrow())
                    .filter(role -> Set.of(
                                    Quantity.TEMPERATURE, Quantity.SPEED, Quantity.CHLOROPHYLL, Quantity.FRACTION)
                            .contains(role.quantity()))
                    .orElse(FieldRole.OTHER);
        }
    }

    /** Finds a current's other component by swapping U and V in variable names and file names (grid_U, grid_V). */
    private static Optional<NetcdfFiles> otherComponent(FieldRole partner, NetcdfFiles settings) {
        boolean toV = partner.atSurface() == FieldRole.V;
        List<Path> twins = settings.files().stream()
                .map(file -> file.resolveSibling(String.valueOf(file.getFileName())
                        .replaceFirst("(.*)" + (toV ? "U" : "V") + "(?![A-Za-z])", "$1" + (toV ? "V" : "U"))
                        .replaceFirst(toV ? "^uo_" : "^vo_", toV ? "vo_" : "uo_")))
                .filter(Files::isRegularFile)
                .toList();
        List<String> twinNames = settings.variables().stream()
                .map(name -> toV
                        ? name.replaceFirst("u", "v").replaceFirst("^U", "V").replace("zocrtx", "mecrty")
                        : name.replaceFirst("v(?!om)", "u")
                                .replaceFirst("^V", "U")
                                .replace("mecrty", "zocrtx"))
                .filter(name -> !settings.variables().contains(name))
                .toList();
        return Stream.of(settings.withVariables(twinNames), settings.withVariables(List.of()))
                .flatMap(named -> Stream.of(named, named.withFiles(twins)))
                .filter(files -> NetcdfFields.holdsField(partner, files))
                .findFirst();
    }

    public boolean hasLevels() {
        return source.hasLevels();
    }

    public String description() {
        return source.description();
    }

    /** The values in order of time; NaN where the file has no data around the position. */
    public Stream<Value> values() {
        return IntStream.range(0, series.records.size()).mapToObj(index -> {
            double time = series.records.get(index).get(0).time();
            String timestamp =
                    series.isTimeless() ? "" : series.timeline.calendar().timestamp(time);
            return new Value(timestamp, reader.record(index)[0]);
        });
    }
}
