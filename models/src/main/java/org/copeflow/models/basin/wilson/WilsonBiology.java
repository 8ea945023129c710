package org.copeflow.models.basin.wilson;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.basin.BasinBiology;
import org.copeflow.models.basin.BatchFrame;
import org.copeflow.models.basin.CellKernel;
import org.copeflow.models.common.Stage;
import org.copeflow.models.common.TemperatureTable;

/** Evaluates {@link WilsonRates} for every size class and stage, tabulating what depends on size or temperature alone. */
final class WilsonBiology extends BasinBiology {
    final WilsonRates rates;
    final boolean diapause;

    final double[] lengths; // L in mm, by size class
    final double[] adultWeightToThreeQuarters; // by size class
    final double[] coldDiapauseRate; // 1 / dur, by size class
    final double[][] growthPerCoefficient; // w^-0.25, by stage and size class
    final double heaviest; // w^-0.25 of the heaviest animal, which is the first to starve

    final TemperatureTable mortalityFactor; // gamma
    final TemperatureTable assimilation;
    final TemperatureTable respiration;
    final TemperatureTable developmentPerGrowth; // gsat / Gsat
    final TemperatureTable diapausePace;

    WilsonBiology(Parameters parameters) {
        super(parameters, parameters.whole("size_classes"), parameters.isOn("emergence_window"));
        mortalityFactor = new TemperatureTable(shared::mortalityTemperatureFactor);
        rates = new WilsonRates(parameters);
        diapause = parameters.isOn("diapause");
        lengths = IntStream.range(0, rates.sizeClasses)
                .mapToDouble(rates::classLength)
                .toArray();
        adultWeightToThreeQuarters = bySize(length -> Math.pow(rates.adultWeight(length), 0.75));
        coldDiapauseRate = bySize(length -> 1 / rates.coldDiapauseDuration(length));
        growthPerCoefficient = new double[Stage.JUVENILES + 1][];
        Arrays.setAll(growthPerCoefficient, stage -> bySize(length -> Math.pow(weight(stage, length), -0.25)));
        heaviest = Stream.of(growthPerCoefficient)
                .mapToDouble(ofStage -> ofStage[0])
                .min()
                .orElseThrow();
        assimilation = new TemperatureTable(rates::assimilation);
        respiration = new TemperatureTable(rates::respiration);
        developmentPerGrowth = new TemperatureTable(temperature -> rates.saturatedDevelopmentRate(1, temperature));
        diapausePace = new TemperatureTable(rates::diapausePace);
    }

    private double weight(int stage, double length) {
        return stage == Stage.JUVENILES
                ? rates.adultWeight(length)
                : shared.nominalWeight(stage) * rates.weightFactor(length);
    }

    private double[] bySize(DoubleUnaryOperator ofLength) {
        return DoubleStream.of(lengths).map(ofLength).toArray();
    }

    @Override
    protected boolean hasLengths() {
        return true;
    }

    @Override
    protected Supplier<CellKernel> kernels(BatchFrame sweep) {
        return () -> new WilsonKernel(sweep, this);
    }

    /** The factor on the nominal weight of every juvenile stage in a size class. */
    double weightFactor(int sizeClass) {
        return rates.weightFactor(lengths[sizeClass]);
    }

    /** In ug. */
    double adultWeight(int sizeClass) {
        return rates.adultWeight(lengths[sizeClass]);
    }
}
