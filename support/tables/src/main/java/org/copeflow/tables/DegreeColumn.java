package org.copeflow.tables;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;

/** Parses latitudes or longitudes: plain numbers, or with a hemisphere, minutes and seconds (66.0N, 2°30'W). */
final class DegreeColumn {
    private static final String NUMBER = "(\\d{1,3}(?:[.,]\\d+)?)";
    private static final Pattern FORM = Pattern.compile(
            "([NSEW-])? ?" + NUMBER + "(?:[°º ] ?" + NUMBER + "(?:['′ ] ?" + NUMBER + ")?)? ?[°º'′\"″]{0,2} ?([NSEW])?",
            Pattern.CASE_INSENSITIVE);

    private DegreeColumn() {}

    /**
     * @param hemispheres "NS" or "EW": the positive hemisphere's letter first
     * @param sign the sign given to values without a hemisphere letter
     * @param plain parses the column's plain numbers; the other cells are blanked first
     */
    static double[] parse(
            List<String> cells,
            String hemispheres,
            double sign,
            Function<List<String>, double[]> plain,
            IntFunction<String> place) {
        double[] degrees = plain.apply(
                cells.stream().map(cell -> isAnnotated(cell) ? "" : cell).toList());
        for (int row = 0; row < degrees.length; row++) {
            String cell = cells.get(row);
            degrees[row] = isAnnotated(cell) ? parse(cell, hemispheres, sign, place.apply(row)) : sign * degrees[row];
        }
        return degrees;
    }

    private static boolean isAnnotated(String cell) {
        return !cell.chars().allMatch(c -> Character.isDigit(c) || "+-.,".indexOf(c) >= 0)
                && FORM.matcher(cell).matches();
    }

    private static double parse(String cell, String hemispheres, double sign, String place) {
        Matcher parts = FORM.matcher(cell);
        String marks = parts.matches()
                ? (Objects.toString(parts.group(1), "") + Objects.toString(parts.group(5), "")).toUpperCase(Locale.ROOT)
                : "?";
        double[] numbers = IntStream.rangeClosed(2, 4)
                .mapToDouble(group -> Double.parseDouble(
                        Objects.toString(parts.group(group), "0").replace(',', '.')))
                .toArray();
        if (marks.length() > 1 || !(hemispheres + "-").contains(marks) || numbers[1] >= 60 || numbers[2] >= 60) {
            throw new InputException(
                    place + ": '" + cell + "' is not a position; write degrees, with a minus sign or one of "
                            + hemispheres.charAt(0) + " and " + hemispheres.charAt(1) + ".");
        }
        double direction = marks.isEmpty() ? sign : marks.equals("-") ? -sign : hemispheres.startsWith(marks) ? 1 : -1;
        return direction * (numbers[0] + numbers[1] / 60 + numbers[2] / 3600);
    }
}
