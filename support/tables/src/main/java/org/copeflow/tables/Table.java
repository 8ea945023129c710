package org.copeflow.tables;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.spacetime.CalendarDate;
import org.jspecify.annotations.Nullable;

/**
 * A delimited text table or an .xlsx sheet, read as people save them: any common encoding and separator, titles above the header, blank
 * and comment rows, decimal commas. Column names match whatever their case, and a space matches an underscore.
 */
public final class Table {
    private static final Set<String> MISSING = Set.of("", "na", "n/a", "#n/a", "nan", "null", "none", "-");

    record Row(long line, List<String> cells) {}

    /**
     * A column that is described outside its file.
     *
     * @param index from 0; negative if the file does not hold it
     * @param otherwise its value where the file has none
     */
    public record Declared(String name, int index, String otherwise) {}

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

    /** Reads the table whose header is the first row to hold one of the landmark column names. */
    public static Table read(Path file, String... landmarks) {
        return read(file, null, List.of(landmarks));
    }

    /** The same, from a workbook's first sheet with such a header, or from the sheet that is named. */
    public static Table read(Path file, @Nullable String sheet, List<String> landmarks) {
        return new TableFile(file).read(sheet, landmarks);
    }

    /** Reads a text file by the columns that are declared for it, and not by its header. */
    public static Table read(Path file, char separator, int headerLines, List<Declared> columns) {
        return new TableFile(file).read(separator, headerLines, columns);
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

    /** Another table of this file, as when its rows have been regrouped. The two share their assumptions. */
    public Table derived(List<String> columns, List<List<String>> cells) {
        return new Table(
                file, ',', columns, cells.stream().map(row -> new Row(0, row)).toList(), assumptions);
    }

    public boolean has(String column) {
        return find(column).length > 0;
    }

    /** The columns with this very name or, failing that, with it in other spacing or before a unit. */
    private int[] find(String column) {
        int[] exact = IntStream.range(0, header.size())
                .filter(i -> key(header.get(i)).equals(key(column)))
                .toArray();
        Heading wanted = Heading.of(column);
        return exact.length > 0 || !wanted.unit().isEmpty()
                ? exact
                : IntStream.range(0, header.size())
                        .filter(i -> Heading.of(header.get(i)).squeezed().equals(wanted.squeezed()))
                        .toArray();
    }

    /** What the header has in brackets after a column's name; empty if nothing. */
    public String unit(String column) {
        return Heading.of(header.get(index(column))).unit();
    }

    /** The columns that nothing has read so far. */
    public List<String> unused() {
        return IntStream.range(0, header.size())
                .filter(i -> !used.get(i) && !header.get(i).isEmpty())
                .mapToObj(header::get)
                .toList();
    }

    /** What reading has so far had to decide, in words. */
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

    /** The same, with NaN also for a word, a sign or a class such as "10-50". */
    public double[] numbersAmongText(String column) {
        return numbers(
                texts(column).stream()
                        .map(cell -> cell.matches("\\D*|[<>].*|\\d+ ?- ?\\d+") ? "" : cell)
                        .toList(),
                column);
    }

    private double[] numbers(List<String> cells, String column) {
        return NumberColumn.parse(
                cells,
                separator == ';',
                () -> rows.stream().flatMap(row -> row.cells().stream()),
                row -> place(row, column));
    }

    /** A column of depths, which a header may not give in anything but metres. */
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

    /** Degrees east. A cell or the header may say that they are west, and so may the caller. */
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

    /** The same, told whether the day comes before the month; if null, the column must settle that. */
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
        return rows.get(row).line() == 0
                ? file.toString()
                : file + ", line " + rows.get(row).line();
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

    /** A name such as a station's, as it is matched: whatever its case and spaces. */
    public static String plainName(String name) {
        return trim(name).toLowerCase(Locale.ROOT).replace(" ", "");
    }

    /** A column name as it is matched: in lower case, with one underscore for any spaces and dashes. */
    public static String key(String name) {
        return trim(name).toLowerCase(Locale.ROOT).replaceAll("[\\s_-]+", "_");
    }
}
