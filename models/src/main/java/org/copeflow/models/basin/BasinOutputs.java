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

/** Declares the outputs of the basin models, and adds each cell's end-of-day state to them. */
public final class BasinOutputs {
    static final List<String> LAYERS = List.of("surface", "deep");

    private static final double MG_PER_UG = 1e-3;
    static final Output ABUNDANCE = Output.of(Kind.MEAN, "abundance", "m-2", "abundance by stage", Stage.AXIS);
    static final Output BIOMASS =
            Output.of(Kind.MEAN, "biomass", "mg m-2", "biomass of surface animals, eggs to adults");
    static final Output DIAPAUSE_BIOMASS =
            Output.of(Kind.MEAN, "diapause_biomass", "mg m-2", "dry weight of diapausers");
    static final Output EGGS = Output.of(Kind.MEAN, "egg_production", "m-2 d-1", "eggs laid by the population");
    static final Output EGG_RATE = Output.of(Kind.WEIGHTED_MEAN, "egg_production_rate", "d-1", "eggs laid per female");
    static final Output LENGTH =
            Output.of(Kind.WEIGHTED_MEAN, "mean_adult_length", "mm", "mean prosome length of adults");
    static final Output TEMPERATURE =
            Output.of(Kind.MEAN, BasinForcing.TEMPERATURE, "degC", "temperature of the surface animals");
    static final Output DEEP_TEMPERATURE =
            Output.of(Kind.MEAN, BasinForcing.DEEP_TEMPERATURE, "degC", "temperature at overwintering depth");
    static final Output FOOD = Output.of(Kind.MEAN, BasinForcing.FOOD, "mg m-3", "food as carbon");
    private static final Axis LAYER = Axis.labelled("layer", "transport layer", LAYERS);
    static final Output EXPORT =
            Output.of(Kind.DOMAIN_TOTAL, "export", "1", "animals carried out through the open edges", LAYER);
    static final Output IMPORT =
            Output.of(Kind.DOMAIN_TOTAL, "import", "1", "animals carried in through the open edges", LAYER);

    /** The cells for which output is recorded. */
    final BitSet recordedCells;

    final boolean openEdges;

    private final BasinBiology biology;
    private final List<Cell> cells;
    private final boolean onlyAbundance;

    private BasinOutputs(
            BasinBiology biology, List<Cell> cells, boolean onlyAbundance, BitSet recordedCells, boolean openEdges) {
        this.openEdges = openEdges;
        this.biology = biology;
        this.cells = cells;
        this.onlyAbundance = onlyAbundance;
        this.recordedCells = recordedCells;
    }

    static BasinOutputs all(BasinBiology biology, List<Cell> cells) {
        BitSet everywhere = new BitSet();
        everywhere.set(0, cells.size());
        return new BasinOutputs(biology, cells, false, everywhere, false);
    }

    BasinOutputs withImport() {
        return new BasinOutputs(biology, cells, onlyAbundance, recordedCells, true);
    }

    /** A copy restricted to some cells. It declares only abundance, unless {@code names} asks for any other output. */
    BasinOutputs only(Set<String> names, BitSet recorded) {
        boolean abundanceSuffices =
                declared().stream().noneMatch(output -> !output.equals(ABUNDANCE) && names.contains(output.name()));
        return new BasinOutputs(biology, cells, abundanceSuffices, (BitSet) recorded.clone(), openEdges);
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
                        EXPORT,
                        IMPORT)
                .filter(output -> (biology.hasLengths() || !output.equals(LENGTH))
                        && (cells.size() > 1 || !output.equals(EXPORT))
                        && (openEdges || !output.equals(IMPORT)))
                .toList();
    }

    /** Adds to one tally, whose arrays it looks up once for all cells. A caller may add one day or a sum of days. */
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

        Sums(Tally tally) {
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

        /** Adds the density of a juvenile stage. */
        public void addStage(int cell, int stage, double density) {
            abundance[stage * size + cell] += density;
        }

        /** Adds the diapausers, and their biomass in ug m-2. */
        public void addDiapausers(int cell, double density, double deepBiomass) {
            abundance[Stage.DIAPAUSE * size + cell] += density;
            if (!onlyAbundance) {
                diapauseBiomass[cell] += deepBiomass * MG_PER_UG;
            }
        }

        /** Adds the adults, the eggs that they lay in a day, and the biomass of all surface animals in ug m-2. */
        public void addAdults(int cell, double density, double laid, double surfaceBiomass) {
            abundance[Stage.JUVENILES * size + cell] += density;
            if (!onlyAbundance) {
                biomass[cell] += surfaceBiomass * MG_PER_UG;
                eggs[cell] += laid;
                eggsOfFemales[cell] += laid;
                females[cell] += biology.shared.femaleFraction * density;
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
