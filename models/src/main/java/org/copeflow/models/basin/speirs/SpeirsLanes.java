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
 * The parameters of a batch's members as a structure of arrays, for the kernels. Arrays are [lane] unless noted, and
 * "per" in a name marks a reciprocal. Unused lanes repeat the last member and are never seeded. Parameters that drive
 * the published model's clocks are doubles, because rounding errors accumulate there and can shift a tick by a day.
 */
final class SpeirsLanes {
    /** The number of active stages: the juveniles, then adults. */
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
    final double[] developmentAt0C; // in classes a day, at saturating food
    final double[] perTemperatureScale;
    final double[] developmentExponent;
    final double[] perFoodScale;
    final boolean sameTemperatureResponse; // whether the temperature factor of development is equal in all lanes
    final float[] eggIntercept;
    final float[] eggSlope;
    final float[] halfSaturation;
    final float[] coldFraction;
    final float[] perReferenceTemperature;
    final float[] negativeMortalityExponent;
    final float[] powerOfZero; // 0^z, for temperatures of 0 degC and below
    final float[] warmMortality; // per degC squared
    final float[] diapauseMortality;
    final float[] diapauseMortalitySlope; // ln(Q10) / 10
    final float[] diapausePaceSlope; // ln(Q10) / 10
    final double[] diapausePaceAt0C; // in classes a day

    final boolean diapauseMortalityVaries; // if not, survival in diapause is computed only once
    final float[] bankMortality;
    final float[] perBankDepth;

    final float[] emergenceRate;
    final float[] emergenceShift;
    final float[] windowLength;

    final float[] season; // [day][lane]
    final float[] adultSeason; // [day][lane]

    final float[] crowding;
    final float[] entryFraction;
    final float[] extinctionDensity;

    /** Weight in ug, by class and then for adults; the same in every lane. */
    final float[] weight;

    /** Consecutive stages with equal mortality in every lane share one survival. This lists the first of each run. */
    final int[] distinctStages;

    /** By class, and then for adults: the index of its run in {@link #distinctStages}. */
    final int[] survivalRow;

    final float[] baseMortality; // [distinct stage][lane]

    /**
     * Consecutive distinct stages with equal starvation form a group, and adults are the last group. This holds the
     * index of each group's first distinct stage, and then the end of the last.
     */
    final int[] groupStarts;

    final float[] starvationMortality; // [group][lane]
    final float[] perStarvationFood; // [group][lane]

    private final int width;

    SpeirsLanes(BatchFrame batch) {
        width = batch.width;
        members = IntStream.range(0, width)
                .mapToObj(lane -> (SpeirsBiology) batch.members.get(Math.min(lane, batch.members.size() - 1)).biology)
                .toList();
        SpeirsBiology first = members.get(0);
        classes = first.shared.classes;
        diapauseClasses = first.shared.diapauseClasses;
        stageEnds = first.shared.stageEnds;
        firstEntryClass = first.firstEntryClass;
        lastEntryClass = first.lastEntryClass;
        sameTemperatureResponse = members.stream()
                .allMatch(m -> m.seasonal.avoidance == first.seasonal.avoidance
                        && m.temperatureScale == first.temperatureScale
                        && m.developmentExponent == first.developmentExponent);
        chain = first.seasonal.chain;
        dailyDeaths = first.seasonal.dailyDeaths;
        Frame frame = batch.frame;

        // spotless:off
        avoidance = floats(byLane(m -> m.seasonal.avoidance));
        developmentAt0C = byLane(m -> classes * m.shared.developmentFactor * m.developmentAt0C);
        perTemperatureScale = byLane(m -> 1 / m.temperatureScale);
        developmentExponent = byLane(m -> m.developmentExponent);
        perFoodScale = byLane(m -> m.shared.perFoodScale);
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
        diapausePaceAt0C = byLane(m -> chain
                ? SeasonalRates.chainFraction(diapauseClasses, 1 / m.diapauseDurationAt0C)
                : diapauseClasses * (1 / m.diapauseDurationAt0C));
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
                .filter(stage -> stage == 0 || stage == Stage.JUVENILES || !sameMortalityAsPrevious(stage))
                .toArray();
        baseMortality = byStage(distinctStages, (m, stage) -> m.shared.backgroundMortality(1, stage));
        int last = distinctStages.length - 1;
        groupStarts = IntStream.rangeClosed(0, last + 1)
                .filter(row -> row == 0 || row >= last || !sameStarvationAsPrevious(distinctStages[row]))
                .toArray();
        int[] firstStages = IntStream.of(groupStarts)
                .filter(row -> row <= last)
                .map(row -> distinctStages[row])
                .toArray();
        starvationMortality = byStage(firstStages, (m, stage) -> m.starvation(stage, 0));
        perStarvationFood = byStage(firstStages, (m, stage) -> 1 / Math.max(1e-20, m.starvationFood[stage]));
        survivalRow = IntStream.rangeClosed(0, classes)
                .map(i -> i == classes ? Stage.JUVENILES : first.shared.stageOfClass(i))
                .map(stage -> (int) IntStream.of(distinctStages)
                                .filter(own -> own <= stage)
                                .count()
                        - 1)
                .toArray();
    }

    private boolean sameMortalityAsPrevious(int stage) {
        return sameStarvationAsPrevious(stage)
                && members.stream()
                        .allMatch(m ->
                                m.shared.backgroundMortality(1, stage) == m.shared.backgroundMortality(1, stage - 1));
    }

    private boolean sameStarvationAsPrevious(int stage) {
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
