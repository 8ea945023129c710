package org.copeflow.tables;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.jspecify.annotations.Nullable;

/** Reads the sheets of an .xlsx workbook as text, with dates in ISO form and formulas as their cached results. */
final class Spreadsheet {
    private Spreadsheet() {}

    static boolean isWorkbook(Path file) {
        try (InputStream bytes = Files.newInputStream(file)) {
            return Arrays.equals(bytes.readNBytes(4), new byte[] {'P', 'K', 3, 4});
        } catch (IOException absent) {
            return false;
        }
    }

    /** The rows of each sheet by name, in workbook order; only the named sheet if a name is given. */
    static Map<String, List<Table.Row>> read(Path file, @Nullable String only) {
        Map<String, List<Table.Row>> sheets = new LinkedHashMap<>();
        try (var book = new ReadableWorkbook(file.toFile(), new ReadingOptions(true, true))) {
            List<String> names = book.getSheets().map(Sheet::getName).toList();
            if (only != null && !names.contains(only)) {
                throw new InputException(
                        file + " has no sheet '" + only + "'; set sheet to one of: " + String.join(", ", names) + ".");
            }
            for (Sheet sheet : book.getSheets().toList()) {
                if (only == null || sheet.getName().equals(only)) {
                    sheets.put(sheet.getName(), rows(file, sheet));
                }
            }
        } catch (InputException e) {
            throw e;
        } catch (IOException | RuntimeException e) {
            throw new InputException(
                    file + " is an archive, but not a whole .xlsx workbook; save it again as .xlsx or CSV.", e);
        }
        return sheets;
    }

    private static List<Table.Row> rows(Path file, Sheet sheet) throws IOException {
        List<Table.Row> rows = new ArrayList<>();
        long[] cells = {0};
        try (Stream<Row> stream = sheet.openStream()) {
            stream.forEach(row -> {
                cells[0] += row.getCellCount();
                TableReader.requireHeap(file, rows.size(), cells[0], false);
                rows.add(new Table.Row(
                        row.getRowNum(), row.stream().map(Spreadsheet::text).toList()));
            });
        }
        return rows;
    }

    private static String text(@Nullable Cell cell) {
        if (cell == null) {
            return "";
        }
        if (!(cell.getValue() instanceof BigDecimal number)) {
            return Objects.requireNonNullElse(cell.getValue(), "").toString();
        }
        int format = Objects.requireNonNullElse(cell.getDataFormatId(), 0);
        String pattern =
                Objects.requireNonNullElse(cell.getDataFormatString(), "").replaceAll("\"[^\"]*\"|\\[[^]]*]|\\\\.", "");
        // 14 to 17 and 22 are Excel's built-in date formats.
        boolean isDate = (format >= 14 && format <= 17) || format == 22 || pattern.matches("(?i).*[dy].*");
        return isDate
                ? cell.asDate().toLocalDate().toString()
                // The exponent stops the point in 1.234 from being read as a thousands separator.
                : number.stripTrailingZeros().toPlainString().replaceFirst("^(-?\\d{1,3}\\.\\d{3})$", "$1e0");
    }
}
