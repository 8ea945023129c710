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
import org.copeflow.models.basin.FastMath;
import org.copeflow.models.basin.SeasonalRates;
import org.copeflow.models.basin.SharedRates;
import org.copeflow.models.common.Stage;
import org.copeflow.models.common.TemperatureTable;

/** Evaluates {@link WilsonRates} for every size class and stage, tabulating what depends on size or temperature alone. */
final class WilsonBiology implements BasinBiology {
    /** gamma */
    final TemperatureTable mortalityFactor;

    private final SharedRates shared;
    private final SeasonalRates added;
    private final WilsonRates rates;
    private final boolean diapause;
    private final double[] lengths;
    private final double[] adultWeightToThreeQuarters;
    private final double[] coldDiapauseRate;
    /** w^-0.25 by stage and size class. */
    private final double[][] growthPerCoefficient;
    /** The least of those. */
    private final double heaviest;

    private final TemperatureTable assimilation;
    private final TemperatureTable respiration;
    private final TemperatureTable developmentPerGrowth;
    private final TemperatureTable diapausePace;

    WilsonBiology(Parameters parameters) {
        shared = new SharedRates(parameters);
        added = new SeasonalRates(parameters, parameters.isOn("emergence_window"));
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
    public boolean sharesLanesWith(BasinBiology other) {
        return false;
    }

    @Override
    public Supplier<CellKernel> kernels(BatchFrame sweep) {
        return () -> new WilsonKernel(sweep, this);
    }

    /** A holder of daily rates, for one thread. */
    WilsonDailyRates newDayRates() {
        return new Day();
    }

    private final class Day extends WilsonDailyRates {
        private double growth;

        Day() {
            super(lengths.length);
        }

        @Override
        void set(double temperature, double deepTemperature, double food) {
            double saturation = shared.foodSaturation(food);
            double gain = assimilation.at(temperature);
            double loss = respiration.at(temperature);
            double saturatedGrowth = WilsonRates.saturatedGrowthCoefficient(gain, loss);
            double eggs = shared.eggFactor * rates.eggCoefficient(saturatedGrowth, saturation, temperature);
            double pace = diapausePace.at(deepTemperature);
            growth = WilsonRates.growthCoefficient(gain, loss, saturation);
            born = rates.birthClass(temperature);
            development = shared.developmentRate(saturatedGrowth * developmentPerGrowth.at(temperature), food);
            double[] ofC5 = growthPerCoefficient[Stage.JUVENILES - 1];
            for (int b = 0, n = FastMath.unrolled(lengths.length); b < n; b++) {
                eggsPerAdult[b] = eggs * adultWeightToThreeQuarters[b];
                diapauseRate[b] = pace * coldDiapauseRate[b];
                diapauseEntry[b] = diapause ? rates.diapauseEntryFraction(growth * ofC5[b]) : 0;
            }
            starvingStages = 0;
            if (rates.starvation(growth * heaviest) > 0) {
                for (int stage = 0; stage <= Stage.JUVENILES; stage++) {
                    // Size class 0 is the largest, so it starves whenever any class does.
                    starvingStages |= starvation(stage, 0) > 0 ? 1 << stage : 0;
                }
            }
        }

        @Override
        double starvation(int stage, int sizeClass) {
            return shared.starvationFactor(stage) * rates.starvation(growth * growthPerCoefficient[stage][sizeClass]);
        }
    }

    @Override
    public SharedRates shared() {
        return shared;
    }

    @Override
    public SeasonalRates added() {
        return added;
    }

    @Override
    public int sizeClasses() {
        return lengths.length;
    }

    @Override
    public double weightFactor(int sizeClass) {
        return rates.weightFactor(lengths[sizeClass]);
    }

    /** In ug. */
    double adultWeight(int sizeClass) {
        return rates.adultWeight(lengths[sizeClass]);
    }

    @Override
    public double[] lengths() {
        return lengths.clone();
    }
}
