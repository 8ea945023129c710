package org.copeflow.models.bandara;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.common.ColumnOutputs;
import org.copeflow.models.common.KeyedRandom;
import org.copeflow.models.common.MassTable;
import org.copeflow.models.common.Stage;

/** Takes each individual through a step: move, grow, moult or descend, survive. It touches no other individual. */
final class IndividualStepper {
    private static final int N3 = Stage.N3.index();
    private static final int C1 = Stage.C1.index();
    private static final int C4 = Stage.C4.index();
    private static final int C5 = Stage.C5.index();
    private static final int ADULT = Stage.JUVENILES;

    private final Individuals animals;
    private final WaterColumn water;
    private final ColumnOutputs outputs;
    private final MassTable ingestionByMass;
    private final MassTable foodAffinity;
    private final MassTable metabolismByMass;
    private final MassTable visibility;
    private final MassTable reach;
    private final DoubleUnaryOperator starvationRisk;
    private final double[] development;
    private final double[] mostMass;
    private final double efficiency;
    private final double swimmingCost;
    private final boolean costByEffort;
    private final double unfedMetabolism;
    private final double diapauseMetabolism;
    private final double eFoldingDepth;
    private final int wander;
    private final double toleratedLoss;
    private final boolean unfedStarve;
    private final boolean alwaysStarve;
    private final boolean spareDiapausers;
    private final int maxAge;
    private final float eggCarbon;
    private final long seed;

    IndividualStepper(Parameters p, BandaraRates rates, Individuals animals, WaterColumn water, ColumnOutputs outputs) {
        this.animals = animals;
        this.water = water;
        this.outputs = outputs;
        ingestionByMass = new MassTable(rates::ingestionByMass);
        foodAffinity = new MassTable(rates::foodAffinity);
        metabolismByMass = new MassTable(rates::metabolismByMass);
        visibility = new MassTable(rates::visibility);
        reach = new MassTable(rates::reach);
        starvationRisk = rates.starvationRisk();
        development = IntStream.range(0, N3).mapToDouble(rates::development).toArray();
        mostMass = IntStream.range(0, ADULT)
                .mapToDouble(stage -> stage < N3 ? 0 : rates.mostMass(stage))
                .toArray();
        efficiency = p.number("assimilation_efficiency");
        swimmingCost = p.number("swimming_cost");
        costByEffort = p.isOn("swimming_cost_by_effort");
        unfedMetabolism = p.number("unfed_metabolism");
        diapauseMetabolism = p.number("diapause_metabolism");
        eFoldingDepth = 1 / p.number("light_attenuation");
        wander = p.whole("diapause_wander");
        toleratedLoss = p.number("starvation_tolerated");
        alwaysStarve = p.is("starvation_applies", "always");
        unfedStarve = p.is("starvation_applies", "unfed");
        spareDiapausers = p.isOn("spare_diapausers");
        maxAge = p.whole("max_age") * Bandara.STEPS_PER_DAY;
        eggCarbon = (float) p.number("egg_carbon");
        seed = p.whole("seed");
    }

    StepEvents step(int from, int to, long step) {
        StepEvents events = new StepEvents(outputs.bins);
        KeyedRandom random = new KeyedRandom(seed);
        for (int i = from; i < to; i++) {
            step(i, events, random.key(animals.id[i], step));
        }
        return events;
    }

    private void step(int i, StepEvents events, KeyedRandom random) {
        double mass = (double) animals.structure[i] + animals.reserve[i];
        double visible = visibility.at(mass);
        double basalByMass = BandaraRates.HOURS * metabolismByMass.at(mass);
        boolean burning;
        if (animals.stage[i] < N3) {
            drift(i, basalByMass, events, random);
            burning = unfedStarve;
        } else {
            double effort = move(i, visible, random);
            double basal = basalByMass * water.metabolism[animals.depth[i]];
            if (animals.phase[i] == Individuals.DIAPAUSE) {
                stepDiapause(i, basal, events);
                burning = false;
            } else {
                burning = grow(i, basal * (1 + swimmingCost * effort), events);
                moultOrDescend(i, events);
            }
        }
        if (dies(i, visible, burning, random)) {
            events.dead.add(i);
            events.carbon[ColumnOutputs.DIED] -= animals.carbon(i);
        } else if (animals.stage[i] >= C1) {
            events.byDepth[outputs.bin(animals.depth[i] - 0.5)]++;
            if (animals.stage[i] == ADULT && !animals.has(i, Individuals.FEMALE)) {
                events.males.add(i);
            } else if (animals.stage[i] == ADULT
                    && (!animals.has(i, Individuals.MATED) || animals.unlaid[i] >= eggCarbon)) {
                events.females.add(i);
            }
        }
    }

    /** Eggs to N2 drift in the mixed layer, live off their own mass and develop by temperature. */
    private void drift(int i, double basalByMass, StepEvents events, KeyedRandom random) {
        int z = random.between(1, water.mixedLayer);
        animals.depth[i] = (short) z;
        double used = Math.min(animals.structure[i], unfedMetabolism * basalByMass * water.metabolism[z]);
        animals.structure[i] = (float) (animals.structure[i] - used);
        events.carbon[ColumnOutputs.RESPIRED] -= used;
        animals.development[i] += (float) (water.belehradek[z] * development[animals.stage[i]]);
        if (animals.development[i] >= 1) {
            animals.development[i] = 0;
            animals.stage[i]++;
        }
    }

    /** Moves the animal vertically, and returns its swimming effort: the fraction of its reach that it used. */
    private double move(int i, double visible, KeyedRandom random) {
        if (animals.phase[i] == Individuals.DIAPAUSE) {
            animals.depth[i] = (short)
                    Math.max(1, Math.min(water.bottom, animals.diapauseDepth[i] + random.between(-wander, wander)));
            return 0;
        }
        int z = animals.depth[i];
        int range = Math.max(1, (int) Math.min(1e6, reach.at(animals.structure[i])));
        int highest = Math.max(1, z - range);
        int lowest = Math.min(water.bottom, z + range);
        int to;
        if (animals.phase[i] == Individuals.DESCENDING) {
            to = Math.max(highest, Math.min(lowest, animals.diapauseDepth[i]));
            animals.phase[i] = to == animals.diapauseDepth[i] ? Individuals.DIAPAUSE : Individuals.DESCENDING;
        } else {
            double tolerance = animals.gene(i, Individuals.LIGHT_GENE) * (1 - visible);
            if (water.brightness > tolerance) {
                highest = Math.max(highest, (int) Math.ceil(Math.log(water.brightness / tolerance) * eFoldingDepth));
            }
            to = highest > lowest ? lowest : water.bestDepth(highest, lowest);
        }
        animals.depth[i] = (short) to;
        return to == z ? 0 : costByEffort ? Math.abs(to - z) / (double) range : 1;
    }

    /** A diapauser burns its reserve, and wakes once it has used the fraction that its exit gene sets. */
    private void stepDiapause(int i, double basal, StepEvents events) {
        double used = Math.min(animals.reserve[i], diapauseMetabolism * basal);
        animals.reserve[i] = (float) (animals.reserve[i] - used);
        events.carbon[ColumnOutputs.RESPIRED] -= used;
        if (animals.reserve[i] <= (1 - animals.gene(i, Individuals.EXIT_GENE)) * animals.entryReserve[i]) {
            animals.phase[i] = Individuals.AFTER_DIAPAUSE;
            events.record(StepEvents.EXIT, animals.structure[i], animals.reserve[i]);
        }
    }

    /** Applies feeding and metabolism, and returns whether the animal had to burn structure. */
    private boolean grow(int i, double metabolism, StepEvents events) {
        int z = animals.depth[i];
        double structure = animals.structure[i];
        boolean feeds = animals.phase[i] != Individuals.DESCENDING
                && (animals.stage[i] < ADULT || animals.has(i, Individuals.FEMALE));
        double assimilated = feeds && structure > 0
                ? BandaraRates.HOURS
                        * efficiency
                        * ingestionByMass.at(structure)
                        * water.ingestion[z]
                        * BandaraRates.ingestionByFood(foodAffinity.at(structure), water.food[z])
                : 0;
        double surplus = assimilated - metabolism;
        if (surplus < -structure - animals.reserve[i]) {
            surplus = -structure - animals.reserve[i];
        }
        events.carbon[ColumnOutputs.ASSIMILATED] += assimilated;
        events.carbon[ColumnOutputs.RESPIRED] -= assimilated - surplus;
        if (surplus >= 0) {
            allocateSurplus(i, surplus, events);
            return false;
        }
        double reserve = animals.reserve[i] + surplus;
        animals.reserve[i] = (float) (reserve > 0 ? reserve : 0);
        if (reserve < 0) {
            animals.structure[i] = (float) (structure + reserve > 0 ? structure + reserve : 0);
        }
        return reserve < 0;
    }

    private void allocateSurplus(int i, double surplus, StepEvents events) {
        int stage = animals.stage[i];
        if (stage == ADULT) {
            if (animals.has(i, Individuals.MATED)) {
                animals.unlaid[i] = (float) (animals.unlaid[i] + surplus);
            } else {
                events.carbon[ColumnOutputs.DISCARDED] -= surplus;
            }
            return;
        }
        double toReserve = 0;
        if (stage >= C4 && animals.phase[i] == Individuals.ACTIVE) {
            boolean fullGrown = stage == C5
                    && animals.has(i, Individuals.BOUND_FOR_DIAPAUSE)
                    && animals.structure[i] >= moultMass(i);
            toReserve = fullGrown
                    ? 1
                    : animals.reserve[i] >= animals.structure[i] ? 0 : animals.gene(i, Individuals.RESERVE_GENE);
            animals.reserve[i] = (float) (animals.reserve[i] + toReserve * surplus);
        }
        animals.structure[i] = (float) (animals.structure[i] + (1 - toReserve) * surplus);
        if (animals.structure[i] > animals.greatestStructure[i]) {
            animals.greatestStructure[i] = animals.structure[i];
        }
    }

    /** The structure needed to leave the stage: Wj = Wmin + alpha (Wmax - Wmin). */
    private double moultMass(int i) {
        double least = water.leastMass[animals.stage[i]];
        return least + animals.gene(i, Individuals.SIZE_GENE) * (mostMass[animals.stage[i]] - least);
    }

    private void moultOrDescend(int i, StepEvents events) {
        int stage = animals.stage[i];
        if (stage == ADULT || animals.phase[i] == Individuals.DESCENDING) {
            return;
        }
        boolean bound =
                stage >= C4 && animals.phase[i] == Individuals.ACTIVE && animals.has(i, Individuals.BOUND_FOR_DIAPAUSE);
        if (animals.structure[i] >= moultMass(i) && !(bound && stage == C5)) {
            animals.stage[i]++;
            if (stage == C5) {
                events.record(
                        animals.phase[i] == Individuals.ACTIVE ? StepEvents.DIRECT_ADULT : StepEvents.LATE_ADULT,
                        animals.structure[i],
                        animals.reserve[i]);
            }
        } else if (bound
                && animals.reserve[i] > 0
                && animals.reserve[i] >= animals.gene(i, Individuals.ENTRY_GENE) * animals.structure[i]) {
            animals.phase[i] = Individuals.DESCENDING;
            animals.entryReserve[i] = animals.reserve[i];
            events.record(StepEvents.ENTRY, animals.structure[i], animals.reserve[i]);
        }
    }

    private boolean dies(int i, double visible, boolean burning, KeyedRandom random) {
        double risk = water.visualRisk[animals.depth[i]] * visible + water.otherRisk;
        if (!spareDiapausers || animals.phase[i] != Individuals.DIAPAUSE) {
            risk += water.ceilingRisk;
        }
        if (burning || alwaysStarve) {
            double loss = 1 - animals.structure[i] / animals.greatestStructure[i];
            risk += loss > toleratedLoss || alwaysStarve ? starvationRisk.applyAsDouble(loss) : 0;
        }
        animals.age[i]++;
        return random.next() < risk || animals.age[i] > maxAge || animals.structure[i] == 0;
    }
}
