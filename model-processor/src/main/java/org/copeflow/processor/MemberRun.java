package org.copeflow.processor;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.errors.InputException;
import org.copeflow.models.api.Axis;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.api.Ledger;
import org.copeflow.models.api.Output;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.api.Tally;
import org.copeflow.models.api.Workers;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.AxisLayout;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.schemas.wire.Progress;
import org.copeflow.schemas.wire.ResultEnd;
import org.copeflow.schemas.wire.ResultHeader;
import org.copeflow.schemas.wire.ResultRecord;
import org.copeflow.schemas.wire.VariableLayout;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.streaming.Descriptions;

/** Steps one member, and gathers its days into output records. */
final class MemberRun {
    private record OpenPeriod(int firstDay, int end, Tally tally) {}

    private final ProcessorSettings settings;
    private final Member member;
    private final ForcingHeader forcing;
    private final RunCalendar calendar;
    private final int cells;
    private final Simulation simulation;
    private final Ledgers ledgers;
    private final Timer timer;
    private final Deque<OpenPeriod> open = new ArrayDeque<>();
    private int records;
    private long daysDone;

    MemberRun(
            ProcessorSettings settings,
            Member member,
            ForcingHeader forcing,
            List<Cell> cells,
            Workers workers,
            MeterRegistry meters) {
        this.settings = settings;
        this.member = member;
        this.forcing = forcing;
        this.cells = cells.size();
        calendar = Descriptions.calendar(forcing.getSchedule());
        simulation = settings.start(member, cells, workers);
        ledgers = new Ledgers(member.name(), calendar);
        timer = meters.timer("copeflow.model.steps", "member", member.name());
    }

    ResultHeader header() {
        List<AxisLayout> axes = simulation.outputs().stream()
                .flatMap(output -> output.axes().stream())
                .distinct()
                .map(axis ->
                        new AxisLayout(axis.name(), axis.description(), axis.units(), axis.labels(), axis.values()))
                .toList();
        List<Attribute> provenance = new ArrayList<>(forcing.getProvenance());
        provenance.add(new Attribute("source", settings.model().description()));
        provenance.add(new Attribute(
                "parameters",
                member.parameters().values().entrySet().stream()
                        .map(each -> each.getKey() + " = " + each.getValue())
                        .collect(Collectors.joining("\n"))));
        if (!simulation.warnings().isEmpty()) {
            provenance.add(new Attribute("warning", String.join(" ", simulation.warnings())));
        }
        return new ResultHeader(
                member.name(),
                settings.model().name(),
                member.species(),
                settings.fingerprint(),
                forcing.getDomain(),
                forcing.getSchedule(),
                axes,
                simulation.outputs().stream().map(MemberRun::layout).toList(),
                simulation.ledgers().stream().map(Ledgers::layout).toList(),
                provenance);
    }

    private static VariableLayout layout(Output output) {
        boolean total = output.kind() == Output.Kind.DOMAIN_TOTAL;
        String methods = switch (output.kind()) {
            case MEAN -> "time: mean";
            case WEIGHTED_MEAN -> "time: mean (weighted by abundance)";
            case DOMAIN_TOTAL -> "time: sum";
        };
        return new VariableLayout(
                output.name(),
                output.description(),
                output.units(),
                output.axes().stream().map(Axis::name).toList(),
                !total,
                methods);
    }

    /** The records that the step completes, then its progress. */
    List<SpecificRecord> step(Replay.Step step, long daysInAll) {
        int days = step.frame().days();
        Recorder recorder = step.spinUpYear() > 0 ? Recorder.NOTHING : recorder(step.firstDay(), days);
        try {
            timer.record(() -> simulation.step(step.frame(), recorder));
        } catch (InvalidInputException e) {
            throw new InputException(
                    member.name() + ", in the days from " + calendar.date(step.firstDay()) + ": " + e.getMessage(), e);
        }
        List<SpecificRecord> messages = new ArrayList<>(ledgers.drain());
        while (!open.isEmpty() && open.getFirst().end() <= step.firstDay() + days) {
            messages.add(record(open.removeFirst()));
        }
        daysDone += days;
        messages.add(new Progress(member.name(), daysDone, daysInAll, step.spinUpYear(), step.firstDay() + days - 1));
        return messages;
    }

    private Recorder recorder(int first, int days) {
        List<Tally> tallies = new ArrayList<>();
        for (int day = first; day < first + days; day++) {
            if (open.isEmpty() || open.getLast().end() <= day) {
                int end = Math.min(
                        settings.every().end(calendar, day),
                        forcing.getSchedule().getDays());
                open.add(new OpenPeriod(day, end, new Tally(simulation.outputs(), cells)));
            }
            tallies.add(open.getLast().tally());
        }
        return new Recorder() {
            @Override
            public Tally tally(int day) {
                return tallies.get(day);
            }

            @Override
            public void row(Ledger ledger, int day, List<?> row) {
                ledgers.add(ledger, first + day, row);
            }
        };
    }

    private ResultRecord record(OpenPeriod period) {
        int days = period.end() - period.firstDay();
        List<ByteBuffer> values = new ArrayList<>();
        for (Output output : simulation.outputs()) {
            float[] result = period.tally().result(output, days);
            for (float value : result) {
                if (Float.isInfinite(value) || (Float.isNaN(value) && output.kind() != Output.Kind.WEIGHTED_MEAN)) {
                    throw new InputException(member.name() + ": " + output.name() + " has overflowed by "
                            + calendar.date(period.end() - 1)
                            + ", so these parameters let the population grow without limit; check [parameters].");
                }
            }
            values.add(Packed.of(result));
        }
        return new ResultRecord(member.name(), records++, period.firstDay(), days, values);
    }

    ResultEnd end(List<Attribute> findings) {
        List<Attribute> all = new ArrayList<>(findings);
        if (!simulation.findings().isEmpty()) {
            all.add(new Attribute("outcome", String.join(" ", simulation.findings())));
        }
        return new ResultEnd(member.name(), records, all);
    }
}
