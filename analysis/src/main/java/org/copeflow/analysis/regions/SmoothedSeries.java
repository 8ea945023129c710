package org.copeflow.analysis.regions;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A region's records as daily curves, smoothed with a Gaussian so that the timing of an event falls between them. */
final class SmoothedSeries {
    /** The Gaussian's standard deviation is this many days, or this share of a record if that is more. */
    private static final double LEAST_WIDTH = 10;

    private static final double WIDTH_IN_RECORDS = 0.6;

    private final int firstDay;
    private final double[] young;
    private final double[] lateStages;
    private final double[] diapausers;

    /** @param repeats whether the rows are one year that also comes before and after itself */
    SmoothedSeries(List<RegionalSeries.Row> rows, boolean repeats) {
        int span = rows.get(rows.size() - 1).end() - rows.get(0).firstDay();
        firstDay = rows.get(0).firstDay() - (repeats ? span : 0);
        young = new double[repeats ? 3 * span : span];
        lateStages = young.clone();
        diapausers = young.clone();
        double[] weights = young.clone();
        double width = Math.max(LEAST_WIDTH, WIDTH_IN_RECORDS * span / rows.size());
        for (int shift = 0; shift < young.length; shift += span) {
            for (RegionalSeries.Row row : rows) {
                double middle = row.middle() - rows.get(0).firstDay() + shift;
                for (int day = Math.max(0, (int) (middle - 5 * width));
                        day < Math.min(young.length, middle + 5 * width);
                        day++) {
                    double apart = (day + 0.5 - middle) / width;
                    double weight = row.days() * Math.exp(-0.5 * apart * apart);
                    weights[day] += weight;
                    young[day] += weight * row.young();
                    lateStages[day] += weight * row.values().get(0);
                    diapausers[day] += weight * row.values().get(2);
                }
            }
        }
        Stream.of(young, lateStages, diapausers)
                .forEach(curve -> Arrays.setAll(curve, day -> curve[day] / weights[day]));
    }

    /** C1 to C3 on a run day; NaN outside the series. */
    double young(int day) {
        return at(young, day);
    }

    /** The active C5 and adults, and the diapausers, together. */
    double olderAnimals(int day) {
        return at(lateStages, day) + at(diapausers, day);
    }

    /** The diapausers' share of those. */
    double shareInDiapause(int day) {
        return at(diapausers, day) / olderAnimals(day);
    }

    private double at(double[] curve, int day) {
        return day < firstDay || day >= firstDay + curve.length ? Double.NaN : curve[day - firstDay];
    }
}
