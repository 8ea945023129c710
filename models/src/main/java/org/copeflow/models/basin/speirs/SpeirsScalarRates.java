package org.copeflow.models.basin.speirs;

import org.copeflow.models.basin.BatchFrame;
import org.copeflow.models.basin.simd.LaneMath;

/** The daily rates of one member. {@code SpeirsVectorRates} does the same operations in the same order. */
final class SpeirsScalarRates extends SpeirsDailyRates {
    SpeirsScalarRates(BatchFrame batch, SpeirsLanes lanes) {
        super(batch, lanes);
    }

    @Override
    void runClocks(int cell) {
        for (int day = 0; day < days; day++) {
            temperature[day] = batch.forcing.temperature[day][cell] - lanes.avoidance[0] * warmLayer(day, cell);
        }
        if (lanes.dailyDeaths) {
            runDailyClock(cell);
        } else {
            runSurfaceClock(cell);
        }
        if (!lanes.chain) {
            runDiapauseClock(cell);
        }
    }

    private void runDailyClock(int cell) {
        float clock = (float) batch.clocks[2 * cell];
        for (int day = 0; day < days; day++) {
            float warmth = LaneMath.decay(LaneMath.log(temperature[day] * (float) lanes.perTemperatureScale[0] + 1)
                    * (float) -lanes.developmentExponent[0]);
            float foodDeficit = LaneMath.decay(batch.forcing.food[day][cell] * (float) lanes.perFoodScale[0]);
            float rate = (float) lanes.developmentAt0C[0] * warmth * (1 - foodDeficit);
            checkDevelopment(rate, day);
            ticks[day] = (float) Math.floor(clock + rate);
            clock = clock + rate - ticks[day];
        }
        batch.clocks[2 * cell] = clock;
    }

    private void runSurfaceClock(int cell) {
        double clock = batch.clocks[2 * cell];
        for (int day = 0; day < days; day++) {
            double foodDeficit = LaneMath.exp(lanes.perFoodScale[0] * -batch.forcing.food[day][cell]);
            double rate = lanes.developmentAt0C[0] * developmentWarmth(day) * (1 - foodDeficit);
            checkDevelopment(rate, day);
            double ticked = Math.floor(clock + rate);
            double between = 1 / rate;
            ticks[day] = (float) ticked;
            beforeTicks[day] = (float) (ticked == 0 ? 1 : (1 - clock) * between);
            betweenTicks[day] = (float) between;
            clock = clock + rate - ticked;
            afterTicks[day] = (float) (ticked == 0 ? 0 : clock * between);
        }
        batch.clocks[2 * cell] = clock;
    }

    private void runDiapauseClock(int cell) {
        double clock = batch.clocks[2 * cell + 1];
        for (int day = 0; day < days; day++) {
            double moved = clock + lanes.diapausePaceAt0C[0] * diapauseWarmth(day, cell);
            diapauseProgress[day] = (float) Math.floor(moved);
            clock = moved - Math.floor(moved);
        }
        batch.clocks[2 * cell + 1] = clock;
    }

    private float diapauseWarmth(int day, int cell) {
        return LaneMath.decay(lanes.diapausePaceSlope[0] * -batch.forcing.deepTemperature[day][cell]);
    }

    @Override
    void setOtherRates(int cell) {
        for (int day = 0; day < days; day++) {
            setSurfaceRates(day, temperature[day], batch.forcing.food[day][cell]);
            if (lanes.chain) {
                diapauseProgress[day] = (float) lanes.diapausePaceAt0C[0] * diapauseWarmth(day, cell);
            }
            setDiapauseRates(day, batch.forcing.deepTemperature[day][cell], batch.forcing.seaDepth(day, cell));
        }
    }

    private void setSurfaceRates(int day, float t, float food) {
        float power = t <= 0
                ? lanes.powerOfZero[0]
                : LaneMath.decay(
                        LaneMath.log(t * lanes.perReferenceTemperature[0]) * lanes.negativeMortalityExponent[0]);
        float gamma = (1 - lanes.coldFraction[0]) * power + lanes.coldFraction[0];
        mortalityFactor[day] = gamma * lanes.season[day];
        adultMortalityFactor[day] = gamma * lanes.adultSeason[day];
        warmthMortality[day] = t <= 0 ? 0 : lanes.warmMortality[0] * t * t;
        float saturated = lanes.eggSlope[0] * t + lanes.eggIntercept[0];
        eggsPerAdult[day] = (saturated < 0 ? 0 : saturated) * (food / (lanes.halfSaturation[0] + food));
    }

    private void setDiapauseRates(int day, float deep, float seaDepth) {
        diapauseSurvival[day] =
                LaneMath.decay(lanes.diapauseMortality[0] * LaneMath.decay(lanes.diapauseMortalitySlope[0] * -deep)
                        + lanes.bankMortality[0] * LaneMath.decay(lanes.perBankDepth[0] * seaDepth));

        float year = batch.frame.yearLength();
        float since = (batch.frame.dayOfYear() + day) - (lanes.emergenceShift[0] * deep + firstDayAt0C[0]);
        since -= (float) Math.floor(since / year) * year;
        float left = lanes.windowLength[0] - since;
        float opening = since - (year - 1);
        float open = (left < 0 ? 0 : left) + (opening < 0 ? 0 : opening);
        emergingFraction[day] = lanes.emergenceRate[0] * (open > 1 ? 1 : open);
    }
}
