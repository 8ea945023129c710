package org.copeflow.producer.series;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.spacetime.Sea;

/** A monthly climatology of a dated source: the mean of each calendar month over some years, weighted equally. */
public final class MonthlyClimatology extends DerivedSource {
    private static final int MONTHS = 12;

    private final int firstYear;
    private final int lastYear;

    /** The indices of the records in each month, with months counted from January of the first year. */
    private final Map<Integer, List<Integer>> records;

    public MonthlyClimatology(FieldSource source, int firstYear, int lastYear) {
        super(List.of(source));
        this.firstYear = firstYear;
        this.lastYear = lastYear;
        Timeline dated = source.timeline();
        if (dated.isClimatology()) {
            throw new InputException(source.description() + " is a climatology already; remove mean_of_years.");
        }
        records = IntStream.range(0, dated.size())
                .boxed()
                .collect(Collectors.groupingBy(record -> (dated.date(record).year() - firstYear) * MONTHS
                        + dated.date(record).month()
                        - 1));
        for (int month = 0; month < (lastYear + 1 - firstYear) * MONTHS; month++) {
            if (!records.containsKey(month)) {
                throw new InputException(String.format(
                        Locale.ROOT,
                        "%s has no record in %d-%02d, only %s; set mean_of_years to years that it covers whole.",
                        source.description(),
                        firstYear + month / MONTHS,
                        month % MONTHS + 1,
                        dated.description()));
            }
        }
    }

    @Override
    public Timeline timeline() {
        return Timeline.evenYear(MONTHS);
    }

    @Override
    public String description() {
        return first.description() + ", as monthly means of " + firstYear + " to " + lastYear;
    }

    /** Monthly means have no time of day to shift. */
    @Override
    public boolean isUtc() {
        return false;
    }

    @Override
    public Reader on(Sea sea, Supplier<float[]> depths) {
        Reader reader = first.on(sea, depths);
        Map<Integer, float[]> means = new HashMap<>();
        return derivedReader(
                List.of(reader), month -> means.computeIfAbsent(month, unused -> meanOf(month, reader, sea.size())));
    }

    private float[] meanOf(int month, Reader reader, int cells) {
        Stream<float[]> byYear = IntStream.rangeClosed(0, lastYear - firstYear)
                .mapToObj(year -> requireNonNull(records.get(year * MONTHS + month)))
                .map(indices -> mean(indices.stream().map(reader::record), cells));
        return mean(byYear, cells);
    }

    /** The mean of each cell, ignoring NaN, which an overlay's records may contain. NaN only if all are NaN. */
    private static float[] mean(Stream<float[]> fields, int cells) {
        double[] sums = new double[cells];
        int[] counts = new int[cells];
        fields.forEach(field -> {
            for (int cell = 0; cell < cells; cell++) {
                if (!Float.isNaN(field[cell])) {
                    sums[cell] += field[cell];
                    counts[cell]++;
                }
            }
        });
        return FloatArrays.generate(cells, cell -> sums[cell] / counts[cell]);
    }
}
