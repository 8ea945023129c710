package org.copeflow.tables;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.copeflow.files.OutputFiles;
import org.jspecify.annotations.Nullable;

/** Writes a whole table as CSV, to a file or a string. */
public final class CsvFile {
    private CsvFile() {}

    /** Writes a CSV file. The column names in {@code header} are separated by spaces. */
    public static void write(Path path, String header, Stream<List<String>> rows) {
        try {
            write(Files.newBufferedWriter(path), header, rows);
        } catch (IOException | UncheckedIOException e) {
            throw OutputFiles.failure(path, e);
        }
    }

    public static String text(String header, Stream<List<String>> rows) {
        StringWriter text = new StringWriter();
        write(text, header, rows);
        return text.toString();
    }

    private static void write(Writer to, String header, Stream<List<String>> rows) {
        try (CsvWriter writer =
                CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(to)) {
            writer.writeRecord(header.split(" ", -1));
            rows.forEach(writer::writeRecord);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Builds a row, flattening lists and blanking nulls. Text that looks like a formula gets an apostrophe. */
    public static List<String> row(@Nullable Object... cells) {
        List<String> row = new ArrayList<>();
        for (Object cell : cells) {
            if (cell instanceof List<?> list) {
                list.forEach(each -> row.addAll(row(each)));
            } else {
                String text = Objects.toString(cell, "");
                boolean formula = !text.isEmpty()
                        && "=+-@\t\r".indexOf(text.charAt(0)) >= 0
                        && cell instanceof String
                        && !text.matches("-[\\d.]+(E-?\\d+)?");
                row.add(formula ? "'" + text : text);
            }
        }
        return row;
    }
}
