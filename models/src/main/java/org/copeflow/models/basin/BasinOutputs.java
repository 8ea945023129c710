package org.copeflow.models.basin;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.copeflow.models.api.Axis;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.Output;
import org.copeflow.models.api.Output.Kind;
import org.copeflow.models.api.Tally;
import org.copeflow.models.common.Stage;

/** What the basin models report, and how a cell's end-of-day state adds to it. */
public final class BasinOutputs {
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
    static final Output TEMPERATURE = mean(BasinForcing.TEMPERATURE, "temperature of the surface animals", "degC");
    static final Output DEEP_TEMPERATURE =
            mean(BasinForcing.DEEP_TEMPERATURE, "temperature at overwintering depth", "degC");
    static final Output FOOD = mean(BasinForcing.FOOD, "food as carbon", "mg m-3");
    static final Output EXPORT = new Output(
            "export",
            "animals carried out through the open edges",
            "1",
            Kind.DOMAIN_TOTAL,
            List.of(Axis.labelled("layer", "transport layer", LAYERS)));

    /** The cells that anything is added for. */
    final BitSet recordedCells;

    private final BasinBiology biology;
    private final List<Cell> cells;
    private final boolean onlyAbundance;

    private BasinOutputs(BasinBiology biology, List<Cell> cells, boolean onlyAbundance, BitSet recordedCells) {
        this.biology = biology;
        this.cells = cells;
        this.onlyAbundance = onlyAbundance;
        this.recordedCells = recordedCells;
    }

    static BasinOutputs all(BasinBiology biology, List<Cell> cells) {
        BitSet everywhere = new BitSet();
        everywhere.set(0, cells.size());
        return new BasinOutputs(biology, cells, false, everywhere);
    }

    /** For some cells, and with abundance alone if none of the other outputs is named. */
    BasinOutputs only(Set<String> names, BitSet recorded) {
        boolean abundanceSuffices =
                declared().stream().noneMatch(output -> !output.equals(ABUNDANCE) && names.contains(output.name()));
        return new BasinOutputs(biology, cells, abundanceSuffices, (BitSet) recorded.clone());
    }

    private static Output mean(String name, String description, String units) {
        return new Output(name, description, units, Kind.MEAN, List.of());
    }

    List<Output> declared() {
        if (onlyAbundance) {
            return List.of(ABUNDANCE);
        }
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
                .filter(output -> (biology.lengths().length > 0 || !output.equals(LENGTH))
                        && (cells.size() > 1 || !output.equals(EXPORT)))
                .toList();
    }

    Sums sums(Tally tally) {
        return new Sums(tally);
    }

    /** One tally's arrays, looked up once for all cells. What is added is of one day, or summed over several. */
    public final class Sums {
        private final List<Output> declared = declared();
        private final int size = cells.size();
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
        private final double[] export;

        private Sums(Tally tally) {
            abundance = ifDeclared(ABUNDANCE, tally::sums);
            biomass = ifDeclared(BIOMASS, tally::sums);
            diapauseBiomass = ifDeclared(DIAPAUSE_BIOMASS, tally::sums);
            eggs = ifDeclared(EGGS, tally::sums);
            eggsOfFemales = ifDeclared(EGG_RATE, tally::sums);
            females = ifDeclared(EGG_RATE, tally::weights);
            length = ifDeclared(LENGTH, tally::sums);
            adults = ifDeclared(LENGTH, tally::weights);
            temperature = ifDeclared(TEMPERATURE, tally::sums);
            deepTemperature = ifDeclared(DEEP_TEMPERATURE, tally::sums);
            food = ifDeclared(FOOD, tally::sums);
            export = ifDeclared(EXPORT, tally::sums);
        }

        private double[] ifDeclared(Output output, Function<Output, double[]> array) {
            return declared.contains(output) ? array.apply(output) : new double[0];
        }

        void addForcing(int cell, BasinForcing forcing, int day) {
            if (!onlyAbundance) {
                temperature[cell] += forcing.temperature[day][cell];
                deepTemperature[cell] += forcing.deepTemperature[day][cell];
                food[cell] += forcing.food[day][cell];
            }
        }

        /** For a juvenile stage. */
        public void addStage(int cell, int stage, double density) {
            abundance[stage * size + cell] += density;
        }

        /** For one size class, whose C5 weigh so many ug. */
        public void addDiapausers(int cell, double density, double weight) {
            abundance[Stage.DIAPAUSE * size + cell] += density;
            if (!onlyAbundance) {
                diapauseBiomass[cell] += density * weight * MG_PER_UG;
            }
        }

        /** With the eggs that they lay in a day, and the biomass of all surface animals in ug m-2. */
        public void addAdults(int cell, double density, double laid, double surfaceBiomass) {
            abundance[Stage.JUVENILES * size + cell] += density;
            if (!onlyAbundance) {
                biomass[cell] += surfaceBiomass * MG_PER_UG;
                eggs[cell] += laid;
                eggsOfFemales[cell] += laid;
                females[cell] += biology.shared().femaleFraction * density;
            }
        }

        public void addLength(int cell, double summedLength, double adultDensity) {
            if (!onlyAbundance) {
                length[cell] += summedLength;
                adults[cell] += adultDensity;
            }
        }

        void addExport(int index, DepthLayer layer, int lane) {
            if (export.length > 0) {
                export[index] += layer.exported(lane, cells);
            }
        }
    }
}
