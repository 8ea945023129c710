package org.copeflow.models.basin.speirs;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.copeflow.models.api.Frame;
import org.copeflow.models.basin.BatchFrame;
import org.copeflow.models.basin.SeasonalRates;
import org.copeflow.models.common.Stage;

/**
 * The parameters of a sweep's Speirs members, side by side as the kernels read them. An array is [lane], or [stage][lane]
 * or [day][lane] where it says so. Spare lanes repeat the last member, and are never seeded. What drives a published clock is in
 * double precision, since an error there builds up and moves a tick to another day.
 */
final class SpeirsLanes {
    /** Of the active stages: the juveniles, then adults. */
    static final int STAGES = Stage.JUVENILES + 1;

    final int classes;
    final int diapauseClasses;
    final int[] stageEnds;
    final int firstEntryClass;
    final int lastEntryClass;
    final List<SpeirsBiology> members;

    final boolean chain;
    final boolean dailyDeaths;

    final float[] avoidance;
    /** In classes a day, at 0 degC and with ample food. */
    final double[] coldDevelopment;

    final double[] perTemperatureScale;
    final double[] developmentExponent;
    final double[] perFoodScale;
    /** Whether warmth speeds up development by the same factor in every lane. */
    final boolean warmthActsAlike;

    final float[] eggIntercept;
    final float[] eggSlope;
    final float[] halfSaturation;
    final float[] coldFraction;
    final float[] perReferenceTemperature;
    final float[] negativeMortalityExponent;
    /** 0 to the power of that exponent. */
    final float[] powerOfZero;
    /** For each degree squared. */
    final float[] warmMortality;

    final float[] diapauseMortality;
    /** For each degree, on logs; and so is the next. */
    final float[] diapauseMortalitySlope;

    final float[] diapausePaceSlope;
    /** In classes a day, at 0 degC. */
    final double[] coldDiapausePace;

    /** If not, it is worked out only once. */
    final boolean diapauseMortalityVaries;

    final float[] bankMortality;
    final float[] perBankDepth;

    final float[] emergenceRate;
    final float[] emergenceShift;
    final float[] windowLength;

    /** [day][lane], and so is the next. */
    final float[] season;

    final float[] adultSeason;

    final float[] crowding;
    final float[] entryFraction;
    final float[] extinctionDensity;

    /** By class, and then for the adults; the same in every lane. */
    final float[] weight;

    /** The stages that do not die exactly as the one before does, in every lane. */
    final int[] distinctStages;

    /** By class, and then for the adults: which of those it dies as. */
    final int[] diesAs;

    /** [distinct stage][lane] */
    final float[] baseMortality;

    /** Distinct stages that starve alike form a group, and the adults are the last. This is each one's first, and then the end. */
    final int[] groupStarts;

    /** [group][lane], and so is the next. */
    final float[] starvationMortality;

    final float[] perStarvationFood;

    private final int width;

    SpeirsLanes(BatchFrame sweep) {
        width = sweep.width;
        members = IntStream.range(0, width)
                .mapToObj(lane -> (SpeirsBiology) sweep.members.get(Math.min(lane, sweep.members.size() - 1)).biology)
                .toList();
        SpeirsBiology first = members.get(0);
        classes = first.shared.classes;
        diapauseClasses = first.shared.diapauseClasses;
        stageEnds = first.shared.stageEnds();
        firstEntryClass = first.firstEntryClass;
        lastEntryClass = first.lastEntryClass;
        warmthActsAlike = members.stream()
                .allMatch(m -> m.seasonal.avoidance == first.seasonal.avoidance
                        && m.temperatureScale == first.temperatureScale
                        && m.developmentExponent == first.developmentExponent);
        chain = first.seasonal.chain;
        dailyDeaths = first.seasonal.dailyDeaths;
        Frame frame = sweep.frame;

        // spotless:off
        avoidance = floats(byLane(m -> m.seasonal.avoidance));
        coldDevelopment = byLane(m -> classes * m.shared.developmentFactor * m.coldDevelopment);
        perTemperatureScale = byLane(m -> 1 / m.temperatureScale);
        developmentExponent = byLane(m -> m.developmentExponent);
        perFoodScale = byLane(m -> 1 / m.shared.foodScale);
        eggIntercept = floats(byLane(m -> m.shared.eggFactor * m.eggIntercept));
        eggSlope = floats(byLane(m -> m.shared.eggFactor * m.eggSlope));
        halfSaturation = floats(byLane(m -> m.shared.halfSaturation));
        coldFraction = floats(byLane(m -> m.shared.coldFraction));
        perReferenceTemperature = floats(byLane(m -> 1 / m.shared.referenceTemperature));
        negativeMortalityExponent = floats(byLane(m -> -m.shared.exponent));
        powerOfZero = floats(byLane(m -> m.shared.exponent == 0 ? 1 : 0));
        warmMortality = floats(byLane(m -> m.seasonal.warmthMortality(1)));
        diapauseMortality = floats(byLane(m -> m.seasonal.diapauseMortality));
        diapauseMortalitySlope = floats(byLane(m -> m.seasonal.logDiapauseMortalityQ10 / 10));
        diapausePaceSlope = floats(byLane(m -> m.logDiapauseQ10 / 10));
        coldDiapausePace = byLane(m -> chain
                ? SeasonalRates.chainShare(diapauseClasses, 1 / m.coldDiapauseDuration)
                : diapauseClasses * (1 / m.coldDiapauseDuration));
        diapauseMortalityVaries = members.stream().anyMatch(m -> !m.seasonal.isDiapauseMortalityConstant());
        bankMortality = floats(byLane(m -> m.seasonal.bankMortality));
        perBankDepth = floats(byLane(m -> 1 / m.seasonal.bankDepthScale));
        emergenceRate = floats(byLane(m -> m.seasonal.emergenceRate));
        emergenceShift = floats(byLane(m -> m.seasonal.daysPerDegreeOfWarmth));
        windowLength = floats(byLane(m -> m.seasonal.windowLength(frame.yearLength())));
        season = floats(rows(frame.days(), (m, day) -> m.seasonal.season(frame.dayOfYear() + day)));
        adultSeason = floats(rows(frame.days(), (m, day) -> m.seasonal.adultSeason(frame.dayOfYear() + day)));
        crowding = floats(byLane(m -> m.shared.crowding));
        entryFraction = floats(byLane(m -> m.entryFraction));
        extinctionDensity = floats(byLane(m -> m.seasonal.extinctionDensity));
        weight = floats(first.classWeights);
        // spotless:on

        distinctStages = IntStream.range(0, STAGES)
                .filter(stage -> stage == 0 || stage == Stage.JUVENILES || !diesAsPrevious(stage))
                .toArray();
        baseMortality = byStage(distinctStages, (m, stage) -> m.shared.backgroundMortality(1, stage));
        int last = distinctStages.length - 1;
        groupStarts = IntStream.rangeClosed(0, last + 1)
                .filter(row -> row == 0 || row >= last || !starvesAsPrevious(distinctStages[row]))
                .toArray();
        int[] firstStages = IntStream.of(groupStarts)
                .filter(row -> row <= last)
                .map(row -> distinctStages[row])
                .toArray();
        starvationMortality = byStage(firstStages, (m, stage) -> m.starvation(stage, 0));
        perStarvationFood = byStage(firstStages, (m, stage) -> 1 / Math.max(1e-20, m.starvationFood[stage]));
        diesAs = IntStream.rangeClosed(0, classes)
                .map(i -> i == classes ? Stage.JUVENILES : first.shared.stageOfClass(i))
                .map(stage -> (int) IntStream.of(distinctStages)
                                .filter(own -> own <= stage)
                                .count()
                        - 1)
                .toArray();
    }

    private boolean diesAsPrevious(int stage) {
        return starvesAsPrevious(stage)
                && members.stream()
                        .allMatch(m ->
                                m.shared.backgroundMortality(1, stage) == m.shared.backgroundMortality(1, stage - 1));
    }

    private boolean starvesAsPrevious(int stage) {
        return members.stream()
                .allMatch(m -> m.starvation(stage, 0) == m.starvation(stage - 1, 0)
                        && m.starvationFood[stage] == m.starvationFood[stage - 1]);
    }

    private float[] byStage(int[] stages, ToDoubleBiFunction<SpeirsBiology, Integer> value) {
        return floats(rows(stages.length, (member, row) -> value.applyAsDouble(member, stages[row])));
    }

    private double[] byLane(ToDoubleFunction<SpeirsBiology> value) {
        return rows(1, (member, row) -> value.applyAsDouble(member));
    }

    private double[] rows(int count, ToDoubleBiFunction<SpeirsBiology, Integer> value) {
        double[] values = new double[count * width];
        Arrays.setAll(values, i -> value.applyAsDouble(members.get(i % width), i / width));
        return values;
    }

    static float[] floats(double[] values) {
        float[] rounded = new float[values.length];
        for (int i = 0; i < values.length; i++) {
            rounded[i] = (float) values[i];
        }
        return rounded;
    }
}
