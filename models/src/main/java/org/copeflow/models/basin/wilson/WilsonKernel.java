package org.copeflow.models.basin.wilson;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.models.api.Frame;
import org.copeflow.models.basin.BasinForcing;
import org.copeflow.models.basin.BasinOutputs;
import org.copeflow.models.basin.BatchFrame;
import org.copeflow.models.basin.CellKernel;
import org.copeflow.models.basin.FastMath;
import org.copeflow.models.basin.SeasonalRates;
import org.copeflow.models.common.Stage;

/** The daily step of Wilson's model ("One day in one cell" in docs/models/basin.md), for one member. */
final class WilsonKernel implements CellKernel {
    private final BatchFrame batch;
    private final WilsonBiology biology;
    private final SeasonalRates seasonal;
    private final SurfaceAnimals surface;
    private final Diapausers diapausers;
    private final WilsonDailyRates rates;
    private final float[] surfaceRow;
    private final int classes;
    private final double[] ones;
    private final double[] diapauserWeights;

    /** The seasonal factor of mortality by day of the frame, for juveniles and for adults. */
    private final double[] season;

    private final double[] adultSeason;

    /** T', in degC. */
    private double temperature;

    private double classesPerDay;

    WilsonKernel(BatchFrame batch, WilsonBiology biology) {
        this.batch = batch;
        this.biology = biology;
        seasonal = biology.seasonal;
        classes = biology.shared.classes;
        surface = new SurfaceAnimals(biology);
        diapausers = new Diapausers(biology);
        rates = new WilsonDailyRates(biology);
        surfaceRow = new float[biology.surfaceRowLength()];
        ones = DoubleStream.generate(() -> 1).limit(biology.sizeClasses).toArray();
        diapauserWeights = biology.weights(Stage.C5.index());
        int first = batch.frame.dayOfYear();
        season = IntStream.range(first, first + batch.frame.days())
                .mapToDouble(seasonal::season)
                .toArray();
        adultSeason = IntStream.range(first, first + batch.frame.days())
                .mapToDouble(seasonal::adultSeason)
                .toArray();
    }

    @Override
    public float[] surfaceRow() {
        return surfaceRow;
    }

    @Override
    public float[] deepRow() {
        return diapausers.rings;
    }

    @Override
    public void step(int cell, float[] nextSurface, float[] nextDeep) {
        boolean recorded = batch.recorded.get(cell);
        surface.load(surfaceRow);
        diapausers.begin(recorded);
        for (int day = 0; day < season.length; day++) {
            setRates(cell, day);
            stepDay(cell, day);
            BasinOutputs.Sums today = batch.sums[0][day];
            if (recorded && today != null) {
                record(cell, today);
            }
        }
        surface.store(nextSurface);
        diapausers.store(nextDeep);
        FastMath.emptyBelow(nextSurface, seasonal.extinctionDensity);
        FastMath.emptyBelow(nextDeep, seasonal.extinctionDensity);
    }

    @Override
    public void runClocks(int cell) {
        int at = cell * biology.clocksPerCell();
        for (int day = 0; day < season.length; day++) {
            setRates(cell, day);
            advance(at);
            for (int b = 0; b < rates.diapauseRate.length; b++) {
                diapausers.advance(rates, b, batch.clocks, at + 1);
            }
        }
    }

    private void setRates(int cell, int day) {
        BasinForcing forcing = batch.forcing;
        temperature = seasonal.avoidance == 0
                ? forcing.temperature[day][cell]
                : seasonal.experiencedTemperature(
                        forcing.temperature[day][cell], forcing.subsurfaceTemperature[day][cell]);
        rates.set(temperature, forcing.deepTemperature[day][cell], forcing.food[day][cell]);
        if (Double.isNaN(rates.development) || rates.development < 0 || rates.development > FASTEST_DEVELOPMENT) {
            throw CellKernel.impossibleDevelopment(rates.development, temperature);
        }
        classesPerDay = classes * rates.development;
    }

    private void stepDay(int cell, int day) {
        double seedEggs = batch.seedEggs(0, cell, day);
        if (seedEggs > 0) {
            surface.addEggs(rates.born, seedEggs);
        }
        double gamma = biology.mortalityFactor.at(temperature);
        rates.mortalityFactor = gamma * season[day];
        rates.adultMortalityFactor = gamma * adultSeason[day];
        rates.warmthMortality = seasonal.warmMortality == 0 ? 0 : seasonal.warmthMortality(temperature);

        // The cell's surface clock comes first, and its diapause clocks follow.
        int at = cell * biology.clocksPerCell();
        double clock = batch.clocks[at];
        double left = 1;
        for (int ticks = advance(at); ticks > 0; ticks--) {
            double days = seasonal.dailyDeaths ? left : (1 - clock) / classesPerDay;
            if (days > 0) {
                dieAndLay(cell, days);
            }
            surface.tick(rates.diapauseEntry, diapausers);
            clock = 0;
            left -= days;
        }
        if (left > 0) {
            dieAndLay(cell, left);
        }

        double deep = batch.forcing.deepTemperature[day][cell];
        diapausers.die(deep, batch.forcing.seaDepth(day, cell));
        if (seasonal.waitsToEmerge()) {
            Frame frame = batch.frame;
            double share = seasonal.emergingFraction(
                    frame.dayOfYear() + day,
                    frame.yearLength(),
                    batch.cells.get(cell).lat(),
                    deep);
            diapausers.ageAndWait(rates, batch.clocks, at + 1, share, surface.adults);
        } else {
            diapausers.age(rates, batch.clocks, at + 1, surface.adults);
        }
    }

    /** Advances a surface clock by a day, and returns the number of ticks. */
    private int advance(int at) {
        double clock = batch.clocks[at] + classesPerDay;
        int ticks = (int) clock;
        batch.clocks[at] = clock - ticks;
        return ticks;
    }

    private void dieAndLay(int cell, double days) {
        surface.die(days, rates, batch.crowdingBiomass(cell, surface.biomass()));
        surface.addEggs(rates.born, days * surface.sumOverAdults(rates.eggsPerAdult));
    }

    private void record(int cell, BasinOutputs.Sums sums) {
        for (int stage = 0; stage < Stage.JUVENILES; stage++) {
            sums.addStage(cell, stage, surface.density(stage));
        }
        for (int b = 0; b < diapauserWeights.length; b++) {
            sums.addDiapausers(cell, diapausers.density(b), diapauserWeights[b]);
        }
        double adults = surface.sumOverAdults(ones);
        sums.addAdults(cell, adults, surface.sumOverAdults(rates.eggsPerAdult), surface.biomass());
        sums.addLength(cell, surface.sumOverAdults(biology.lengths), adults);
    }
}
