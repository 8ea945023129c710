package org.copeflow.sink.files;

import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.analysis.results.PrincipalComponents;
import org.copeflow.errors.InputException;
import org.copeflow.schemas.wire.LedgerLayout;
import org.copeflow.schemas.wire.LedgerRows;
import org.copeflow.streaming.StreamException;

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
                keep(kept);
            }
            writer = CsvWriter.builder()
                    .lineDelimiter(LineDelimiter.LF)
                    .build(file(""), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        } catch (IOException e) {
            throw failure(file(""), e);
        }
        if (kept == 0) {
            writer.writeRecord(layout.getColumns());
        }
    }

    private void keep(long kept) throws IOException {
        long bytes = StoredOutput.endOfLine(file(""), kept + 1);
        if (bytes < 0) {
            throw new InputException("the run has resumed after " + kept + " rows, which " + file("")
                    + " lacks; give the sink and the workers the same --out.");
        }
        try (RandomAccessFile table = new RandomAccessFile(file("").toFile(), "rw")) {
            table.setLength(bytes);
        }
        try (CsvReader<CsvRecord> table = CsvReader.builder().ofCsvRecord(file(""))) {
            table.stream().skip(1).forEach(row -> count(row.getFields()));
        }
    }

    private void count(List<String> row) {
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

    public Stream<Path> possibleFiles() {
        return Stream.of("", "-components", "-scores")
                .limit(layout.getAnalysed().isEmpty() ? 1 : 3)
                .map(this::file);
    }

    private static CsvWriter open(Path path) {
        try {
            return CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(path);
        } catch (IOException e) {
            throw failure(path, e);
        }
    }

    /** Appends a batch, skipping any replayed rows that are already in the file. */
    public void write(LedgerRows batch) {
        if (batch.getFirstRow() > rows) {
            throw new StreamException(
                    "row " + rows + " of " + file("").getFileName() + " is missing from the results.");
        }
        batch.getRows().stream().skip(rows - batch.getFirstRow()).forEach(row -> {
            writer.writeRecord(row);
            count(row);
        });
        try {
            writer.flush();
        } catch (IOException e) {
            throw failure(file(""), e);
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
            return Optional.of(file("").getFileName() + " has fewer than " + PrincipalComponents.FEWEST_ROWS
                    + " complete years that differ");
        }
        List<String> names = IntStream.rangeClosed(1, components.size())
                .mapToObj(k -> "PC" + k)
                .toList();
        try (CsvWriter loadings = open(file("-components"));
                CsvWriter scores = open(file("-scores"))) {
            loadings.writeRecord(row("variable", names.stream()));
            loadings.writeRecord(row("variance_share", numbers(components.varianceShares())));
            components.loadings().forEach((variable, values) -> loadings.writeRecord(row(variable, numbers(values))));
            scores.writeRecord(row("date", names.stream()));
            analysed.forEach((date, values) -> scores.writeRecord(row(date, numbers(components.scores(values)))));
        } catch (IOException e) {
            throw failure(file("-components"), e);
        }
        return Optional.empty();
    }

    private static Stream<String> numbers(double[] values) {
        return DoubleStream.of(values).mapToObj(value -> Float.toString((float) value));
    }

    private static List<String> row(String first, Stream<String> rest) {
        return Stream.concat(Stream.of(first), rest).toList();
    }

    private static UncheckedIOException failure(Path path, IOException cause) {
        return new UncheckedIOException("cannot write " + path + "; check the free space and permissions.", cause);
    }

    @Override
    public void close() {
        try {
            writer.close();
        } catch (IOException e) {
            throw failure(file(""), e);
        }
    }
}
