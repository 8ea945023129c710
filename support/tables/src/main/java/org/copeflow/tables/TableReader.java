package org.copeflow.tables;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.copeflow.errors.HeapLimit;
import org.copeflow.errors.InputException;
import org.copeflow.tables.Table.Row;
import org.jspecify.annotations.Nullable;

/** Builds a {@link Table} from a text file or a workbook: finds the delimiter and header, and checks the rows. */
final class TableReader {
    private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|');
    private static final int LINES_SEARCHED_FOR_HEADER = 200;

    /** Includes the sample that the row later becomes, and its match with the model output. */
    private static final double HEAP_PER_ROW = 800;

    private static final double HEAP_PER_CELL = 80;

    private final Path file;
    private final Set<String> assumptions = new LinkedHashSet<>();

    TableReader(Path file) {
        this.file = file;
    }

    /** Reads the table whose header is the first row that contains one of the given column names. */
    Table read(@Nullable String sheet, List<String> headerNames) {
        Set<String> wanted =
                headerNames.stream().map(name -> Heading.of(name).matchKey()).collect(Collectors.toSet());
        Predicate<List<String>> isHeader = cells -> cells.stream()
                .map(name -> Heading.of(name.replace("\"", "")).matchKey())
                .anyMatch(wanted::contains);
        boolean workbook = Spreadsheet.isWorkbook(file);
        if (sheet != null && !workbook) {
            assumptions.add("sheet has no effect, as the file is not a workbook");
        }
        return (workbook ? fromWorkbook(sheet, isHeader) : fromText(isHeader))
                .orElseThrow(() -> new InputException(
                        file + " has no header row with a column named " + String.join(" or ", headerNames)
                                + " in its first " + LINES_SEARCHED_FOR_HEADER
                                + " lines; add one, with commas, semicolons or tabs between the names."));
    }

    private Optional<Table> fromWorkbook(@Nullable String sheet, Predicate<List<String>> isHeader) {
        Map<String, List<Row>> tables = Spreadsheet.read(file, sheet);
        tables.replaceAll((name, rows) ->
                rows.stream().dropWhile(row -> !isHeader.test(row.cells())).toList());
        tables.values().removeIf(List::isEmpty);
        if (tables.size() > 1) {
            assumptions.add("of the sheets " + String.join(", ", tables.keySet()) + ", only the first is read");
        }
        return tables.values().stream().findFirst().map(rows -> table(',', padded(rows)));
    }

    /** Pads rows to the header's width, because a sheet omits trailing empty cells. */
    private static List<Row> padded(List<Row> rows) {
        int width = rows.get(0).cells().size();
        List<Row> padded = new ArrayList<>();
        for (Row row : rows) {
            List<String> cells = new ArrayList<>(row.cells());
            cells.addAll(Collections.nCopies(Math.max(0, width - cells.size()), ""));
            padded.add(new Row(row.line(), cells));
        }
        return padded;
    }

    private Optional<Table> fromText(Predicate<List<String>> isHeader) {
        List<String> lines = TextFile.read(file).lines().toList();
        for (int line = 0; line < Math.min(lines.size(), LINES_SEARCHED_FOR_HEADER); line++) {
            for (char separator : SEPARATORS) {
                List<String> names = split(lines.get(line), separator);
                if (names.size() > 1 && isHeader.test(names)) {
                    return Optional.of(table(separator, parse(lines, line, separator)));
                }
            }
        }
        return Optional.empty();
    }

    /** Reads a text file whose columns are declared elsewhere. */
    Table read(char separator, int headerLines, List<Table.DeclaredColumn> columns) {
        List<String> lines = TextFile.read(file).lines().toList();
        List<Row> rows = new ArrayList<>();
        rows.add(new Row(0, columns.stream().map(Table.DeclaredColumn::name).toList()));
        for (Row row : lines.size() > headerLines ? parse(lines, headerLines, separator) : List.<Row>of()) {
            if (!row.cells().stream().allMatch(String::isBlank)) {
                var cells = columns.stream().map(column -> cell(row, column));
                rows.add(new Row(row.line(), cells.toList()));
            }
        }
        return table(separator, rows);
    }

    private String cell(Row row, Table.DeclaredColumn column) {
        if (column.index() >= row.cells().size()) {
            throw new InputException(file + ", line " + row.line() + " ends before its column " + column.name()
                    + "; check that the file is whole.");
        }
        return column.index() < 0 || row.cells().get(column.index()).isBlank()
                ? column.otherwise()
                : row.cells().get(column.index());
    }

    private static List<String> split(String line, char separator) {
        return List.of(line.split(separator == '|' ? "\\|" : String.valueOf(separator), -1));
    }

    private List<Row> parse(List<String> all, int first, char separator) {
        List<String> lines = all.subList(first, all.size());
        int width = split(lines.get(0), separator).size();
        requireHeap(file, all.size(), (long) all.size() * width, true);
        List<Row> rows = new ArrayList<>();
        // GBIF and OBIS do not quote tab-separated fields, so a stray quotation mark must not swallow later rows.
        Predicate<String> isFullRow =
                line -> line.chars().filter(c -> c == '\t').count() == width - 1;
        if (separator == '\t' && lines.stream().allMatch(isFullRow.or(String::isEmpty))) {
            for (String line : lines) {
                var cells = split(line, '\t').stream().map(TableReader::unquoted);
                rows.add(new Row(first + rows.size() + 1L, cells.toList()));
            }
            return rows;
        }
        try (CsvReader<CsvRecord> reader = CsvReader.builder()
                .fieldSeparator(separator)
                .allowExtraFields(true)
                .allowMissingFields(true)
                .trimWhitespacesAroundQuotes(true)
                .ofCsvRecord(String.join("\n", lines))) {
            for (CsvRecord row : reader) {
                rows.add(new Row(first + row.getStartingLineNumber(), row.getFields()));
            }
        } catch (IOException | CsvParseException e) {
            throw new InputException(file + " is not valid CSV (" + e.getMessage() + "); check its quotes.", e);
        }
        rows.forEach(row -> refuseSwallowedRows(row, separator, width));
        return rows;
    }

    /** Refuses a table too large for the heap, early. A workbook is checked as it is read, before it is complete. */
    static void requireHeap(Path file, long rows, long cells, boolean complete) {
        HeapLimit.requireHeap(
                HEAP_PER_ROW * (double) rows + HEAP_PER_CELL * (double) cells,
                "reading " + (complete ? "the " : "just the first ") + rows + " rows of " + file,
                "keep only the rows and columns that are needed");
    }

    private static String unquoted(String cell) {
        String text = cell.strip();
        return text.length() > 1 && text.startsWith("\"") && text.endsWith("\"")
                ? text.substring(1, text.length() - 1).replace("\"\"", "\"")
                : cell;
    }

    /** Detects an unclosed quotation mark, which makes the following rows part of one cell. */
    private void refuseSwallowedRows(Row row, char separator, int width) {
        if (width > 2
                && row.cells().stream()
                        .filter(cell -> cell.indexOf('\n') >= 0)
                        .flatMap(cell -> cell.lines().skip(1))
                        .anyMatch(line -> split(line, separator).size() == width
                                && line.chars().anyMatch(Character::isDigit))) {
            throw new InputException(file + ", line " + row.line()
                    + " has an unclosed quote, which takes in the rows after it; close or remove it.");
        }
    }

    /** Builds the table from rows that start at the header, dropping comments, blank rows and repeated headers. */
    private Table table(char separator, List<Row> raw) {
        List<Row> rows = new ArrayList<>();
        int commentedOut = 0;
        for (Row row : raw) {
            List<String> cells = row.cells().stream().map(Table::trim).toList();
            if (!rows.isEmpty() && isComment(cells.get(0))) {
                boolean fullWidth = cells.size() == rows.get(0).cells().size();
                commentedOut += fullWidth && filledWidth(cells) > 1 ? 1 : 0;
            } else if (!cells.stream().allMatch(String::isEmpty)) {
                rows.add(new Row(row.line(), cells));
            }
        }
        if (commentedOut > 0) {
            assumptions.add(commentedOut + " rows that begin with # are comments");
        }
        if (rows.isEmpty()) {
            throw new InputException(file + " has an unclosed quote in its header; correct that line.");
        }
        List<String> header = rows.remove(0).cells();
        rows.removeIf(row -> row.cells().equals(header));
        if (rows.isEmpty()) {
            throw new InputException(file + " has a header but no rows; check that it was saved whole.");
        }
        int named = filledWidth(header);
        for (Row row : rows) {
            if (row.cells().size() < named || filledWidth(row.cells()) > header.size()) {
                throw new InputException(
                        file + ", line " + row.line() + ": " + row.cells().size() + " values under " + named
                                + " column names; give each column one value, and leave a missing one empty.");
            }
        }
        return new Table(file, separator, header, rows, assumptions);
    }

    /** A comment starts with #, but spreadsheet errors such as #DIV/0! are data. */
    private static boolean isComment(String firstCell) {
        return firstCell.startsWith("#") && !Table.isMissing(firstCell) && !firstCell.matches("#([A-Z/0]+!|NAME\\?)");
    }

    private static int filledWidth(List<String> cells) {
        int width = cells.size();
        while (width > 0 && cells.get(width - 1).isEmpty()) {
            width--;
        }
        return width;
    }
}
