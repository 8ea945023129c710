package org.copeflow.sink.files;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.copeflow.analysis.results.GridFile;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.RecordCache;
import org.copeflow.analysis.results.StoredResult;
import org.copeflow.errors.InputException;
import org.copeflow.files.OutputFiles;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.netcdf.NetcdfOutput;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.ResultHeader;
import org.copeflow.schemas.wire.ResultResume;
import org.copeflow.schemas.wire.VariableLayout;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.Region;
import org.copeflow.spacetime.Sea;
import org.copeflow.streaming.StreamHeaders;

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
    private final ResultLayout layout;
    private final NetcdfOutput file;

    /**
     * Creates the file in place of any earlier one, which stays intact for readers that have it open.
     *
     * @param tables the CSV files that will be written beside it
     * @param kept on resuming, the number of records to copy from the earlier file; each is passed to {@code copied}
     */
    public ResultFile(
            Path path,
            ResultHeader header,
            Sea sea,
            List<Region> regions,
            List<Path> tables,
            int kept,
            Consumer<OutputRecord> copied,
            RecordCache cache) {
        cache.rewind(kept);
        this.path = path;
        this.header = header;
        this.sea = sea;
        layout = new ResultLayout(header, sea, regions, tables, Revisions.read(path.resolveSibling("")));
        try {
            OutputFiles.replace(path, partial -> {
                layout.create(partial).close();
                copy(partial, kept, copied, cache);
                removeOtherTables();
            });

        } catch (IOException e) {
            throw new UncheckedIOException("cannot replace " + path + "; check its permissions.", e);
        }
        file = NetcdfOutput.append(path);
    }

    private void copy(Path partial, int kept, Consumer<OutputRecord> copied, RecordCache cache) {
        if (kept == 0) {
            return;
        }
        if (!StoredOutput.holds(path.resolveSibling(""), new ResultResume(header.getMember(), kept, Map.of()))) {
            throw new InputException(header.getMember() + " has resumed after " + kept + " records, which " + path
                    + " lacks; give the sink and the workers the same --out.");
        }
        try (StoredResult old = cache.open(path)) {
            requireSameRegions(old);
            int reused = cache.spares.reuse(
                    path, partial, kept, (spare, index) -> write(spare, index, old.outputRecord(index)));
            try (NetcdfOutput begun = NetcdfOutput.append(partial)) {
                Iterator<OutputRecord> records = old.outputRecords().iterator();
                for (int index = 0; index < kept; index++) {
                    OutputRecord record = records.next();
                    if (index >= reused) {
                        write(begun, index, record);
                    }
                    copied.accept(record);
                }
            }
            cache.spares.retire(path, kept);
        }
    }

    /** Without abundance, the regional means of the records that are kept cannot be computed again. */
    private void requireSameRegions(StoredResult old) {
        if (!old.hasAbundance() && !Region.areSame(old.regions(), layout.regions())) {
            throw new InputException(
                    path
                            + " has the means of other regions, and no abundance to compute them again from; restore [regions], or start again with --overwrite.");
        }
    }

    private void removeOtherTables() throws IOException {
        for (String table : attribute(path, TABLES).orElse("").split(" ", -1)) {
            if (table.matches("\\w[\\w.-]*\\.csv") && !layout.tables().contains(path.resolveSibling(table))) {
                Files.deleteIfExists(path.resolveSibling(table));
            }
        }
    }

    /** Whether a file is a Copeflow result from a run that did not finish. */
    public static boolean isUnfinished(Path path) {
        return attribute(path, STATUS).equals(Optional.of(UNFINISHED));
    }

    /** Whether a file is the complete result of a configuration, up to a date. */
    public static boolean isComplete(Path path, String configuration, CalendarDate end) {
        return attribute(path, STATUS).equals(Optional.of("complete"))
                && attribute(path, "configuration").equals(Optional.of(configuration))
                && attribute(path, "time_coverage_end")
                        .filter(text -> text.startsWith(end + "T"))
                        .isPresent();
    }

    /** Whether a file is one that Copeflow derived from results, such as an ensemble's median. */
    public static boolean isProduct(Path path) {
        return attribute(path, GridFile.PRODUCT).isPresent();
    }

    private static Optional<String> attribute(Path path, String name) {
        try (NetcdfInput file = NetcdfInput.open(path)) {
            return file.textAttribute(name);
        } catch (InputException absentOrForeign) {
            return Optional.empty();
        }
    }

    public void append(int index, OutputRecord record) {
        write(file, index, record);
        file.flush();
    }

    private void write(NetcdfOutput file, int index, OutputRecord record) {
        for (VariableLayout variable : header.getVariables()) {
            record.values(variable.getName())
                    .ifPresent(values -> file.writeRecord(
                            variable.getName(), index, GridFile.stored(values, sea, variable.getPerCell())));
        }
        layout.revisions().ifPresent(known -> {
            CalendarDate end = StreamHeaders.calendar(header.getSchedule()).date(record.firstDay + record.days);
            file.writeRecord(StoredResult.REVISION, index, new int[] {known.before(end)});
        });

        GridFile.writeTime(file, index, record);
    }

    /** Closes the file, and adds the run's findings and its status of "complete" as global attributes. */
    public void finish(List<Attribute> findings) {
        Map<String, String> attributes = new LinkedHashMap<>();
        findings.forEach(finding -> attributes.put(finding.getName(), finding.getText()));
        attributes.put(STATUS, "complete");
        file.close();
        layout.create(OutputFiles.partial(path)).copyAttributesInto(path, attributes);
    }

    @Override
    public void close() {
        file.close();
    }
}
