package org.copeflow.sink.files;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.StoredResult;
import org.copeflow.errors.InputException;
import org.copeflow.files.OutputFiles;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.netcdf.NetcdfOutput;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.ResultHeader;
import org.copeflow.schemas.wire.VariableLayout;
import org.copeflow.spacetime.Sea;

/**
 * Writes one member's CF NetCDF file, keeping it valid at every moment: it is created under a temporary name and
 * renamed, its record count rises only once a record is complete, and its final attributes are added in one write.
 */
public final class ResultFile implements AutoCloseable {
    static final String STATUS = "run_status";
    static final String TABLES = "tables";
    static final String UNFINISHED = "unfinished";

    private final Path path;
    private final ResultHeader header;
    private final Sea sea;
    private final List<Path> tables;
    private NetcdfOutput file;

    /**
     * Creates the file in place of any earlier one, which stays intact for readers that have it open.
     *
     * @param tables the CSV files that will be written beside it
     * @param kept on resuming, the number of records to copy from the earlier file; each is passed to {@code copied}
     */
    public ResultFile(
            Path path, ResultHeader header, Sea sea, List<Path> tables, int kept, Consumer<OutputRecord> copied) {
        this.path = path;
        this.header = header;
        this.sea = sea;
        this.tables = tables;
        try {
            OutputFiles.replace(path, partial -> {
                try (NetcdfOutput begun = ResultLayout.create(partial, header, sea.grid(), tables)) {
                    file = begun;
                    copy(kept, copied);
                    begun.flush();
                }
                removeOtherTables();
            });
        } catch (IOException e) {
            throw new UncheckedIOException("cannot replace " + path + "; check its permissions.", e);
        }
        file = NetcdfOutput.append(path);
    }

    private void copy(int kept, Consumer<OutputRecord> copied) {
        if (kept == 0) {
            return;
        }
        if (!StoredOutput.canResume(
                requireNonNull(path.toAbsolutePath().getParent()), header.getMember(), kept, Map.of())) {
            throw new InputException(header.getMember() + " has resumed after " + kept + " records, which " + path
                    + " lacks; give the sink and the workers the same --out.");
        }
        try (StoredResult old = StoredResult.open(path)) {
            Iterator<OutputRecord> records = old.outputRecords().iterator();
            for (int index = 0; index < kept; index++) {
                OutputRecord record = records.next();
                write(index, record);
                copied.accept(record);
            }
        }
    }

    private void removeOtherTables() throws IOException {
        for (String table : attribute(path, TABLES).orElse("").split(" ", -1)) {
            if (table.matches("\\w[\\w.-]*\\.csv") && !tables.contains(path.resolveSibling(table))) {
                Files.deleteIfExists(path.resolveSibling(table));
            }
        }
    }

    /** Whether a file is a Copeflow result from a run that did not finish. */
    public static boolean isUnfinished(Path path) {
        return attribute(path, STATUS).equals(Optional.of(UNFINISHED));
    }

    private static Optional<String> attribute(Path path, String name) {
        try (NetcdfInput file = NetcdfInput.open(path)) {
            return file.textAttribute(name);
        } catch (InputException absentOrForeign) {
            return Optional.empty();
        }
    }

    public void append(int index, OutputRecord record) {
        write(index, record);
        file.flush();
    }

    private void write(int index, OutputRecord record) {
        for (VariableLayout variable : header.getVariables()) {
            record.values(variable.getName())
                    .ifPresent(values ->
                            file.writeRecord(variable.getName(), index, onGrid(values, variable.getPerCell())));
        }
        double first = record.firstDay;
        file.writeRecord("time_bnds", index, new double[] {first, first + record.days});
        file.writeRecord("time", index, new double[] {first + record.days / 2.0});
    }

    private float[] onGrid(float[] values, boolean perCell) {
        int cells = sea.grid().size();
        float[] stored = new float[perCell ? values.length / sea.size() * cells : values.length];
        Arrays.fill(stored, NetcdfOutput.FILL);
        for (int i = 0; i < values.length; i++) {
            if (!Float.isNaN(values[i])) {
                stored[perCell ? i / sea.size() * cells + sea.gridCell(i % sea.size()) : i] = values[i];
            }
        }
        return stored;
    }

    /** Closes the file, and adds the run's findings and its status of "complete" as global attributes. */
    public void finish(List<Attribute> findings) {
        Map<String, String> attributes = new LinkedHashMap<>();
        findings.forEach(finding -> attributes.put(finding.getName(), finding.getText()));
        attributes.put(STATUS, "complete");
        file.close();
        Path scratch = path.resolveSibling("." + path.getFileName() + OutputFiles.PARTIAL);
        ResultLayout.create(scratch, header, sea.grid(), tables).copyAttributesInto(path, attributes);
    }

    @Override
    public void close() {
        file.close();
    }
}
