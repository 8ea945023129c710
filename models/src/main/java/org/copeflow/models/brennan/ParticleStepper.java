package org.copeflow.models.brennan;

import java.util.ArrayList;
import java.util.List;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.common.ColumnOutputs;
import org.copeflow.models.common.KeyedRandom;
import org.copeflow.models.common.Stage;

/** Steps particles through a day. They do not interact, so each runs its whole day before the next starts. */
final class ParticleStepper {
    private static final int NOON = Brennan.STEPS_PER_DAY / 2;
    private static final int C1 = Stage.C1.index();
    private static final double FATAL_LOSS = 0.5;

    final Physiology physiology;
    final Swimming swimming;
    final LifeCycle lifeCycle;
    final ColumnOutputs outputs;

    private final long seed;
    private final double thinningThreshold;
    private final double starvationLoss;
    private final boolean starvationIsRisk;

    ParticleStepper(Parameters p) {
        physiology = new Physiology(p);
        swimming = new Swimming(p, physiology);
        lifeCycle = new LifeCycle(p, physiology);
        outputs = new ColumnOutputs(p.whole("column_depth"), 0, 12);
        seed = p.whole("seed");
        thinningThreshold = p.number("thinning_threshold");
        starvationLoss = p.number("starvation_loss");
        starvationIsRisk = p.is("starvation", "risk");
    }

    DailyEvents newEvents() {
        return new DailyEvents(2 * outputs.bins);
    }

    DailyEvents stepDay(List<Particle> particles, long day, WaterColumn water, Swimming.GrowthProfiles profiles) {
        DailyEvents events = newEvents();
        KeyedRandom random = new KeyedRandom(seed);
        List<Integer> birthSteps = new ArrayList<>();
        for (Particle p : particles) {
            stepParticle(p, 0, water, profiles, events, birthSteps, random.key(p.id, day));
        }
        for (int i = 0; i < events.born.size(); i++) {
            Particle egg = events.born.get(i);
            stepParticle(egg, birthSteps.get(i) + 1, water, profiles, events, birthSteps, random.key(egg.id, day));
        }
        return events;
    }

    private void stepParticle(
            Particle p,
            int firstStep,
            WaterColumn water,
            Swimming.GrowthProfiles profiles,
            DailyEvents events,
            List<Integer> birthSteps,
            KeyedRandom random) {
        boolean migrates = random.next() < swimming.migrationChance;
        for (int step = firstStep; step < Brennan.STEPS_PER_DAY && p.fate == null; step++) {
            if (step % NOON == 0 && p.stage >= C1) {
                events.byDepth[step / NOON * outputs.bins + outputs.bin(p.depth)] += p.abundance;
            }
            swimming.move(p, migrates, water, profiles, step, random);
            double temperature = water.temperature(step, p.depth);
            double food = water.food(step, p.depth);
            double belehradek = physiology.belehradek.at(temperature);
            physiology.grow(p, temperature, food, events.carbon);
            lifeCycle.advance(p, belehradek, food, events, random);
            while (birthSteps.size() < events.born.size()) {
                birthSteps.add(step);
            }
            die(
                    p,
                    physiology.mortality(p, belehradek, water.light(step), water.autumn) / Brennan.STEPS_PER_DAY,
                    events,
                    random);
        }
    }

    private void die(Particle p, double risk, DailyEvents events, KeyedRandom random) {
        double before = p.abundance;
        p.abundance *= risk < 1 ? 1 - risk : 0;
        if (p.structure < (1 - starvationLoss) * p.greatestStructure) {
            double loss = 1 - p.structure / p.greatestStructure;
            if (starvationIsRisk && loss < FATAL_LOSS) {
                p.abundance *= 1 - 2 * loss;
            } else {
                p.fate = "starved";
            }
        }
        // Russian roulette: doubling half of the small particles and dropping the rest keeps the expected abundance.
        if (p.fate == null && (p.abundance < thinningThreshold || p.abundance == 0)) {
            if (p.abundance > 0 && random.next() < 0.5) {
                p.abundance *= 2;
            } else {
                p.fate = "thinned";
            }
        }
        if (p.fate != null) {
            p.abundance = 0;
        }
        events.carbon[ColumnOutputs.DIED] -=
                (before - p.abundance) * (p.structure + p.lipid + p.unlaidEggs * physiology.eggCarbon);
    }
}
