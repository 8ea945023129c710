package org.copeflow.models.basin;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.copeflow.models.api.Axis;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.api.Output;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.api.Tally;
import org.copeflow.models.common.Stage;
import org.copeflow.models.drift.DriftingSimulation;

/**
 * Splits a population by where its ancestors were on the first recorded day. Each part is stepped as a population of its
 * own, but under the crowding of the whole, which is the only term that is not linear. So the parts sum to the whole,
 * and the whole is stepped exactly as it is without tags.
 */
final class OriginTags {
    private final BasinSimulation whole;
    private final List<String> names;

    /** By cell, the index of its origin. */
    private final int[] origins;

    private final Output stock;
    private final Output lateStages;

    /** By origin; empty until the first recorded day. */
    private final List<BasinSimulation> parts = new ArrayList<>();

    OriginTags(BasinSimulation whole, Map<String, int[]> regions, boolean openEdges) {
        this.whole = whole;
        names = new ArrayList<>(regions.keySet());
        origins = new int[whole.cells.size()];
        Arrays.fill(origins, names.size());
        regions.forEach((name, cells) -> IntStream.of(cells).forEach(cell -> origins[cell] = names.indexOf(name)));
        names.add(DriftingSimulation.ELSEWHERE);
        if (openEdges) {
            names.add(DriftingSimulation.OUTSIDE);
        }
        Axis axis =
                Axis.labelled("origin", "where the animals or their ancestors were at the start", List.copyOf(names));
        stock = Output.of(Output.Kind.MEAN, "stock_by_origin", "m-2", "C1 to adults and diapausers, by origin", axis);
        lateStages =
                Output.of(Output.Kind.MEAN, "c5_and_adults_by_origin", "m-2", "active C5 and adults, by origin", axis);
    }

    List<Output> outputs() {
        return List.of(stock, lateStages);
    }

    int size() {
        return names.size();
    }

    void step(Frame frame, Recorder recorder) {
        if (recorder.tally(0) == null) {
            whole.batch.step(frame, List.of(recorder), null, null);
            return;
        }
        if (parts.isEmpty()) {
            split();
        }
        CrowdingRecord crowding = new CrowdingRecord(origins.length);
        whole.batch.step(frame, List.of(recorder), crowding, null);
        for (int origin = 0; origin < parts.size(); origin++) {
            BasinSimulation part = parts.get(origin);
            IdentityHashMap<Tally, Tally> own = new IdentityHashMap<>();
            Recorder ofPart = day ->
                    own.computeIfAbsent(recorder.tally(day), unused -> new Tally(part.outputs(), origins.length));
            crowding.rewind();
            part.batch.step(frame, List.of(ofPart), crowding, whole.batch);
            for (Map.Entry<Tally, Tally> period : own.entrySet()) {
                add(period.getKey(), origin, period.getValue().sums(BasinOutputs.ABUNDANCE));
            }
        }
    }

    private void split() {
        for (int index = 0; index < names.size(); index++) {
            int origin = index;
            parts.add(whole.part(cell -> origins[cell] == origin));
        }
    }

    private void add(Tally tally, int origin, double[] abundance) {
        int cells = origins.length;
        double[] stocks = tally.sums(stock);
        double[] late = tally.sums(lateStages);
        for (int stage = Stage.C1.index(); stage <= Stage.DIAPAUSE; stage++) {
            boolean isLate = stage == Stage.C5.index() || stage == Stage.JUVENILES;
            for (int cell = 0; cell < cells; cell++) {
                stocks[origin * cells + cell] += abundance[stage * cells + cell];
                late[origin * cells + cell] += isLate ? abundance[stage * cells + cell] : 0;
            }
        }
    }

    /** Gives the animals that the whole has just admitted to the last part, which is that from outside. */
    void shareImport() {
        if (!parts.isEmpty()) {
            parts.get(parts.size() - 1).batch.copyImport(whole.batch);
        }
    }

    void save(DataOutput out) throws IOException {
        out.writeInt(Arrays.hashCode(origins));
        out.writeBoolean(!parts.isEmpty());
        for (BasinSimulation part : parts) {
            part.save(out);
        }
    }

    void restore(DataInput in) throws IOException {
        if (in.readInt() != Arrays.hashCode(origins)) {
            throw new InvalidInputException(
                    "the regions of origin now hold other cells; restore their files, or use --overwrite.");
        }
        parts.clear();
        if (in.readBoolean()) {
            split();
            for (BasinSimulation part : parts) {
                part.restore(in);
            }
        }
    }
}
