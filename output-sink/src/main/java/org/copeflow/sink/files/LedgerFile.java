package org.copeflow.sink.files;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.analysis.results.PrincipalComponents;
import org.copeflow.errors.InputException;
import org.copeflow.files.OutputFiles;
import org.copeflow.schemas.wire.LedgerLayout;
import org.copeflow.schemas.wire.LedgerRows;
import org.copeflow.streaming.StreamException;
import org.copeflow.tables.CsvFile;

/** Writes one of a model's tables as CSV while its rows arrive, then its principal components if it asks for them. */
public final class LedgerFile implements AutoCloseable {
    private final Path stem;
    private final LedgerLayout layout;
    private final CsvWriter writer;
    /** The values to take principal components of, by date. Only tables with one row a year have any. */
    private final Map<String, double[]> analysed = new LinkedHashMap<>();

    private long rows;

    /** Opens the table STEM.csv. A resumed run keeps that many rows of the existing file. */
    public LedgerFile(Path stem, LedgerLayout layout, long kept) {
        this.stem = stem;
        this.layout = layout;
        if (!layout.getName().matches("\\w+")) {
            throw new StreamException("'" + layout.getName() + "' cannot name a table's file.");
        }
        try {
            for (Path old : possibleFiles().skip(kept > 0 ? 1 : 0).toList()) {
                Files.deleteIfExists(old);
            }
            if (kept > 0) {
                truncateTo(kept);
            }
            writer = CsvWriter.builder()
                    .lineDelimiter(LineDelimiter.LF)
                    .build(file(""), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw OutputFiles.failure(file(""), e);
        }
        if (kept == 0) {
            writer.writeRecord(layout.getColumns());
        }
    }

    private void truncateTo(long kept) throws IOException {
        long bytes = StoredOutput.endOfLine(file(""), kept + 1);
        if (bytes < 0) {
            throw new InputException("the run has resumed after " + kept + " rows, which " + file("")
                    + " lacks; give the sink and the workers the same --out.");
        }
        try (RandomAccessFile table = new RandomAccessFile(file("").toFile(), "rw")) {
            table.setLength(bytes);
        }
        try (CsvReader<CsvRecord> table = CsvReader.builder().ofCsvRecord(file(""))) {
            table.stream().skip(1).forEach(row -> track(row.getFields()));
        }
    }

    private void track(List<String> row) {
        rows++;
        if (!layout.getAnalysed().isEmpty()) {
            analysed.put(
                    row.get(0),
                    layout.getAnalysed().stream()
                            .map(column -> row.get(layout.getColumns().indexOf(column)))
                            .mapToDouble(cell -> cell.isEmpty() ? Double.NaN : Double.parseDouble(cell))
                            .toArray());
        }
    }

    private Path file(String ending) {
        return stem.resolveSibling(stem.getFileName() + ending + ".csv");
    }

    /** Forces the rows onto the disk. */
    public void sync() {
        OutputFiles.sync(file(""));
    }

    public long rows() {
        return rows;
    }

    public Stream<Path> possibleFiles() {
        return Stream.of("", "-components", "-scores")
                .limit(layout.getAnalysed().isEmpty() ? 1 : 3)
                .map(this::file);
    }

    /** Appends a batch, skipping any replayed rows that are already in the file. */
    public void write(LedgerRows batch) {
        if (batch.getFirstRow() > rows) {
            throw new StreamException(
                    "row " + rows + " of " + file("").getFileName() + " is missing from the results.");
        }
        batch.getRows().stream().skip(rows - batch.getFirstRow()).forEach(row -> {
            writer.writeRecord(row);
            track(row);
        });
        try {
            writer.flush();
        } catch (IOException e) {
            throw OutputFiles.failure(file(""), e);
        }
    }

    /** Writes the principal components, or returns the reason why there are none. */
    public Optional<String> analyse() {
        if (layout.getAnalysed().isEmpty()) {
            return Optional.empty();
        }
        analysed.values().removeIf(row -> DoubleStream.of(row).anyMatch(Double::isNaN));
        PrincipalComponents components = PrincipalComponents.of(layout.getAnalysed(), List.copyOf(analysed.values()));
        if (components == null) {
            return Optional.of(file("").getFileName() + " has fewer than " + PrincipalComponents.MIN_ROWS
                    + " complete years that differ");
        }
        String names = IntStream.rangeClosed(1, components.size())
                .mapToObj(k -> " PC" + k)
                .collect(Collectors.joining());
        CsvFile.write(
                file("-components"),
                "variable" + names,
                Stream.concat(
                        Stream.of(row("variance_share", components.explainedVariance())),
                        components.loadings().entrySet().stream().map(each -> row(each.getKey(), each.getValue()))));
        CsvFile.write(
                file("-scores"),
                "date" + names,
                analysed.entrySet().stream().map(each -> row(each.getKey(), components.scores(each.getValue()))));
        return Optional.empty();
    }

    private static List<String> row(String label, double[] values) {
        Stream<String> numbers = DoubleStream.of(values).mapToObj(value -> Float.toString((float) value));
        return Stream.concat(Stream.of(label), numbers).toList();
    }

    @Override
    public void close() {
        try {
            writer.close();
        } catch (IOException e) {
            throw OutputFiles.failure(file(""), e);
        }
    }
}
