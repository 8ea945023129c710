package org.copeflow.producer.gridded;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.gridded.geometry.FieldGeometry;
import org.copeflow.producer.gridded.sampling.RecordSampler;
import org.copeflow.producer.gridded.variable.FieldNames;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.gridded.variable.StoredValues;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.NetcdfFiles;
import org.copeflow.spacetime.Sea;
import org.jspecify.annotations.Nullable;

/** Finds the sea cells that a NetCDF mask selects. The mask may be on any grid that forcing can be. */
public final class MaskFile {
    private MaskFile() {}

    /**
     * The cells that lie more than half inside the mask.
     *
     * @param variable null if the file has only one
     * @param code the value that marks the inside; null for any but zero
     */
    public static int[] cells(Path path, @Nullable String variable, @Nullable Double code, Sea sea) {
        try (NetcdfInput file = NetcdfInput.open(path)) {
            List<String> names = FieldNames.candidates(file).stream()
                    .map(NetcdfVariable::name)
                    .toList();
            if (variable == null ? names.size() != 1 : file.variable(variable).isEmpty()) {
                throw new InputException(path + " holds " + (names.isEmpty() ? "no map" : String.join(", ", names))
                        + "; set variable to the mask's name.");
            }
            NetcdfFiles settings = NetcdfFiles.of(List.of(path))
                    .withVariables(List.of(variable == null ? names.get(0) : variable))
                    .withLevels(NetcdfFiles.Levels.TOP)
                    .asOverlay();
            FieldVariable field = new FieldVariable(file, FieldRole.OTHER, settings);
            Supplier<float[]> surface = () -> new float[sea.size()];
            float[] shares = new RecordSampler(
                            field,
                            new FieldGeometry(field, List.of()),
                            new RecordSampler.Target(sea, surface, surface),
                            new StoredValues(value -> code == null ? value != 0 : (float) value == code.floatValue()),
                            null)
                    .sample(field, 0)
                    .values();
            return IntStream.range(0, sea.size())
                    .filter(cell -> shares[cell] > 0.5001)
                    .toArray();
        }
    }
}
