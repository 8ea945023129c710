package org.copeflow.models.basin;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.models.api.Axis;
import org.copeflow.models.api.Output;
import org.copeflow.models.api.Output.Kind;
import org.copeflow.models.api.Tally;
import org.copeflow.models.parts.Stage;

/** What the basin models report, and how a cell's end-of-day state adds to it. */
final class BasinOutputs {
    static final List<String> LAYERS = List.of("surface", "deep");

    private static final double MG_PER_UG = 1e-3;
    static final Output ABUNDANCE =
            new Output("abundance", "abundance by stage", "m-2", Kind.MEAN, List.of(Stage.AXIS));
    static final Output BIOMASS = mean("biomass", "biomass of surface animals, eggs to adults", "mg m-2");
    static final Output DIAPAUSE_BIOMASS = mean("diapause_biomass", "dry weight of diapausers", "mg m-2");
    static final Output EGGS = mean("egg_production", "eggs laid by the population", "m-2 d-1");
    static final Output EGG_RATE =
            new Output("egg_production_rate", "eggs laid per female", "d-1", Kind.WEIGHTED_MEAN, List.of());
    static final Output LENGTH =
            new Output("mean_adult_length", "mean prosome length of adults", "mm", Kind.WEIGHTED_MEAN, List.of());
    static final Output TEMPERATURE = mean(BasinModel.TEMPERATURE, "temperature of the surface animals", "degC");
    static final Output DEEP_TEMPERATURE =
            mean(BasinModel.DEEP_TEMPERATURE, "temperature at overwintering depth", "degC");
    static final Output FOOD = mean(BasinModel.FOOD, "food as carbon", "mg m-3");
    static final Output EXPORT = new Output(
            "export",
            "animals carried out through the open edges",
            "1",
            Kind.DOMAIN_TOTAL,
            List.of(Axis.labelled("layer", "transport layer", LAYERS)));

    private final int cells;
    private final double femaleFraction;
    private final double[] ones;
    private final double[] lengths;
    private final double[] diapauserWeights;

    BasinOutputs(Biology biology, int cells) {
        this.cells = cells;
        femaleFraction = biology.shared().femaleFraction;
        ones = DoubleStream.generate(() -> 1).limit(biology.sizeClasses()).toArray();
        lengths = biology.lengths();
        diapauserWeights = IntStream.range(0, biology.sizeClasses())
                .mapToDouble(b -> biology.shared().nominalWeight(Stage.C5.index()) * biology.weightFactor(b))
                .toArray();
    }

    private static Output mean(String name, String description, String units) {
        return new Output(name, description, units, Kind.MEAN, List.of());
    }

    List<Output> declared() {
        return Stream.of(
                        ABUNDANCE,
                        BIOMASS,
                        DIAPAUSE_BIOMASS,
                        EGGS,
                        EGG_RATE,
                        LENGTH,
                        TEMPERATURE,
                        DEEP_TEMPERATURE,
                        FOOD,
                        EXPORT)
                .filter(output ->
                        (lengths.length > 0 || !output.equals(LENGTH)) && (cells > 1 || !output.equals(EXPORT)))
                .toList();
    }

    /** One tally's arrays, looked up once for all cells. */
    final class Sums {
        private final double[] abundance;
        private final double[] biomass;
        private final double[] diapauseBiomass;
        private final double[] eggs;
        private final double[] eggsOfFemales;
        private final double[] females;
        private final double[] length;
        private final double[] adults;
        private final double[] temperature;
        private final double[] deepTemperature;
        private final double[] food;

        Sums(Tally tally) {
            abundance = tally.sums(ABUNDANCE);
            biomass = tally.sums(BIOMASS);
            diapauseBiomass = tally.sums(DIAPAUSE_BIOMASS);
            eggs = tally.sums(EGGS);
            eggsOfFemales = tally.sums(EGG_RATE);
            females = tally.weights(EGG_RATE);
            length = lengths.length > 0 ? tally.sums(LENGTH) : new double[0];
            adults = lengths.length > 0 ? tally.weights(LENGTH) : new double[0];
            temperature = tally.sums(TEMPERATURE);
            deepTemperature = tally.sums(DEEP_TEMPERATURE);
            food = tally.sums(FOOD);
        }

        void addForcing(int cell, double surface, double deep, double carbon) {
            temperature[cell] += surface;
            deepTemperature[cell] += deep;
            food[cell] += carbon;
        }

        void addAnimals(int cell, CellStepper state) {
            for (int stage = 0; stage < Stage.JUVENILES; stage++) {
                abundance[stage * cells + cell] += state.surface.density(stage);
            }
            for (int b = 0; b < diapauserWeights.length; b++) {
                double density = state.diapausers.density(b);
                abundance[Stage.DIAPAUSE * cells + cell] += density;
                diapauseBiomass[cell] += density * diapauserWeights[b] * MG_PER_UG;
            }
            biomass[cell] += state.surface.biomass() * MG_PER_UG;
            double laid = state.surface.sumOverAdults(state.rates.eggsPerAdult);
            double adultDensity = state.surface.sumOverAdults(ones);
            abundance[Stage.JUVENILES * cells + cell] += adultDensity;
            eggs[cell] += laid;
            eggsOfFemales[cell] += laid;
            females[cell] += femaleFraction * adultDensity;
            if (lengths.length > 0) {
                length[cell] += state.surface.sumOverAdults(lengths);
                adults[cell] += adultDensity;
            }
        }
    }
}
