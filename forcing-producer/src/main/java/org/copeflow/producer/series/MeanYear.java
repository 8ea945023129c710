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

/** A dated source as a climatology: the mean of each calendar month over some years. Every year counts the same. */
public final class MeanYear implements FieldSource {
    private static final int MONTHS = 12;

    private final FieldSource source;
    private final int firstYear;
    private final int lastYear;

    /** By month since January of the first year: the records that are dated in it. */
    private final Map<Integer, List<Integer>> records;

    public MeanYear(FieldSource source, int firstYear, int lastYear) {
        this.source = source;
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
        return source.description() + ", as monthly means of " + firstYear + " to " + lastYear;
    }

    @Override
    public Interpretation interpretation() {
        return source.interpretation();
    }

    @Override
    public boolean hasLevels() {
        return source.hasLevels();
    }

    @Override
    public Reader on(Sea sea, Supplier<float[]> depths) {
        Reader reader = source.on(sea, depths);
        Map<Integer, float[]> means = new HashMap<>();
        return new Reader() {
            @Override
            public float[] record(int month) {
                return means.computeIfAbsent(
                        month,
                        unused -> mean(
                                IntStream.rangeClosed(0, lastYear - firstYear)
                                        .mapToObj(year -> requireNonNull(records.get(year * MONTHS + month)))
                                        .map(own -> mean(own.stream().map(reader::record), sea.size())),
                                sea.size()));
            }

            @Override
            public double filledShare() {
                return reader.filledShare();
            }

            @Override
            public double raisedShare() {
                return reader.raisedShare();
            }
        };
    }

    /** An overlay's records may have gaps; a cell is NaN only if it is so in all. */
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
        float[] mean = new float[cells];
        for (int cell = 0; cell < cells; cell++) {
            mean[cell] = (float) (sums[cell] / counts[cell]);
        }
        return mean;
    }
}
