package org.copeflow.tables;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.spacetime.CalendarDate;
import org.jspecify.annotations.Nullable;

/**
 * A CSV-like file or an .xlsx sheet, read tolerantly: any common encoding and delimiter, titles above the header, blank
 * and comment rows, decimal commas. Column names ignore case, and a space matches an underscore.
 */
public final class Table {
    private static final Set<String> MISSING = Set.of("", "na", "n/a", "#n/a", "nan", "null", "none", "-");

    record Row(long line, List<String> cells) {}

    /**
     * A column defined outside its file, as in a Darwin Core Archive's meta.xml.
     *
     * @param index from 0; negative if the file lacks the column
     * @param otherwise the value of a blank or absent cell
     */
    public record DeclaredColumn(String name, int index, String otherwise) {}

    private final Path file;
    private final char separator;
    private final List<String> header;
    private final List<Row> rows;

    /** The columns that have been read. */
    private final BitSet used = new BitSet();

    private final Set<String> assumptions;

    Table(Path file, char separator, List<String> header, List<Row> rows, Set<String> assumptions) {
        this.file = file;
        this.separator = separator;
        this.header = header;
        this.rows = rows;
        this.assumptions = assumptions;
    }

    /** Reads the table whose header is the first row that contains one of the given column names. */
    public static Table read(Path file, String... headerNames) {
        return read(file, null, List.of(headerNames));
    }

    /** The same, from the named sheet of a workbook or else from its first sheet with such a header. */
    public static Table read(Path file, @Nullable String sheet, List<String> headerNames) {
        return new TableReader(file).read(sheet, headerNames);
    }

    /** Reads a text file using the declared columns instead of its header. */
    public static Table read(Path file, char separator, int headerLines, List<DeclaredColumn> columns) {
        return new TableReader(file).read(separator, headerLines, columns);
    }

    public Path file() {
        return file;
    }

    public int size() {
        return rows.size();
    }

    public List<String> columns() {
        return header.stream().filter(name -> !name.isEmpty()).toList();
    }

    /** A new table attributed to the same file, such as one of regrouped rows. The two share their assumptions. */
    public Table derived(List<String> columns, List<List<String>> cells) {
        return new Table(
                file, ',', columns, cells.stream().map(row -> new Row(0, row)).toList(), assumptions);
    }

    public boolean has(String column) {
        return find(column).length > 0;
    }

    /** The columns with this name or, failing that, those that match when separators and units are ignored. */
    private int[] find(String column) {
        int[] exact = IntStream.range(0, header.size())
                .filter(i -> key(header.get(i)).equals(key(column)))
                .toArray();
        Heading wanted = Heading.of(column);
        return exact.length > 0 || !wanted.unit().isEmpty()
                ? exact
                : IntStream.range(0, header.size())
                        .filter(i -> Heading.of(header.get(i)).matchKey().equals(wanted.matchKey()))
                        .toArray();
    }

    /** The unit in brackets after a column's name; empty if there is none. */
    public String unit(String column) {
        return Heading.of(header.get(index(column))).unit();
    }

    /** The columns that nothing has read so far. */
    public List<String> unusedColumns() {
        return IntStream.range(0, header.size())
                .filter(i -> !used.get(i) && !header.get(i).isEmpty())
                .mapToObj(header::get)
                .toList();
    }

    /** The assumptions made so far while parsing, worded for the user. */
    public List<String> assumptions() {
        return List.copyOf(assumptions);
    }

    public List<String> texts(String column) {
        int index = index(column);
        used.set(index);
        return rows.stream().map(row -> row.cells().get(index)).toList();
    }

    private int index(String column) {
        int[] found = find(column);
        if (found.length == 0) {
            throw new InputException(file + " has no column '" + column + "'; its columns are "
                    + String.join(", ", columns()) + ". Add or rename one.");
        }
        if (found.length > 1) {
            throw new InputException(file + " has " + found.length + " columns named '" + column + "'; keep one.");
        }
        return found[0];
    }

    /** A column of numbers, with NaN where one is missing. */
    public double[] numbers(String column) {
        return numbers(texts(column), column);
    }

    /** The same, with NaN also for a word, a bound such as "&lt;5" or a range such as "10-50". */
    public double[] numbersAmongText(String column) {
        return numbersAmongText(column, row -> true);
    }

    /** The same, for a column that holds numbers only in some rows. The others are NaN, whatever they hold. */
    public double[] numbersAmongText(String column, IntPredicate numeric) {
        List<String> texts = texts(column);
        var cells = IntStream.range(0, size())
                .mapToObj(row -> numeric.test(row) ? texts.get(row) : "")
                .map(cell -> cell.matches("\\D*|[<>].*|\\d+ ?- ?\\d+") ? "" : cell);
        return numbers(cells.toList(), column);
    }

    private double[] numbers(List<String> cells, String column) {
        return NumberColumn.parse(
                cells,
                separator == ';',
                () -> rows.stream().flatMap(row -> row.cells().stream()),
                row -> place(row, column));
    }

    /** A column of depths in metres. Any unit in the header other than metres or decibars is refused. */
    public double[] metres(String column) {
        if (!unit(column).matches("(?i)|m|met(er|re)s?|db(ar)?")) {
            throw new InputException(file + ", column " + column + " is in '" + unit(column) + "'; convert it to m.");
        }
        return numbers(column);
    }

    /** Degrees north. */
    public double[] latitudes(String column) {
        return degrees(column, "NS", unit(column).matches("(?i)(.*[^a-z])?s(outh)?") ? -1 : 1);
    }

    /** Degrees east. A cell's hemisphere, the header's unit or {@code positiveWest} can mark values as west. */
    public double[] longitudes(String column, boolean positiveWest) {
        return degrees(column, "EW", positiveWest || unit(column).matches("(?i)(.*[^a-z])?w(est)?") ? -1 : 1);
    }

    private double[] degrees(String column, String hemispheres, double sign) {
        return DegreeColumn.parse(
                texts(column), hemispheres, sign, cells -> numbers(cells, column), row -> place(row, column));
    }

    /** A column of dates, empty where one is missing. A time with an offset gives its date in UTC. */
    public List<Optional<CalendarDate>> dates(String column) {
        return dates(column, null);
    }

    /** The same, with the day-month order given; if it is null, the order is inferred from the column. */
    public List<Optional<CalendarDate>> dates(String column, @Nullable Boolean dayFirst) {
        List<String> cells = texts(column);
        if (cells.stream().anyMatch(DateColumn::isSerial)) {
            assumptions.add("the numbers in " + column + " are Excel's dates, counted from 1900");
        }
        if (cells.stream().anyMatch(DateColumn::hasShortYear) && !has("year")) {
            assumptions.add("the years in two digits in " + column + " are from 1931 to 2030");
        }
        return DateColumn.parse(cells, dayFirst, row -> place(row, column));
    }

    /** The file and line of a row, for a message. */
    public String place(int row) {
        long line = rows.get(row).line();
        return line == 0 ? file.toString() : file + ", line " + line;
    }

    public String place(int row, String column) {
        return place(row) + ", column " + column;
    }

    public static boolean isMissing(String cell) {
        return MISSING.contains(cell.toLowerCase(Locale.ROOT));
    }

    static String trim(String cell) {
        return cell.replace('\u00A0', ' ')
                .replace('\u202F', ' ')
                .replace("\u200B", "")
                .strip();
    }

    /** Normalises a name, such as a station's, for matching: lower case and without spaces. */
    public static String normalisedName(String name) {
        return trim(name).toLowerCase(Locale.ROOT).replace(" ", "");
    }

    /** Normalises a column name for matching: lower case, with one underscore for each run of spaces and dashes. */
    public static String key(String name) {
        return trim(name).toLowerCase(Locale.ROOT).replaceAll("[\\s_-]+", "_");
    }
}
