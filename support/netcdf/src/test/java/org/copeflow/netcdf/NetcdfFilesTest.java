package org.copeflow.netcdf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.copeflow.errors.InputException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Writes a real file and appends to it, then reads it back. */
class NetcdfFilesTest {
    private Path file;

    @BeforeEach
    void writeOneRecordAndAppendAnother(@TempDir Path directory) {
        file = directory.resolve("ocean.nc");
        try (NetcdfOutput output = new NetcdfOutput(file)) {
            output.unlimitedDimension("time");
            output.dimension("x", 2);
            output.variable(
                    "packed", NetcdfOutput.Type.SHORT, List.of("time", "x"), "scale_factor", 0.5, "add_offset", 10.0);
            output.attribute("packed", "_FillValue", (short) -99);
            output.attribute("packed", "valid_max", (short) 100);
            output.variable("plain", NetcdfOutput.Type.FLOAT, List.of("time", "x"));
            output.create();
            output.writeRecord("packed", 0, new short[] {3, -99});
            output.writeRecord("plain", 0, new float[] {1.5f, NetcdfOutput.FILL});
        }
        try (NetcdfOutput output = NetcdfOutput.append(file)) {
            output.writeRecord("packed", 1, new short[] {101, -4});
            output.writeRecord("plain", 1, new float[] {2.5f, 3.5f});
        }
    }

    private static String values(NetcdfVariable variable) {
        return Arrays.toString(variable.read(new int[2], variable.shape()));
    }

    @Test
    void anAppendedRecordFollowsTheFirstAndTheDefaultFillValueIsMissing() {
        try (NetcdfInput input = NetcdfInput.open(file)) {
            NetcdfVariable plain = input.variable("plain").orElseThrow();
            assertThat(plain.dimensions()).containsExactly("time", "x");
            assertThat(values(plain)).isEqualTo("[1.5, NaN, 2.5, 3.5]");
        }
    }

    @Test
    void packedValuesAreScaledAndThoseFilledOrOutOfRangeAreMissing() {
        try (NetcdfInput input = NetcdfInput.open(file)) {
            NetcdfVariable packed = input.variable("packed").orElseThrow();
            assertThat(values(packed)).isEqualTo("[11.5, NaN, NaN, 8.0]");
            assertThat(packed.packingStep()).isEqualTo(0.5);
            assertThat(packed.validMaximum()).isEqualTo(60);
        }
    }

    @Test
    void aTruncatedFileIsRefusedAsOneThatMayStillBeGrowing() throws IOException {
        byte[] whole = Files.readAllBytes(file);
        for (int length : new int[] {4, whole.length - 4}) {
            Files.write(file, Arrays.copyOf(whole, length));
            assertThatThrownBy(() -> NetcdfInput.open(file))
                    .hasMessageContaining("ocean.nc is truncated")
                    .isInstanceOfSatisfying(
                            InputException.class,
                            error -> assertThat(error.isRetryable()).isTrue());
        }
    }
}
