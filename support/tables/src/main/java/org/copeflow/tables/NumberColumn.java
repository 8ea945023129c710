package org.copeflow.tables;

import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;

/** Reads a column of numbers, settling from the whole column whether its decimal mark is a point or a comma. */
final class NumberColumn {
    private static final Pattern PLAIN = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

    /** Thousands, with their separator and then any decimal mark. */
    private static final Pattern GROUPED =
            Pattern.compile("[+-]?[1-9]\\d{0,2}([ .,'’])\\d{3}(?:\\1\\d{3}){0,5}(?:(?!\\1)([.,])\\d+)?");

    private NumberColumn() {}

    /**
     * @param commaIsUsual whether the table's separator marks it as written with decimal commas
     * @param table all its cells, which may show that the other mark can only separate thousands
     */
    static double[] parse(
            List<String> cells, boolean commaIsUsual, Supplier<Stream<String>> table, IntFunction<String> place) {
        boolean comma = proves(cells.stream(), ',')
                || (commaIsUsual && !proves(cells.stream(), '.') && !hasOnlyPoints(cells, table));
        // Beside decimal commas in other columns, 1.234 may be a thousand, whatever separates the columns.
        boolean doubtful = !comma
                && cells.stream().anyMatch(cell -> cell.indexOf('.') >= 0)
                && !proves(cells.stream(), '.')
                && proves(table.get(), ',')
                && !proves(table.get(), '.');
        comma |= doubtful;
        char mark = comma ? ',' : '.';
        char other = comma ? '.' : ',';
        boolean groups = !doubtful
                && cells.stream().anyMatch(cell -> cell.indexOf(other) >= 0)
                && !proves(cells.stream(), other)
                && (proves(cells.stream(), mark) || (proves(table.get(), mark) && !proves(table.get(), other)));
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

    /** As when 68.519 stands beside 5.6. */
    private static boolean hasOnlyPoints(List<String> cells, Supplier<Stream<String>> table) {
        return cells.stream().noneMatch(cell -> cell.indexOf(',') >= 0)
                && proves(table.get(), '.')
                && !proves(table.get(), ',');
    }

    /** Whether some cell uses this mark where it cannot be a thousands separator. */
    private static boolean proves(Stream<String> cells, char mark) {
        return cells.filter(cell -> cell.indexOf('.') >= 0 || cell.indexOf(',') >= 0)
                .anyMatch(cell -> {
                    Matcher grouped = GROUPED.matcher(cell);
                    if (grouped.matches()) {
                        // 1,234.5 shows its decimal mark, and 1,234,567 shows what is not one.
                        return grouped.group(2) != null
                                ? grouped.group(2).charAt(0) == mark
                                : grouped.group(1).equals(mark == ',' ? "." : ",")
                                        && !MAYBE_THOUSANDS.matcher(cell).matches();
                    }
                    return cell.indexOf(mark) >= 0
                            && PLAIN.matcher(cell.replace(mark, '.').replace('\u2212', '-'))
                                    .matches()
                            && !MAYBE_THOUSANDS
                                    .matcher(cell.replace('\u2212', '-'))
                                    .matches();
                });
    }
}
