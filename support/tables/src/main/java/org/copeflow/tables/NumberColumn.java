package org.copeflow.tables;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;

/** Parses a column of numbers, inferring from all its cells whether the decimal mark is a point or a comma. */
final class NumberColumn {
    private static final Pattern PLAIN = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

    /** A number with thousands separators. Group 1 is the separator, and group 2 the decimal mark, if any. */
    private static final Pattern GROUPED =
            Pattern.compile("[+-]?[1-9]\\d{0,2}([ .,'’])\\d{3}(?:\\1\\d{3}){0,5}(?:(?!\\1)([.,])\\d+)?");

    private NumberColumn() {}

    /**
     * @param commaIsUsual whether the table's delimiter (a semicolon) suggests decimal commas
     * @param table every cell of the table, as further evidence of which mark separates thousands
     */
    static double[] parse(
            List<String> cells, boolean commaIsUsual, Supplier<Stream<String>> table, IntFunction<String> place) {
        boolean comma = showsDecimal(cells.stream(), ',')
                || (commaIsUsual && !showsDecimal(cells.stream(), '.') && !hasOnlyPoints(cells, table));
        // If other columns have decimal commas, 1.234 may mean 1234, whatever the delimiter.
        boolean ambiguous = !comma
                && cells.stream().anyMatch(cell -> cell.indexOf('.') >= 0)
                && !showsDecimal(cells.stream(), '.')
                && showsDecimal(table.get(), ',')
                && !showsDecimal(table.get(), '.');
        comma |= ambiguous;
        char mark = comma ? ',' : '.';
        char other = comma ? '.' : ',';
        boolean groups = !ambiguous
                && cells.stream().anyMatch(cell -> cell.indexOf(other) >= 0)
                && !showsDecimal(cells.stream(), other)
                && (showsDecimal(cells.stream(), mark)
                        || (showsDecimal(table.get(), mark) && !showsDecimal(table.get(), other)));
        double[] numbers = new double[cells.size()];
        for (int row = 0; row < numbers.length; row++) {
            String cell = cells.get(row);
            String text = cell.replace('\u2212', '-');
            if (Table.isMissing(cell)) {
                numbers[row] = Double.NaN;
                continue;
            }
            Matcher grouped = GROUPED.matcher(text);
            if (grouped.matches()
                    && grouped.group(1).charAt(0) != mark
                    && (groups || grouped.group(1).charAt(0) != other)) {
                text = text.replace(grouped.group(1), "");
            }
            if (text.indexOf(other) >= 0) {
                throw new InputException(place.apply(row) + ": in '" + cell + "' the " + (comma ? "point" : "comma")
                        + " may mark decimals or thousands; write the column with decimal points, commas between"
                        + " columns and no thousands separators.");
            }
            text = text.replace(',', '.');
            numbers[row] = PLAIN.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
            if (!Double.isFinite(numbers[row])) {
                throw new InputException(place.apply(row) + ": '" + cell
                        + "' is not a number; write a plain number, or leave the cell empty if it is missing.");
            }
        }
        return numbers;
    }

    /** Whether the column has no commas and the table clearly uses decimal points, as with 68.519 beside 5.6. */
    private static boolean hasOnlyPoints(List<String> cells, Supplier<Stream<String>> table) {
        return cells.stream().noneMatch(cell -> cell.indexOf(',') >= 0)
                && showsDecimal(table.get(), '.')
                && !showsDecimal(table.get(), ',');
    }

    /** Whether some cell uses this mark where it cannot be a thousands separator. */
    private static boolean showsDecimal(Stream<String> cells, char mark) {
        return cells.anyMatch(cell -> (cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0) && showsDecimal(cell, mark));
    }

    private static boolean showsDecimal(String cell, char mark) {
        String text = cell.replace('\u2212', '-');
        boolean ambiguous = MAYBE_THOUSANDS.matcher(text).matches();
        Matcher grouped = GROUPED.matcher(cell);
        if (grouped.matches()) {
            // 1,234.5 shows the decimal mark directly; 1,234,567 shows that it is not the comma.
            return grouped.group(2) != null
                    ? grouped.group(2).charAt(0) == mark
                    : grouped.group(1).equals(mark == ',' ? "." : ",") && !ambiguous;
        }
        return cell.indexOf(mark) >= 0 && PLAIN.matcher(text.replace(mark, '.')).matches() && !ambiguous;
    }
}
