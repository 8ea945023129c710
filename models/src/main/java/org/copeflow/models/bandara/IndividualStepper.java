package org.copeflow.models.bandara;

import static org.copeflow.models.bandara.Individuals.GENES;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.common.ColumnOutputs;
import org.copeflow.models.common.KeyedRandom;
import org.copeflow.models.common.MassTable;
import org.copeflow.models.common.Stage;

/** One individual's step: move, grow, moult or descend, survive. It touches no other individual. */
final class IndividualStepper {
    private static final int N3 = Stage.N3.index();
    private static final int C1 = Stage.C1.index();
    private static final int C4 = Stage.C4.index();
    private static final int C5 = Stage.C5.index();
    private static final int ADULT = Stage.JUVENILES;

    private final Individuals all;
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
    private final double metresPerFolding;
    private final int wander;
    private final double toleratedLoss;
    private final boolean unfedStarve;
    private final boolean alwaysStarve;
    private final boolean spareDiapausers;
    private final int maxAge;
    private final float eggCarbon;
    private final long seed;

    IndividualStepper(Parameters p, BandaraRates rates, Individuals all, WaterColumn water, ColumnOutputs outputs) {
        this.all = all;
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
        metresPerFolding = 1 / p.number("light_attenuation");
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
        StepEvents happenings = new StepEvents(outputs.bins);
        KeyedRandom random = new KeyedRandom(seed);
        for (int i = from; i < to; i++) {
            step(i, happenings, random.key(all.id[i], step));
        }
        return happenings;
    }

    private void step(int i, StepEvents happenings, KeyedRandom random) {
        double mass = (double) all.structure[i] + all.reserve[i];
        double visible = visibility.at(mass);
        double basalByMass = BandaraRates.HOURS * metabolismByMass.at(mass);
        boolean burning;
        if (all.stage[i] < N3) {
            drift(i, basalByMass, happenings, random);
            burning = unfedStarve;
        } else {
            double effort = move(i, visible, random);
            double basal = basalByMass * water.metabolism[all.depth[i]];
            if (all.phase[i] == Individuals.DIAPAUSE) {
                rest(i, basal, happenings);
                burning = false;
            } else {
                burning = grow(i, basal * (1 + swimmingCost * effort), happenings);
                moultOrDescend(i, happenings);
            }
        }
        if (dies(i, visible, burning, random)) {
            happenings.dead.add(i);
            happenings.carbon[ColumnOutputs.DIED] -= all.carbon(i);
        } else if (all.stage[i] >= C1) {
            happenings.byDepth[outputs.bin(all.depth[i] - 0.5)]++;
            if (all.stage[i] == ADULT && !all.has(i, Individuals.FEMALE)) {
                happenings.males.add(i);
            } else if (all.stage[i] == ADULT && (!all.has(i, Individuals.MATED) || all.unlaid[i] >= eggCarbon)) {
                happenings.females.add(i);
            }
        }
    }

    /** Eggs to N2 drift in the mixed layer, live off their own mass and develop by temperature. */
    private void drift(int i, double basalByMass, StepEvents happenings, KeyedRandom random) {
        int z = random.between(1, water.mixedLayer);
        all.depth[i] = (short) z;
        double used = Math.min(all.structure[i], unfedMetabolism * basalByMass * water.metabolism[z]);
        all.structure[i] = (float) (all.structure[i] - used);
        happenings.carbon[ColumnOutputs.RESPIRED] -= used;
        all.development[i] += (float) (water.pace[z] * development[all.stage[i]]);
        if (all.development[i] >= 1) {
            all.development[i] = 0;
            all.stage[i]++;
        }
    }

    /** Returns the share of its reach that the animal used. */
    private double move(int i, double visible, KeyedRandom random) {
        if (all.phase[i] == Individuals.DIAPAUSE) {
            all.depth[i] =
                    (short) Math.max(1, Math.min(water.bottom, all.diapauseDepth[i] + random.between(-wander, wander)));
            return 0;
        }
        int z = all.depth[i];
        int range = Math.max(1, (int) Math.min(1e6, reach.at(all.structure[i])));
        int highest = Math.max(1, z - range);
        int lowest = Math.min(water.bottom, z + range);
        int to;
        if (all.phase[i] == Individuals.DESCENDING) {
            to = Math.max(highest, Math.min(lowest, all.diapauseDepth[i]));
            all.phase[i] = to == all.diapauseDepth[i] ? Individuals.DIAPAUSE : Individuals.DESCENDING;
        } else {
            double tolerated = all.genes[GENES * i + Individuals.LIGHT_GENE] * (1 - visible);
            if (water.brightness > tolerated) {
                highest = Math.max(highest, (int) Math.ceil(Math.log(water.brightness / tolerated) * metresPerFolding));
            }
            to = highest > lowest ? lowest : water.bestDepth(highest, lowest);
        }
        all.depth[i] = (short) to;
        return to == z ? 0 : costByEffort ? Math.abs(to - z) / (double) range : 1;
    }

    private void rest(int i, double basal, StepEvents happenings) {
        double used = Math.min(all.reserve[i], diapauseMetabolism * basal);
        all.reserve[i] = (float) (all.reserve[i] - used);
        happenings.carbon[ColumnOutputs.RESPIRED] -= used;
        if (all.reserve[i] <= (1 - all.genes[GENES * i + Individuals.EXIT_GENE]) * all.entryReserve[i]) {
            all.phase[i] = Individuals.AFTER_DIAPAUSE;
            happenings.note(StepEvents.EXIT, all.structure[i], all.reserve[i]);
        }
    }

    /** Returns whether the animal burnt structure. */
    private boolean grow(int i, double metabolism, StepEvents happenings) {
        int z = all.depth[i];
        double structure = all.structure[i];
        boolean feeds =
                all.phase[i] != Individuals.DESCENDING && (all.stage[i] < ADULT || all.has(i, Individuals.FEMALE));
        double assimilated = feeds && structure > 0
                ? BandaraRates.HOURS
                        * efficiency
                        * ingestionByMass.at(structure)
                        * water.ingestion[z]
                        * BandaraRates.ingestionByFood(foodAffinity.at(structure), water.food[z])
                : 0;
        double surplus = assimilated - metabolism;
        if (surplus < -structure - all.reserve[i]) {
            surplus = -structure - all.reserve[i];
        }
        happenings.carbon[ColumnOutputs.ASSIMILATED] += assimilated;
        happenings.carbon[ColumnOutputs.RESPIRED] -= assimilated - surplus;
        if (surplus >= 0) {
            store(i, surplus, happenings);
            return false;
        }
        double reserve = all.reserve[i] + surplus;
        all.reserve[i] = (float) (reserve > 0 ? reserve : 0);
        if (reserve < 0) {
            all.structure[i] = (float) (structure + reserve > 0 ? structure + reserve : 0);
        }
        return reserve < 0;
    }

    private void store(int i, double surplus, StepEvents happenings) {
        int stage = all.stage[i];
        if (stage == ADULT) {
            if (all.has(i, Individuals.MATED)) {
                all.unlaid[i] = (float) (all.unlaid[i] + surplus);
            } else {
                happenings.carbon[ColumnOutputs.DISCARDED] -= surplus;
            }
            return;
        }
        double toReserve = 0;
        if (stage >= C4 && all.phase[i] == Individuals.ACTIVE) {
            boolean fullGrown =
                    stage == C5 && all.has(i, Individuals.BOUND_FOR_DIAPAUSE) && all.structure[i] >= moultMass(i);
            toReserve = fullGrown
                    ? 1
                    : all.reserve[i] >= all.structure[i] ? 0 : all.genes[GENES * i + Individuals.RESERVE_GENE];
            all.reserve[i] = (float) (all.reserve[i] + toReserve * surplus);
        }
        all.structure[i] = (float) (all.structure[i] + (1 - toReserve) * surplus);
        if (all.structure[i] > all.greatestStructure[i]) {
            all.greatestStructure[i] = all.structure[i];
        }
    }

    /** Wj = Wmin + alpha (Wmax - Wmin) */
    private double moultMass(int i) {
        double least = water.leastMass[all.stage[i]];
        return least + all.genes[GENES * i + Individuals.SIZE_GENE] * (mostMass[all.stage[i]] - least);
    }

    private void moultOrDescend(int i, StepEvents happenings) {
        int stage = all.stage[i];
        if (stage == ADULT || all.phase[i] == Individuals.DESCENDING) {
            return;
        }
        boolean bound = stage >= C4 && all.phase[i] == Individuals.ACTIVE && all.has(i, Individuals.BOUND_FOR_DIAPAUSE);
        if (all.structure[i] >= moultMass(i) && !(bound && stage == C5)) {
            all.stage[i]++;
            if (stage == C5) {
                happenings.note(
                        all.phase[i] == Individuals.ACTIVE ? StepEvents.DIRECT_ADULT : StepEvents.LATE_ADULT,
                        all.structure[i],
                        all.reserve[i]);
            }
        } else if (bound
                && all.reserve[i] > 0
                && all.reserve[i] >= all.genes[GENES * i + Individuals.ENTRY_GENE] * all.structure[i]) {
            all.phase[i] = Individuals.DESCENDING;
            all.entryReserve[i] = all.reserve[i];
            happenings.note(StepEvents.ENTRY, all.structure[i], all.reserve[i]);
        }
    }

    private boolean dies(int i, double visible, boolean burning, KeyedRandom random) {
        double risk = water.visualRisk[all.depth[i]] * visible + water.otherRisk;
        if (!spareDiapausers || all.phase[i] != Individuals.DIAPAUSE) {
            risk += water.ceilingRisk;
        }
        if (burning || alwaysStarve) {
            double loss = 1 - all.structure[i] / all.greatestStructure[i];
            risk += loss > toleratedLoss || alwaysStarve ? starvationRisk.applyAsDouble(loss) : 0;
        }
        all.age[i]++;
        return random.next() < risk || all.age[i] > maxAge || all.structure[i] == 0;
    }
}
