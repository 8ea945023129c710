package org.copeflow.models.brennan;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.brennan.Particle.Activity;
import org.copeflow.models.common.KeyedRandom;
import org.copeflow.models.common.Stage;

/** Vertical behaviour: a target depth, and an Ornstein-Uhlenbeck step towards it. */
final class Swimming {
    private static final double SECONDS = 86_400.0 / Brennan.STEPS_PER_DAY;
    private static final int N3 = Stage.N3.index();

    final double migrationChance;

    private final Physiology physiology;
    private final int bottom;
    private final double eggDepth;
    private final double dormancyDepth;
    private final double dayDepth;
    private final double[] feedingDepths;
    private final int firstMigrant;
    private final double autocorrelation;
    private final double spread;
    private final double driftSeconds;
    private final boolean gaussian;
    private final boolean downward;

    /** The temperature and food factors of growth at each candidate feeding depth, for each step of one day. */
    final class GrowthProfiles {
        private final double[][] gain = new double[Brennan.STEPS_PER_DAY][];
        private final double[][] cost = new double[Brennan.STEPS_PER_DAY][];

        GrowthProfiles(WaterColumn water) {
            int stepsPerProfile = Brennan.STEPS_PER_DAY / Brennan.PROFILES_PER_DAY;
            for (int first = 0; first < Brennan.STEPS_PER_DAY; first += stepsPerProfile) {
                double[] gains = new double[feedingDepths.length];
                double[] costs = new double[feedingDepths.length];
                for (int k = 0; k < gains.length; k++) {
                    double temperature = water.temperature(first, feedingDepths[k]);
                    gains[k] = physiology.ingestionFactor(temperature, water.food(first, feedingDepths[k]));
                    costs[k] = physiology.respirationFactor(temperature);
                }
                Arrays.fill(gain, first, first + stepsPerProfile, gains);
                Arrays.fill(cost, first, first + stepsPerProfile, costs);
            }
        }

        /** The shallowest of the depths with the greatest active growth. */
        double bestDepth(Particle p, int step) {
            double assimilation = physiology.assimilation(p);
            double respiration = physiology.respiration(p);
            double[] gains = gain[step];
            double[] costs = cost[step];
            double best = Double.NEGATIVE_INFINITY;
            int bestAt = 0;
            for (int k = 0; k < gains.length; k++) {
                double growth = assimilation * gains[k] - respiration * costs[k];
                if (growth > best) {
                    best = growth;
                    bestAt = k;
                }
            }
            return feedingDepths[bestAt];
        }
    }

    Swimming(Parameters p, Physiology physiology) {
        this.physiology = physiology;
        bottom = p.whole("column_depth");
        for (String depth : List.of("start_depth", "egg_depth", "dormancy_depth", "day_depth", "feeding_depth")) {
            if (p.number(depth) > bottom) {
                throw new InvalidInputException(
                        depth + " is " + p.number(depth) + " m, below the column_depth of " + bottom + " m; raise it.");
            }
        }
        migrationChance = p.number("migration_chance");
        eggDepth = p.number("egg_depth");
        dormancyDepth = p.number("dormancy_depth");
        dayDepth = p.number("day_depth");
        feedingDepths = IntStream.iterate(0, z -> z <= p.whole("feeding_depth"), z -> z + p.whole("feeding_depth_step"))
                .asDoubleStream()
                .toArray();
        firstMigrant = p.whole("migration_first_stage");
        double theta = p.number("depth_return_rate");
        autocorrelation = Math.exp(-theta * SECONDS);
        spread = p.number("depth_noise") * Math.sqrt((1 - autocorrelation * autocorrelation) / (2 * theta));
        driftSeconds = (1 - autocorrelation) / theta;
        gaussian = p.is("depth_noise_form", "gaussian");
        downward = p.is("depth_noise_form", "downward");
    }

    void move(Particle p, boolean migrates, WaterColumn water, GrowthProfiles profiles, int step, KeyedRandom random) {
        double target;
        if (p.activity != Activity.ACTIVE) {
            target = dormancyDepth;
        } else if (p.stage < N3) {
            target = eggDepth;
        } else {
            target =
                    migrates && p.stage >= firstMigrant && water.sunIsUp(step) ? dayDepth : profiles.bestDepth(p, step);
        }
        double noise = gaussian ? random.gaussian() : downward ? random.next() : 2 * random.next() - 1;
        double depth = Math.abs(target
                + autocorrelation * (p.depth - target)
                + spread * noise
                - driftSeconds * water.upwelling(step, p.depth));
        p.depth = depth <= bottom ? depth : Math.abs(Math.IEEEremainder(depth, 2.0 * bottom));
    }
}
