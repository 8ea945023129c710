package org.copeflow.tables;

import java.util.List;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.copeflow.errors.InputException;

/** Reads a column of numbers, settling from the whole column whether its decimal mark is a point or a comma. */
final class NumberColumn {
    private static final Pattern PLAIN = Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
    private static final Pattern MAYBE_THOUSANDS = Pattern.compile("[+-]?[1-9]\\d{0,2}[.,]\\d{3}");

    private NumberColumn() {}

    /** @param commaIsUsual whether the table's separator marks it as written with decimal commas */
    static double[] parse(List<String> cells, boolean commaIsUsual, IntFunction<String> place) {
        boolean comma = proves(cells, ',') || (commaIsUsual && !proves(cells, '.'));
        double[] numbers = new double[cells.size()];
        for (int row = 0; row < numbers.length; row++) {
            String cell = cells.get(row);
            String text = cell.replace('\u2212', '-');
            if (Table.isMissing(cell)) {
                numbers[row] = Double.NaN;
                continue;
            }
            if (text.indexOf(comma ? '.' : ',') >= 0) {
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

    /** Whether some cell uses this mark where it cannot be a thousands separator. */
    private static boolean proves(List<String> cells, char mark) {
        return cells.stream()
                .anyMatch(cell -> cell.indexOf(mark) >= 0
                        && PLAIN.matcher(cell.replace(mark, '.').replace('\u2212', '-'))
                                .matches()
                        && !MAYBE_THOUSANDS.matcher(cell).matches());
    }
}
