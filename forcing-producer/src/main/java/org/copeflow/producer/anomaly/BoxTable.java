package org.copeflow.producer.anomaly;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.settings.Anomaly;
import org.copeflow.producer.settings.FieldSettings;
import org.copeflow.producer.settings.Quantity;
import org.copeflow.spacetime.Box;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.tables.Table;

/** Reads a table with a row for each box and date, such as a satellite's daily means over some fixed areas. */
final class BoxTable {
    private static final String DATE = "date";

    /** For each box, its values by day number in the standard calendar, in the field's unit. */
    final Map<Box, SortedMap<Integer, Double>> boxes = new LinkedHashMap<>();

    final List<String> assumptions = new ArrayList<>();

    private final Table table;
    private final FieldSettings.Boxes settings;

    BoxTable(FieldSettings.Boxes settings, Quantity quantity, Anomaly anomaly) {
        this.settings = settings;
        table = Table.read(settings.file(), "lat_min");
        double[] values = values(quantity, anomaly);
        settings.atLeast().forEach((column, least) -> {
            double[] quality = table.numbers(column);
            Arrays.setAll(values, row -> quality[row] >= least ? values[row] : Double.NaN);
        });
        List<Optional<CalendarDate>> dates = table.dates(DATE);
        double[] south = table.latitudes("lat_min");
        double[] north = table.latitudes("lat_max");
        double[] west = table.longitudes("lon_min", false);
        double[] east = table.longitudes("lon_max", false);
        for (int row = 0; row < values.length; row++) {
            if (!Double.isNaN(values[row])) {
                add(row, new Box(south[row], north[row], west[row], east[row]), dates.get(row), values[row]);
            }
        }
        if (boxes.isEmpty()) {
            throw new InputException(table.file() + " has no usable value in the column " + settings.column()
                    + "; check variable and at_least.");
        }
        assumptions.addAll(table.assumptions());
    }

    private double[] values(Quantity quantity, Anomaly anomaly) {
        String column = settings.column();
        boolean readyMade = anomaly.baseline().isEmpty();
        String unit = Objects.requireNonNullElse(settings.units(), table.unit(column));
        Quantity stored = readyMade && anomaly.multiplies() ? Quantity.ANOMALY : quantity;
        Quantity.Conversion conversion = unit.isEmpty()
                ? new Quantity.Conversion(1, 0)
                : stored.conversionFrom(unit)
                        .orElseThrow(() -> new InputException(table.file() + ", column " + column + ": '" + unit
                                + "' is not a known unit of this field; set units to " + stored.knownUnits() + "."));
        // A ratio does not depend on the unit.
        if (unit.isEmpty() && !anomaly.multiplies()) {
            assumptions.add("the table's column " + column + " is in " + quantity.unit() + " (units)");
        }
        double[] numbers = table.numbers(column);
        return IntStream.range(0, numbers.length)
                .mapToDouble(row -> {
                    if (Double.isNaN(numbers[row])) {
                        return Double.NaN;
                    }
                    if (readyMade) {
                        return AnomalySource.readyMade(
                                conversion.factor() * numbers[row], quantity, anomaly, () -> table.place(row, column));
                    }
                    double value = conversion.apply(numbers[row]);
                    if (!quantity.isPlausible(value)) {
                        throw new InputException(table.place(row, column) + ": " + quantity.outOfRange(value)
                                + "; set units, and leave missing values empty.");
                    }
                    return value;
                })
                .toArray();
    }

    private void add(int row, Box box, Optional<CalendarDate> date, double value) {
        if (!(box.south() >= -90
                && box.south() < box.north()
                && box.north() <= 90
                && box.west() < box.east()
                && box.east() - box.west() <= 360)) {
            throw new InputException(
                    table.place(row) + ": this is no box; give lat_min below lat_max, and lon_min west of"
                            + " lon_max, in degrees north and east. 170 to 190 crosses 180.");
        }
        int day = CfCalendar.STANDARD.dayNumber(date.filter(CfCalendar.STANDARD::contains)
                .orElseThrow(() -> new InputException(table.place(row, DATE)
                        + ": the date is missing, or is not in the standard calendar; correct it.")));
        Double earlier = boxes.computeIfAbsent(box, unused -> new TreeMap<>()).put(day, value);
        if (earlier != null && earlier != value) {
            throw new InputException(table.place(row) + ": this box has another value on " + date.orElseThrow()
                    + "; keep one row for each box and date.");
        }
    }
}
