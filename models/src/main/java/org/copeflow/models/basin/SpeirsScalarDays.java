package org.copeflow.models.basin;

/** The daily rates of one member. {@code SpeirsVectorDays} does the same operations in the same order. */
final class SpeirsScalarDays extends SpeirsDays {
    SpeirsScalarDays(Sweep sweep, SpeirsLanes lanes) {
        super(sweep, lanes);
    }

    @Override
    void runClocks(int cell) {
        double clock = sweep.clocks[2 * cell];
        double deepClock = sweep.clocks[2 * cell + 1];
        boolean atOnce = lanes.dailyDeaths[0] == 1;
        boolean chain = lanes.chain[0] == 1;
        for (int day = 0; day < days; day++) {
            double t = sweep.forcing.temperature[day][cell] - lanes.avoidance[0] * warmLayer(day, cell);
            temperature[day] = (float) t;
            double warmth =
                    LaneMath.exp(LaneMath.log(t * lanes.perTemperatureScale[0] + 1) * lanes.developmentExponent[0]);
            double hunger = LaneMath.exp(lanes.perFoodScale[0] * -sweep.forcing.food[day][cell]);
            double rate = lanes.coldDevelopment[0] * warmth * (1 - hunger);
            if (rate > fastestDevelopment()) {
                throw Kernel.impossibleDevelopment(rate / lanes.classes, t);
            }
            double ticked = Math.floor(clock + rate);
            double between = atOnce ? 0 : 1 / rate;
            ticks[day] = (float) ticked;
            beforeTicks[day] = (float) (atOnce || ticked == 0 ? 1 : (1 - clock) * between);
            betweenTicks[day] = (float) between;
            clock = clock + rate - ticked;
            afterTicks[day] = (float) (ticked == 0 ? 0 : clock * between);

            double pace = lanes.coldDiapausePace[0]
                    * LaneMath.decay(lanes.diapausePaceSlope[0] * -sweep.forcing.deepTemperature[day][cell]);
            double progress = chain ? pace : Math.floor(deepClock + pace);
            diapauseProgress[day] = (float) progress;
            deepClock = chain ? deepClock : deepClock + pace - progress;
        }
        sweep.clocks[2 * cell] = clock;
        sweep.clocks[2 * cell + 1] = deepClock;
    }

    @Override
    void setOtherRates(int cell) {
        for (int day = 0; day < days; day++) {
            setSurfaceRates(day, temperature[day], sweep.forcing.food[day][cell]);
            warmthAndShoalMortality[day] =
                    lanes.shoalMortality[0] * LaneMath.decay(lanes.perShoalDepth[0] * sweep.forcing.seaDepth(day, cell))
                            + warmthMortality[day];
            setDiapauseRates(day, sweep.forcing.deepTemperature[day][cell], sweep.forcing.seaDepth(day, cell));
        }
    }

    private void setSurfaceRates(int day, float t, float food) {
        float power = t <= 0
                ? lanes.powerOfZero[0]
                : LaneMath.decay(-(LaneMath.log(t * lanes.perReferenceTemperature[0]) * lanes.mortalityExponent[0]));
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

        float year = sweep.frame.yearLength();
        float since = (sweep.frame.dayOfYear() + day) - (lanes.emergenceShift[0] * deep + coldFirstDay[0]);
        since -= (float) Math.floor(since / year) * year;
        float left = lanes.windowLength[0] - since;
        float opening = since - (year - 1);
        float open = (left < 0 ? 0 : left) + (opening < 0 ? 0 : opening);
        emergingShare[day] = lanes.emergenceRate[0] * (open > 1 ? 1 : open);
    }
}
