package org.copeflow.models.basin;

import java.util.Arrays;

/** Steps one Speirs member. {@code SpeirsVectorKernel} does the same operations in the same order. */
final class SpeirsScalarKernel extends SpeirsKernel {
    SpeirsScalarKernel(Sweep sweep) {
        super(sweep, SpeirsScalarDays::new);
    }

    @Override
    void load() {
        for (int stage = 0, i = 0; stage < ADULTS; stage++) {
            float sum = 0;
            for (; i < lanes.stageEnds[stage]; i++) {
                sum += surface[i];
            }
            stock[stage] = sum;
        }
        stock[ADULTS] = surface[lanes.classes];
        Arrays.fill(pending, 1);
    }

    @Override
    void passSurfaceDay(int day, float food) {
        for (int tick = 0; tick < rates.ticks[day]; tick++) {
            live(tick == 0 ? rates.beforeTicks[day] : rates.betweenTicks[day], day, food);
            enterDiapause();
            moult();
        }
        live(rates.afterTicks[day], day, food);
    }

    /** Deaths and eggs over part of a day. */
    private void live(float days, int day, float food) {
        if (days == 0) {
            return;
        }
        float biomass = 0;
        for (int stage = 0; stage <= ADULTS; stage++) {
            biomass += stock[stage] * lanes.weight[stage];
        }
        float crowding = lanes.crowding[0] * biomass + 1;
        float survival = 1;
        for (int stage = 0; stage <= ADULTS; stage++) {
            if (!lanes.diesAsPrevious[stage]) {
                float factor = (stage == ADULTS ? rates.adultMortalityFactor : rates.mortalityFactor)[day];
                float hunger = 1 - lanes.perStarvationFood[stage] * food;
                float others =
                        lanes.starvationMortality[stage] * (hunger < 0 ? 0 : hunger) + rates.warmthMortality[day];
                survival = LaneMath.decay((factor * lanes.baseMortality[stage] * crowding + others) * days);
            }
            stock[stage] *= survival;
            if (stage < ADULTS) {
                pending[stage] *= survival;
            }
            if (stage == 0) {
                surface[0] *= survival;
            }
        }
        float eggs = rates.eggsPerAdult[day] * days * stock[ADULTS];
        surface[0] += eggs;
        stock[0] += eggs;
    }

    private void enterDiapause() {
        for (int i = lanes.firstEntryClass; i <= lanes.lastEntryClass; i++) {
            float entering = surface[i] * lanes.entryFraction[0];
            surface[i] -= entering;
            deep[0] += entering * pending[pendingOfClass[i]];
        }
    }

    /** Moves the last class into the adults, and then every class up by one, from the top down. */
    private void moult() {
        stock[ADULTS] += surface[lanes.classes - 1] * pending[ADULTS - 1];
        for (int stage = ADULTS - 1, i = lanes.classes - 1; i != 0; stage--, i--) {
            float sum = 0;
            for (; i != lowestClass[stage]; i--) {
                surface[i] = surface[i - 1] * pending[stage];
                sum += surface[i];
            }
            surface[i] = surface[i - 1] * pending[pendingBelow[stage]];
            stock[stage] = sum + surface[i];
            pending[stage] = 1;
        }
        surface[0] = 0;
        if (lanes.stageEnds[0] == 1) {
            stock[0] = 0;
        }
    }

    /** A tick of the clock moves all of each class on, and a chain a share of it. */
    @Override
    void passDiapauseDay(int day) {
        int last = deep.length - 1;
        float survival = rates.diapauseSurvival[day];
        float left = rates.diapauseProgress[day];
        do {
            float share = left > 1 ? 1 : left;
            float arriving = 0;
            for (int j = 0; j < last; j++) {
                float alive = deep[j] * survival;
                float leaving = alive * share;
                deep[j] = alive - leaving + arriving;
                arriving = leaving;
            }
            deep[last] = deep[last] * survival + arriving;
            survival = 1;
            left -= share;
        } while (left > 0);
        float emerging = deep[last] * rates.emergingShare[day];
        deep[last] -= emerging;
        stock[ADULTS] += emerging;
    }

    @Override
    void sum(int day) {
        float diapausers = 0;
        for (float density : deep) {
            diapausers += density;
        }
        stock[DIAPAUSERS] = diapausers;
        stock[EGGS_LAID] = rates.eggsPerAdult[day] * stock[ADULTS];
        for (int i = 0; i < stock.length; i++) {
            summed[i] += stock[i];
        }
    }

    @Override
    void store(float[] surfaceRow, float[] deepRow) {
        surfaceRow[0] = FastMath.flushed(surface[0]);
        for (int stage = 0, i = 1; stage < ADULTS; stage++) {
            for (; i < lanes.stageEnds[stage]; i++) {
                surfaceRow[i] = FastMath.flushed(surface[i] * pending[stage]);
            }
        }
        surfaceRow[lanes.classes] = FastMath.flushed(stock[ADULTS]);
        for (int j = 0; j < deep.length; j++) {
            deepRow[j] = FastMath.flushed(deep[j]);
        }
        FastMath.emptyBelow(surfaceRow, lanes.extinctionDensity[0]);
        FastMath.emptyBelow(deepRow, lanes.extinctionDensity[0]);
    }
}
