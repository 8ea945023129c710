package org.copeflow.models.basin.wilson;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.models.api.Frame;
import org.copeflow.models.basin.BasinOutputs;
import org.copeflow.models.basin.BatchFrame;
import org.copeflow.models.basin.CellKernel;
import org.copeflow.models.basin.FastMath;
import org.copeflow.models.basin.SeasonalRates;
import org.copeflow.models.basin.WorkingRow;
import org.copeflow.models.common.Stage;

/** The daily step of Wilson's model ("One day in one cell" in docs/models/basin.md), for one member. */
final class WilsonKernel implements CellKernel {
    private final BatchFrame batch;
    private final WilsonBiology biology;
    private final SeasonalRates seasonal;
    private final Juveniles juveniles;
    private final Adults adults;
    private final Diapausers diapausers;
    private final WilsonDailyRates rates;
    private final double[] ones;

    /** The seasonal factor of mortality by day of the frame, for juveniles and for adults. */
    private final double[] season;

    private final double[] adultSeason;

    WilsonKernel(BatchFrame batch, WilsonBiology biology, boolean vectors) {
        this.batch = batch;
        this.biology = biology;
        seasonal = biology.seasonal;
        juveniles = new Juveniles(biology, vectors);
        adults = juveniles.adults;
        diapausers = new Diapausers(biology, vectors);
        rates = new WilsonDailyRates(batch, biology);
        ones = DoubleStream.generate(() -> 1).limit(biology.sizeClasses).toArray();
        int first = batch.frame.dayOfYear();
        season = IntStream.range(first, first + batch.frame.days())
                .mapToDouble(seasonal::season)
                .toArray();
        adultSeason = IntStream.range(first, first + batch.frame.days())
                .mapToDouble(seasonal::adultSeason)
                .toArray();
    }

    @Override
    public void runClocks(int cell) {
        rates.runClocks(cell);
        juveniles.allowTicks(rates.allTicks);
        diapausers.allowTicks(rates.diapauseClocks.mostTicks);
    }

    @Override
    public WorkingRow surface() {
        return juveniles;
    }

    @Override
    public WorkingRow deep() {
        return diapausers;
    }

    @Override
    public void step(int cell) {
        boolean recorded = batch.recorded.get(cell);
        boolean seeded = batch.isSeeded(cell);
        rates.setOtherRates(cell);
        juveniles.begin();
        diapausers.begin(recorded);
        for (int day = 0; day < season.length; day++) {
            if (seeded) {
                juveniles.addEggs(rates.born[day], batch.seedEggs(0, cell, day));
            }
            stepSurface(cell, day);
            stepDiapausers(cell, day);
            BasinOutputs.Sums today = recorded ? batch.sums[0][day] : null;
            if (today != null) {
                record(cell, day, today);
            }
        }
    }

    /** Cuts the day at each tick into spans of deaths and eggs. */
    private void stepSurface(int cell, int day) {
        double clock = rates.clock[day];
        double left = 1;
        for (int ticks = rates.ticks[day]; ; ticks--) {
            double days = ticks == 0 || seasonal.dailyDeaths ? left : (1 - clock) / rates.classesPerDay[day];
            if (days > 0) {
                dieAndLay(cell, day, days, ticks > 0);
            }
            if (ticks == 0) {
                return;
            }
            juveniles.tick(rates.growth[day], diapausers);
            clock = 0;
            left -= days;
        }
    }

    /** Each span needs the biomass that the last one left, so as little as possible is computed from it. */
    private void dieAndLay(int cell, int day, double days, boolean tickFollows) {
        double exposure = days * rates.mortalityFactor[day];
        double warmth = seasonal.warmMortality == 0 ? 0 : days * seasonal.warmthMortality(rates.temperature[day]);
        double crowding = biology.shared.crowdingFactor(batch.crowdingBiomass(cell, juveniles.biomass()));
        double growth = rates.growth[day];
        if (biology.anyStarve(growth)) {
            starve(days, growth);
        }
        double adultHazard = biology.shared.backgroundMortality(exposure * adultSeason[day], Stage.JUVENILES);
        double adultSurvival = FastMath.decay(adultHazard * crowding + warmth);
        juveniles.die(exposure * season[day], crowding, warmth, tickFollows);
        adults.survive(adultSurvival);
        juveniles.addEggs(rates.born[day], days * rates.eggCoefficient[day] * adults.laying);
    }

    /** Size class 0 is the largest, so it starves whenever any does. */
    private void starve(double days, double growth) {
        int stage = 0;
        while (stage < Stage.JUVENILES && biology.starvation(growth, stage, 0) == 0) {
            stage++;
        }
        if (stage < Stage.JUVENILES) {
            juveniles.starve(stage, days, growth);
        }
        adults.starve(days, growth);
    }

    private void stepDiapausers(int cell, int day) {
        double deep = batch.forcing.deepTemperature[day][cell];
        diapausers.die(deep, batch.forcing.seaDepth(day, cell));
        if (seasonal.waitsToEmerge()) {
            Frame frame = batch.frame;
            double share = seasonal.emergingFraction(
                    frame.dayOfYear() + day,
                    frame.yearLength(),
                    batch.cells.get(cell).lat(),
                    deep);
            diapausers.ageAndWait(rates.diapauseClocks, day, rates.diapausePace[day], share, adults);
        } else {
            diapausers.age(rates.diapauseClocks, day, adults);
        }
    }

    private void record(int cell, int day, BasinOutputs.Sums sums) {
        juveniles.addDay();
        if (batch.endsPeriod(0, day)) {
            for (int stage = 0; stage < Stage.JUVENILES; stage++) {
                sums.addStage(cell, stage, juveniles.takeSum(stage));
            }
        }
        sums.addDiapausers(cell, diapausers.density(), diapausers.biomass());
        double count = adults.sum(ones);
        double laid = rates.eggCoefficient[day] * adults.laying;
        sums.addAdults(cell, count, laid, juveniles.biomass());
        sums.addLength(cell, adults.sum(biology.lengths), count);
    }
}
