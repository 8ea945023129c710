package org.copeflow.models.basin;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.models.basin.wilson.PlainWilsonRates;
import org.copeflow.models.common.Stage;

/** One cell in doubles, following the model page line by line: the reference for the tuned kernel. */
final class PlainCell {
    private static final int ADULT = Stage.JUVENILES;

    /** By size class: the development classes, then the adults. */
    double[][] surface;

    double[][] deep;
    final PlainAdditions added;
    private final PlainRates rates;
    private final double lat;
    private final boolean wilson;
    private final int classes;
    private final double[] lengths;
    private final double[] deepClocks;
    private double clock;

    PlainCell(PlainRates rates, double lat) {
        this.rates = rates;
        this.lat = lat;
        wilson = rates instanceof PlainWilsonRates;
        added = new PlainAdditions(rates.parameters, wilson);
        classes = rates.shared.classes;
        lengths = rates.lengths();
        surface = new double[lengths.length][classes + 1];
        deep = new double[lengths.length][rates.shared.diapauseClasses];
        deepClocks = new double[lengths.length];
    }

    private int stage(int i) {
        return i == classes ? ADULT : rates.shared.stageOfClass(i);
    }

    /** Steps one day; {@code t} is the experienced temperature T'. */
    void day(double t, double td, double food, double bottom, int dayOfYear, double seed) {
        int born = rates.birthClass(t);
        surface[born][0] += seed;
        double rate = classes * rates.development(t, food);
        for (double left = 1; left > 0; ) {
            boolean tick = clock + rate * left >= 1;
            double span = tick ? (1 - clock) / rate : left;
            double h = !rates.parameters.isOn("daily_deaths") ? span : left == 1 ? 1 : 0;
            double crowding = rates.shared.crowdingFactor(biomass());
            for (int b = 0; b < lengths.length; b++) {
                double[] alive = new double[ADULT + 1];
                for (int s = 0; s <= ADULT; s++) {
                    alive[s] = Math.exp(-h
                            * (rates.background(s, t) * added.season(dayOfYear, s == ADULT) * crowding
                                    + added.warmth(t)
                                    + rates.starvation(s, t, food, lengths[b])));
                }
                for (int i = 0; i <= classes; i++) {
                    surface[b][i] *= alive[stage(i)];
                }
            }
            surface[born][0] += h * eggs(t, food);
            for (int b = 0; tick && b < lengths.length; b++) {
                for (int i : wilson
                        ? new int[] {classes - 1}
                        : IntStream.rangeClosed(
                                        rates.parameters.whole("diapause_first_class") - 1,
                                        rates.parameters.whole("diapause_last_class") - 1)
                                .toArray()) {
                    double entering = rates.entry(t, food, lengths[b]) * surface[b][i];
                    deep[b][0] += entering;
                    surface[b][i] -= entering;
                }
                surface[b][classes] += surface[b][classes - 1];
                System.arraycopy(surface[b], 0, surface[b], 1, classes - 1);
                surface[b][0] = 0;
            }
            clock = tick ? 0 : clock + rate * span;
            left -= span;
        }
        for (int b = 0; b < lengths.length; b++) {
            diapause(b, td, bottom, dayOfYear);
        }
    }

    private void diapause(int b, double td, double bottom, int dayOfYear) {
        double[] d = deep[b];
        int last = d.length - 1;
        Arrays.setAll(d, j -> d[j] * Math.exp(-added.diapauseMortality(td, bottom)));
        if (rates.parameters.isOn("diapause_chain")) {
            for (double left = last / rates.duration(td, lengths[b]); left > 0; left--) {
                for (int j = last - 1; j >= 0; j--) {
                    double moving = Math.min(left, 1) * d[j];
                    d[j] -= moving;
                    d[j + 1] += moving;
                }
            }
        } else {
            deepClocks[b] += d.length / rates.duration(td, lengths[b]);
        }
        for (; deepClocks[b] >= 1; deepClocks[b] -= 1) {
            double finished = d[last];
            System.arraycopy(d, 0, d, 1, last);
            d[0] = 0;
            if (!added.waits()) {
                surface[b][classes] += finished;
            } else {
                d[last] += finished;
            }
        }
        double emerging = added.waits() ? added.emerging(dayOfYear, lat, td) * d[last] : 0;
        surface[b][classes] += emerging;
        d[last] -= emerging;
    }

    /** Applies extinction_density, just before transport. */
    void emptyThinClasses() {
        double least = rates.parameters.number("extinction_density");
        Stream.concat(Stream.of(surface), Stream.of(deep))
                .forEach(row -> Arrays.setAll(row, i -> row[i] < least ? 0 : row[i]));
    }

    double biomass() {
        double sum = 0;
        for (int b = 0; b < lengths.length; b++) {
            int size = b;
            double[] weights = IntStream.rangeClosed(0, ADULT)
                    .mapToDouble(s -> rates.weight(s, lengths[size]))
                    .toArray();
            for (int i = 0; i <= classes; i++) {
                sum += surface[b][i] * weights[stage(i)];
            }
        }
        return sum;
    }

    double diapauseBiomass() {
        return IntStream.range(0, lengths.length)
                .mapToDouble(b -> DoubleStream.of(deep[b]).sum() * rates.weight(Stage.C5.index(), lengths[b]))
                .sum();
    }

    double eggs(double t, double food) {
        return IntStream.range(0, lengths.length)
                .mapToDouble(b -> rates.eggs(t, food, lengths[b]) * surface[b][classes])
                .sum();
    }

    double summedAdultLength() {
        return IntStream.range(0, lengths.length)
                .mapToDouble(b -> lengths[b] * surface[b][classes])
                .sum();
    }

    double[] abundance() {
        double[] byStage = new double[ADULT + 2];
        for (int b = 0; b < lengths.length; b++) {
            for (int i = 0; i <= classes; i++) {
                byStage[stage(i)] += surface[b][i];
            }
            byStage[ADULT + 1] += DoubleStream.of(deep[b]).sum();
        }
        return byStage;
    }
}
