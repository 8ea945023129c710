package org.copeflow.pipeline.calibration;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.analysis.calibration.CalibrationSettings;
import org.copeflow.analysis.calibration.CostFunction;
import org.copeflow.analysis.calibration.MemberFit;
import org.copeflow.analysis.calibration.Refinement;
import org.copeflow.analysis.calibration.TrialJournal;
import org.copeflow.analysis.calibration.TrialOutput;
import org.copeflow.errors.InputException;
import org.copeflow.pipeline.Host;
import org.copeflow.pipeline.Pipeline;
import org.copeflow.pipeline.Shutdown;
import org.copeflow.processor.OutputSelection;
import org.copeflow.processor.ProcessorSettings;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.schemas.wire.ForcingEnd;
import org.copeflow.sink.ScoringSink;
import org.copeflow.streaming.StreamHeaders;
import org.copeflow.streaming.topics.Backlog;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/**
 * Runs a calibration's trials, each a set of parameter values, as batches of members. The forcing is streamed once, and every batch reads it. A trial's results
 * hold only the variables and cells that are scored, and go straight to the cost.
 */
final class TrialRunner implements AutoCloseable {
    private final CalibrationPlan plan;
    private final ProcessorSettings processing;
    private final ScoringSink sink;
    private final Shutdown shutdown;
    private final Pipeline pipeline;

    /** Streams the forcing the first time that it is read. */
    private final Flux<SpecificRecord> forcing;

    private @Nullable CostFunction cost;

    TrialRunner(CalibrationPlan plan, Host host, Path directory) {
        this.plan = plan;
        shutdown = host.shutdown();
        sink = new ScoringSink(
                plan.fittedSurveys(),
                plan.settings.regions().stream()
                        .map(CalibrationSettings.Region::where)
                        .toList());
        processing = plan.trialConfiguration
                .processor()
                .with(new OutputSelection(
                        sink.variablesRead(), sink.cellsRead(plan.run.header, plan.settings.species())));
        pipeline = Pipeline.embedded(plan.trialConfiguration, host, directory, Backlog.unbounded());
        Flux<SpecificRecord> read = pipeline.forcing().takeUntil(ForcingEnd.class::isInstance);
        // A year of forcing is kept in memory; more is read from the broker by every batch.
        boolean small = StreamHeaders.streamedDays(plan.run.header.getSchedule()) <= 366;
        forcing = pipeline.produce(plan.run, 0, (days, all) -> {}).cache().thenMany(small ? read.cache() : read);
    }

    /** The cost of each trial. One that the model refuses gets the worst cost; if it refuses all, the refusal is thrown. */
    List<TrialJournal.Trial> score(List<List<Double>> values) {
        return results(values).stream().map(Refinement.Result::trial).toList();
    }

    /** The same, with the terms of each cost. */
    List<Refinement.Result> results(List<List<Double>> values) {
        List<Refinement.Result> trials = new ArrayList<>();
        List<InputException> refusals = new ArrayList<>();
        int batchSize = plan.run.membersThatFit();
        for (int first = 0; first < values.size(); first += batchSize) {
            score(values.subList(first, Math.min(values.size(), first + batchSize)), trials, refusals);
        }
        if (!refusals.isEmpty() && refusals.size() == values.size()) {
            throw refusals.get(0);
        }
        return trials;
    }

    private void score(List<List<Double>> batch, List<Refinement.Result> trials, List<InputException> refusals) {
        CostFunction costOf = cost();
        List<TrialOutput> scored;
        try {
            scored = run(members(batch));
        } catch (InputException e) {
            if (batch.size() > 1) {
                batch.forEach(alone -> score(List.of(alone), trials, refusals));
            } else {
                refusals.add(e);
                trials.add(new Refinement.Result(new TrialJournal.Trial(batch.get(0), TrialJournal.FAILED), List.of()));
            }
            return;
        }
        for (int i = 0; i < batch.size(); i++) {
            MemberFit fit = costOf.of(batch.get(i), scored.get(i));
            trials.add(new Refinement.Result(new TrialJournal.Trial(batch.get(i), fit.cost()), fit.misfits()));
        }
    }

    MemberFit fit(List<Double> values) {
        return cost().of(values, run(members(List.of(values))).get(0));
    }

    /** Fitting species shares needs a run of the other species. That is the same for every trial, so it is made once. */
    private CostFunction cost() {
        if (cost == null) {
            cost = new CostFunction(
                    plan.settings,
                    plan.surveys,
                    plan.otherSpecies
                            .map(other -> run(List.of(other)).get(0).shares())
                            .orElse(null));
        }
        return cost;
    }

    private List<Member> members(List<List<Double>> batch) {
        return IntStream.range(0, batch.size())
                .mapToObj(i -> plan.member.withParameters("trial-" + i, plan.settings.named(batch.get(i))))
                .toList();
    }

    private List<TrialOutput> run(List<Member> members) {
        shutdown.await(pipeline.processTrials(processing.with(members), forcing, sink));
        return members.stream().map(member -> sink.output(member.name())).toList();
    }

    @Override
    public void close() {
        pipeline.close();
    }
}
