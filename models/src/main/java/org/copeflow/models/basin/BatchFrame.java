package org.copeflow.models.basin;

import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.api.Tally;
import org.jspecify.annotations.Nullable;

/** Everything that a kernel needs to step one batch through one frame. A member's index in the batch is its lane. */
public final class BatchFrame {
    public final Frame frame;
    public final BasinForcing forcing;
    public final List<Cell> cells;
    public final List<BasinSimulation> members;

    /** The number of lanes, which may exceed the number of members. */
    public final int width;

    /** [cell][clock][lane] */
    public final double[] clocks;

    /** Where output goes, as [member][day]; null if the day is not recorded. Days of one period share an object. */
    public final BasinOutputs.@Nullable Sums[][] sums;

    /** The cells in which any member records any day. */
    public final BitSet recorded = new BitSet();

    private final boolean seeding;
    private final @Nullable CrowdingRecord crowding;

    BatchFrame(
            Frame frame,
            List<BasinSimulation> members,
            List<Recorder> recorders,
            int width,
            double[] clocks,
            @Nullable CrowdingRecord crowding) {
        this.crowding = crowding;
        this.frame = frame;
        this.members = members;
        this.width = width;
        this.clocks = clocks;
        cells = members.get(0).cells;
        forcing = new BasinForcing(frame, cells);
        seeding = members.stream().anyMatch(member -> member.seeding.lastsBeyond(member.daysStepped));
        sums = new BasinOutputs.Sums[members.size()][frame.days()];
        for (int member = 0; member < members.size(); member++) {
            BasinOutputs outputs = members.get(member).outputs;
            IdentityHashMap<Tally, BasinOutputs.Sums> ofTally = new IdentityHashMap<>();
            for (int day = 0; day < frame.days(); day++) {
                Tally tally = recorders.get(member).tally(day);
                if (tally != null) {
                    sums[member][day] = ofTally.computeIfAbsent(tally, key -> outputs.new Sums(key));
                    recorded.or(outputs.recordedCells);
                }
            }
        }
    }

    /** The biomass that crowds a lone member now: its own, unless it is a tagged part of a population. */
    public double crowdingBiomass(int cell, double ownBiomass) {
        return crowding == null ? ownBiomass : crowding.next(cell, ownBiomass);
    }

    /** The seed eggs per m2 that a member gets in a cell on a day of the frame. */
    public double seedEggs(int member, int cell, int day) {
        BasinSimulation simulation = members.get(member);
        return simulation.seeding.eggs(cell, simulation.daysStepped + day);
    }

    /** Whether a day is the last of the frame, or of one of a member's output periods. */
    @SuppressWarnings("ReferenceEquality") // the days of one period share one object
    public boolean endsPeriod(int member, int day) {
        return day + 1 == sums[member].length || sums[member][day + 1] != sums[member][day];
    }

    public boolean isSeeded(int cell) {
        for (int member = 0; seeding && member < members.size(); member++) {
            if (seedEggs(member, cell, 0) > 0) {
                return true;
            }
        }
        return false;
    }

    void recordForcing(int cell) {
        for (int member = 0; recorded.get(cell) && member < members.size(); member++) {
            for (int day = 0; day < frame.days(); day++) {
                BasinOutputs.Sums today = sums[member][day];
                if (today != null) {
                    today.addForcing(cell, forcing, day);
                }
            }
        }
    }
}
