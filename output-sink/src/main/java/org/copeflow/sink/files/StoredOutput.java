package org.copeflow.sink.files;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfInput;

/** Checks whether a member's existing output is long enough for a run to resume from a checkpoint. */
public final class StoredOutput {
    private StoredOutput() {}

    /** Whether the member's NetCDF file has at least these records, and each of its tables at least these rows. */
    public static boolean canResume(Path directory, String member, int records, Map<String, Long> ledgerRows) {
        return records <= records(directory.resolve(member + ".nc"))
                && ledgerRows.entrySet().stream().allMatch(ledger -> {
                    Path table = directory.resolve(member + "-" + ledger.getKey() + ".csv");
                    return endOfLine(table, ledger.getValue() + 1) >= 0;
                });
    }

    private static int records(Path path) {
        try (NetcdfInput file = NetcdfInput.open(path)) {
            return file.variable("time").map(time -> time.shape()[0]).orElse(0);
        } catch (InputException absentOrDamaged) {
            return 0;
        }
    }

    /** The length in bytes of a file's first lines; -1 if it has fewer, or cannot be read. */
    static long endOfLine(Path path, long lines) {
        try (InputStream in = Files.newInputStream(path)) {
            byte[] buffer = new byte[1 << 16];
            long before = 0;
            long left = lines;
            for (int read = in.read(buffer); read > 0; before += read, read = in.read(buffer)) {
                for (int i = 0; i < read; i++) {
                    if (buffer[i] == '\n' && --left == 0) {
                        return before + i + 1;
                    }
                }
            }
            return -1;
        } catch (IOException absent) {
            return -1;
        }
    }
}
