package org.copeflow.models.basin;

import java.util.BitSet;
import java.util.IdentityHashMap;
import java.util.List;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.api.Tally;
import org.jspecify.annotations.Nullable;

/** One frame as a batch of members meets it: what every cell's step shares. A member's index is its lane. */
public final class BatchFrame {
    public final Frame frame;
    public final BasinForcing forcing;
    public final List<Cell> cells;
    public final List<BasinSimulation> members;

    /** The lanes of the batch, of which the last may be spare. */
    public final int width;

    /** [cell][clock][lane] */
    public final double[] clocks;

    /** [member][day]; null on a day that is not written. The days of one tally have the same object. */
    public final BasinOutputs.@Nullable Sums[][] sums;

    /** The cells in which any member records any day. */
    public final BitSet recorded = new BitSet();

    private final boolean seeding;

    BatchFrame(Frame frame, List<BasinSimulation> members, List<Recorder> recorders, int width, double[] clocks) {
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

    /** Per m2, on a day of the frame. */
    public double seedEggs(int member, int cell, int day) {
        BasinSimulation own = members.get(member);
        return own.seeding.eggs(cell, own.daysStepped + day);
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
