package org.copeflow.models.common;

import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.models.api.Tally;

/** The numbers and carbon of a water column's animals at the end of a day, by stage. */
public final class StageCensus {
    private static final int STAGES = Stage.JUVENILES + 1;

    private final double[] active = new double[STAGES];
    private final double[] dormant = new double[STAGES];
    private final double[] structure = new double[STAGES];
    private final double[] lipid = new double[STAGES];
    private double unlaid;

    /** Adds a number of identical animals, given the carbon of each in structure, lipid and unlaid eggs. */
    public void add(
            int stage, boolean inDiapause, double animals, double structureEach, double lipidEach, double unlaidEach) {
        (inDiapause ? dormant : active)[stage] += animals;
        structure[stage] += animals * structureEach;
        lipid[stage] += animals * lipidEach;
        unlaid += animals * unlaidEach;
    }

    public void add(StageCensus other) {
        for (int stage = 0; stage < STAGES; stage++) {
            active[stage] += other.active[stage];
            dormant[stage] += other.dormant[stage];
            structure[stage] += other.structure[stage];
            lipid[stage] += other.lipid[stage];
        }
        unlaid += other.unlaid;
    }

    /** Copepodites and adults, in or out of diapause. */
    public double copepodites() {
        return IntStream.range(Stage.C1.index(), STAGES)
                .mapToDouble(stage -> active[stage] + dormant[stage])
                .sum();
    }

    public double carbon() {
        return DoubleStream.of(structure).sum() + DoubleStream.of(lipid).sum() + unlaid;
    }

    /**
     * Adds this census to the tally of an output period.
     *
     * @param flows the day's terms of the carbon budget
     * @param cumulativeFlow their net sum over every day so far
     * @param area the m2 that the animals represent
     */
    public void record(Tally tally, double[] flows, double cumulativeFlow, double area) {
        for (int stage = 0; stage < STAGES; stage++) {
            tally.add(ColumnOutputs.ABUNDANCE, stage, active[stage] / area);
            tally.add(ColumnOutputs.ABUNDANCE, Stage.DIAPAUSE, dormant[stage] / area);
            tally.add(ColumnOutputs.DIAPAUSERS, stage, dormant[stage] / area);
            tally.add(ColumnOutputs.STRUCTURE, stage, structure[stage], active[stage] + dormant[stage]);
            tally.add(ColumnOutputs.LIPID, stage, lipid[stage], active[stage] + dormant[stage]);
        }
        for (int term = 0; term < flows.length; term++) {
            tally.add(ColumnOutputs.CARBON_FLOW, term, flows[term] / area);
        }
        tally.add(ColumnOutputs.CARBON, 0, carbon() / area);
        tally.add(ColumnOutputs.CARBON_RESIDUAL, 0, (carbon() - cumulativeFlow) / area);
    }
}
