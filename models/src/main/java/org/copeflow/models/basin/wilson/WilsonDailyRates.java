package org.copeflow.models.basin.wilson;

import org.copeflow.models.basin.BasinForcing;
import org.copeflow.models.basin.BatchFrame;
import org.copeflow.models.basin.CellKernel;
import org.copeflow.models.basin.SharedRates;

/**
 * Wilson's rates and clocks in one cell on each day of a frame. They do not depend on the animals, so they are computed
 * first, in short loops whose days the processor can overlap. Each kernel reuses one instance.
 */
final class WilsonDailyRates {
    final double[] temperature; // T', in degC
    final double[] classesPerDay; // g times the number of development classes
    final double[] clock; // q at the start of the day
    final int[] ticks; // of the surface clock
    final double[] diapausePace; // 2.8^(Td/10)
    final DiapauseClocks diapauseClocks;

    final int[] born; // the size class of the day's eggs
    final double[] growth; // G
    final double[] eggCoefficient; // beta / w^0.75
    final double[] mortalityFactor; // gamma

    /** The ticks of the surface clock in the frame. */
    int allTicks;

    private final BatchFrame batch;
    private final WilsonBiology biology;
    private final SharedRates shared;
    private final double[] gain;
    private final double[] loss;
    private final double[] foodFactor; // 1 - exp(-F / Fg)

    WilsonDailyRates(BatchFrame batch, WilsonBiology biology) {
        this.batch = batch;
        this.biology = biology;
        shared = biology.shared;
        int days = batch.frame.days();
        temperature = new double[days];
        classesPerDay = new double[days];
        clock = new double[days];
        ticks = new int[days];
        diapausePace = new double[days];
        diapauseClocks = new DiapauseClocks(biology, days);
        born = new int[days];
        growth = new double[days];
        eggCoefficient = new double[days];
        mortalityFactor = new double[days];
        gain = new double[days];
        foodFactor = new double[days];
        loss = new double[days];
    }

    /** Advances a cell's clocks through the frame. Its surface clock comes first, and its diapause clocks follow. */
    void runClocks(int cell) {
        BasinForcing forcing = batch.forcing;
        int at = cell * biology.clocksPerCell();
        double elapsed = batch.clocks[at];
        allTicks = 0;
        for (int day = 0; day < temperature.length; day++) {
            foodFactor[day] = shared.developmentFoodFactor(forcing.food[day][cell]);
        }
        for (int day = 0; day < temperature.length; day++) {
            double t = biology.seasonal.avoidance == 0
                    ? forcing.temperature[day][cell]
                    : biology.seasonal.experiencedTemperature(
                            forcing.temperature[day][cell], forcing.subsurfaceTemperature[day][cell]);
            temperature[day] = t;
            gain[day] = biology.assimilation.at(t);
            loss[day] = biology.respiration.at(t);
            double saturated =
                    WilsonRates.saturatedGrowthCoefficient(gain[day], loss[day]) * biology.developmentPerGrowth.at(t);
            double development = shared.developmentRate(saturated, foodFactor[day]);
            if (Double.isNaN(development) || development < 0 || development > CellKernel.FASTEST_DEVELOPMENT) {
                throw CellKernel.impossibleDevelopment(development, t);
            }
            classesPerDay[day] = shared.classes * development;
            clock[day] = elapsed;
            elapsed += classesPerDay[day];
            ticks[day] = (int) elapsed;
            elapsed -= ticks[day];
            allTicks += ticks[day];
            diapausePace[day] = biology.diapausePace.at(forcing.deepTemperature[day][cell]);
        }
        batch.clocks[at] = elapsed;
        if (!biology.seasonal.chain) {
            diapauseClocks.run(diapausePace, batch.clocks, at + 1);
        }
    }

    /** Sets the rates that an empty cell does not need. Call it after {@link #runClocks}. */
    void setOtherRates(int cell) {
        for (int day = 0; day < temperature.length; day++) {
            double t = temperature[day];
            double saturation = shared.foodSaturation(batch.forcing.food[day][cell]);
            double saturatedGrowth = WilsonRates.saturatedGrowthCoefficient(gain[day], loss[day]);
            growth[day] = WilsonRates.growthCoefficient(gain[day], loss[day], saturation);
            eggCoefficient[day] = shared.eggFactor * biology.rates.eggCoefficient(saturatedGrowth, saturation, t);
            born[day] = biology.rates.birthClass(t);
            mortalityFactor[day] = biology.mortalityFactor.at(t);
        }
        if (!biology.seasonal.chain) {
            diapauseClocks.list();
        }
    }
}
