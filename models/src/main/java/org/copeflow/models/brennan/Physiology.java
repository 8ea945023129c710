package org.copeflow.models.brennan;

import java.util.stream.IntStream;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.brennan.Particle.Activity;
import org.copeflow.models.common.ColumnOutputs;
import org.copeflow.models.common.MassTable;
import org.copeflow.models.common.Stage;
import org.copeflow.models.common.TemperatureTable;

/** Growth and mortality over one step, from tabulated {@link BrennanRates}. */
final class Physiology {
    private static final double HOURS = 24.0 / Brennan.STEPS_PER_DAY;
    private static final int N3 = Stage.N3.index();
    private static final int C3 = Stage.C3.index();
    private static final int C4 = Stage.C4.index();
    private static final int FEMALE = Stage.JUVENILES;
    /** Beyond this optical depth, light adds less than 1e-7 to mortality. */
    private static final double DARK = 16;

    final BrennanRates rates;
    final TemperatureTable belehradek;
    final double eggCarbon;

    private final MassTable ingestionByMass;
    private final MassTable respirationByMass;
    private final TemperatureTable ingestionByTemperature;
    private final TemperatureTable respirationByTemperature;
    private final double[] mortality;
    private final double efficiency;
    private final double activeCost;
    private final double dormantCost;
    private final double dormantCostC4;
    private final double gonadCost;
    private final double spawningCost;
    private final double eggFactor;
    private final double lipidFloor;
    private final double lipidCapC3;
    private final double lipidCap;
    private final double dormantMortality;
    private final double autumnMortality;
    private final double mortalityPerLight;
    private final double attenuation;

    Physiology(Parameters p) {
        rates = new BrennanRates(p);
        belehradek = new TemperatureTable(rates::belehradek);
        ingestionByMass = new MassTable(rates::ingestionByMass);
        respirationByMass = new MassTable(rates::respirationByMass);
        ingestionByTemperature = new TemperatureTable(rates::ingestionByTemperature);
        respirationByTemperature = new TemperatureTable(rates::respirationByTemperature);
        mortality =
                IntStream.rangeClosed(0, FEMALE).mapToDouble(rates::mortality).toArray();
        eggCarbon = p.number("egg_carbon");
        efficiency = p.number("assimilation_efficiency");
        activeCost = p.number("active_cost");
        dormantCost = p.number("dormant_cost");
        dormantCostC4 = p.number("dormant_cost_C4");
        gonadCost = p.number("gonad_cost");
        spawningCost = p.number("spawning_cost");
        eggFactor = p.number("egg_production_factor");
        lipidFloor = p.isOn("iteroparous") ? p.number("spawning_lipid_floor") : 0;
        lipidCapC3 = p.number("lipid_cap_C3");
        lipidCap = p.number("lipid_cap");
        dormantMortality = p.number("mortality_dormant_factor");
        autumnMortality = p.number("mortality_autumn_factor");
        mortalityPerLight = p.number("mortality_light_factor") / p.number("mortality_reference_light");
        attenuation = p.number("light_attenuation");
    }

    /**
     * Active growth per hour is {@code assimilation * ingestionFactor - respiration * respirationFactor}: in each
     * product, the first term depends on the animal and the second on the water.
     */
    double assimilation(Particle particle) {
        return efficiency * ingestionByMass.at(particle.structure);
    }

    double ingestionFactor(double temperature, double food) {
        return ingestionByTemperature.at(temperature) * rates.ingestionByFood(food);
    }

    double respiration(Particle particle) {
        double overBasal = switch (particle.activity) {
            case ACTIVE -> activeCost;
            case DORMANT -> particle.stage == C4 ? dormantCostC4 : dormantCost;
            case GONAD -> gonadCost;
            case SPAWNING -> spawningCost;
        };
        return overBasal * respirationByMass.at(particle.structure + particle.lipid);
    }

    double respirationFactor(double temperature) {
        return respirationByTemperature.at(temperature);
    }

    /** The lipid level at which a female stops spawning. */
    double spawningFloor(Particle female) {
        return female.spawnedOnce ? 0 : lipidFloor * female.entryLipid;
    }

    void grow(Particle p, double temperature, double food, double[] carbon) {
        if (p.stage < N3) {
            return;
        }
        double assimilated =
                p.activity == Activity.ACTIVE ? HOURS * assimilation(p) * ingestionFactor(temperature, food) : 0;
        double respired =
                Math.min(HOURS * respiration(p) * respirationFactor(temperature), p.structure + p.lipid + assimilated);
        carbon[ColumnOutputs.ASSIMILATED] += p.abundance * assimilated;
        carbon[ColumnOutputs.RESPIRED] -= p.abundance * respired;
        double surplus = assimilated - respired;
        if (surplus > 0) {
            store(p, surplus, carbon);
            return;
        }
        p.lipid += surplus;
        if (p.lipid < 0) {
            p.structure += p.lipid;
            p.lipid = 0;
        }
        if (p.activity == Activity.SPAWNING && p.lipid > spawningFloor(p)) {
            double left = Math.max(spawningFloor(p), p.lipid - eggFactor * respired);
            p.unlaidEggs += (p.lipid - left) / eggCarbon;
            p.eggsMade += (p.lipid - left) / eggCarbon;
            p.lipid = left;
        }
    }

    private void store(Particle p, double surplus, double[] carbon) {
        boolean lipidFull =
                p.stage < C3 || p.lipid >= (p.stage == C3 ? lipidCapC3 : lipidCap) * (p.structure + p.lipid);
        boolean structureFull = p.stage == FEMALE && p.structure >= p.massLimit;
        if (lipidFull && structureFull) {
            carbon[ColumnOutputs.DISCARDED] -= p.abundance * surplus;
            return;
        }
        double share = lipidFull ? 0 : structureFull ? 1 : rates.lipidFraction(p.structure);
        p.lipid += share * surplus;
        p.structure += (1 - share) * surplus;
        if (p.structure > p.greatestStructure) {
            p.greatestStructure = p.structure;
        }
    }

    /** The mortality m, per day. */
    double mortality(Particle p, double belehradekNow, double surfaceLight, boolean autumn) {
        double factor = 1;
        if (p.activity != Activity.ACTIVE) {
            factor = dormantMortality;
        } else if (p.stage > 0) {
            if (surfaceLight > 0 && attenuation * p.depth < DARK) {
                factor += mortalityPerLight * surfaceLight * Math.exp(-attenuation * p.depth);
            }
            factor *= autumn && p.stage >= C4 ? autumnMortality : 1;
        }
        return factor * mortality[p.stage] * belehradekNow;
    }
}
