package org.copeflow.tables;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;

/** Reads latitudes or longitudes: plain numbers, or with a hemisphere, minutes and seconds, as in 66.0N or 2°30'W. */
final class DegreeColumn {
    private static final String NUMBER = "(\\d{1,3}(?:[.,]\\d+)?)";
    private static final Pattern FORM = Pattern.compile(
            "([NSEW-])? ?" + NUMBER + "(?:[°º ] ?" + NUMBER + "(?:['′ ] ?" + NUMBER + ")?)? ?[°º'′\"″]{0,2} ?([NSEW])?",
            Pattern.CASE_INSENSITIVE);

    private DegreeColumn() {}

    /**
     * @param hemispheres the positive one's letter, then the negative one's
     * @param sign of numbers that name no hemisphere
     * @param plain reads the column's plain numbers, with the other cells left empty
     */
    static double[] parse(
            List<String> cells,
            String hemispheres,
            double sign,
            Function<List<String>, double[]> plain,
            IntFunction<String> place) {
        double[] degrees = plain.apply(
                cells.stream().map(cell -> isWritten(cell) ? "" : cell).toList());
        Arrays.setAll(
                degrees,
                row -> isWritten(cells.get(row))
                        ? parse(cells.get(row), hemispheres, sign, place.apply(row))
                        : sign * degrees[row]);
        return degrees;
    }

    private static boolean isWritten(String cell) {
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
