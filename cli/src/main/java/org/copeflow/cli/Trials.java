package org.copeflow.cli;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.calibration.CalibrationSettings;
import org.copeflow.calibration.Cost;
import org.copeflow.calibration.Fit;
import org.copeflow.calibration.Journal;
import org.copeflow.calibration.Refinement;
import org.copeflow.errors.InputException;
import org.copeflow.models.api.Workers;
import org.copeflow.processor.ModelProcessor;
import org.copeflow.processor.ProcessorSettings;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.processor.Selection;
import org.copeflow.producer.ForcingProducer;
import org.copeflow.schemas.wire.ForcingEnd;
import org.copeflow.sink.ScoringSink;
import org.copeflow.sink.ScoringSink.Scored;
import org.copeflow.streaming.Descriptions;
import org.copeflow.streaming.broker.EmbeddedBroker;
import org.copeflow.streaming.topics.MessageReader;
import org.copeflow.streaming.topics.RunTopics;
import org.copeflow.streaming.topics.RunTopics.Topic;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;

/**
 * Runs sets of parameter values as members. The forcing is streamed once, and every batch reads it. A trial's results
 * hold only the variables and cells that are scored, and go straight to the cost.
 */
final class Trials implements AutoCloseable {
    private final CalibrationPlan plan;
    private final ProcessorSettings processing;
    private final ScoringSink sink;
    private final Workers workers;
    private final Shutdown shutdown;
    private final ScratchDirectory scratch;
    private final EmbeddedBroker broker;
    private final RunTopics topics;
    private final MeterRegistry meters = new CompositeMeterRegistry();

    /** Streams the forcing the first time that it is read. */
    private final Flux<SpecificRecord> forcing;

    private @Nullable Cost cost;

    Trials(CalibrationPlan plan, ForkJoinPool pool, Path directory, Shutdown shutdown) {
        this.plan = plan;
        this.shutdown = shutdown;
        workers = new Workers(pool);
        sink = new ScoringSink(
                plan.fittedSurveys(),
                plan.settings.regions().stream()
                        .map(CalibrationSettings.Region::where)
                        .toList());
        processing = plan.fitting
                .processor()
                .with(new Selection(sink.variablesRead(), sink.cellsRead(plan.run.header, plan.settings.species())));
        scratch = new ScratchDirectory(directory.resolve(".broker"));
        broker = EmbeddedBroker.start(scratch.path(), 0);
        topics = new RunTopics(broker.bootstrapServers(), "forcing", RunTopics.UNBOUNDED);
        Flux<SpecificRecord> read =
                MessageReader.read(topics, Topic.FORCING, meters).takeUntil(ForcingEnd.class::isInstance);
        // A year of forcing is kept in memory; more is read from the broker by every batch.
        boolean small = Descriptions.streamedDays(plan.run.header.getSchedule()) <= 366;
        forcing = ForcingProducer.run(
                        ForcingProducer.messages(plan.run.forcing, plan.run.header, meters, (days, all) -> {}),
                        topics,
                        meters)
                .cache()
                .thenMany(small ? read.cache() : read);
    }

    /** Values that the model refuses get the worst cost, unless it refuses them all. */
    List<Journal.Trial> score(List<List<Double>> values) {
        return results(values).stream().map(Refinement.Result::trial).toList();
    }

    /** The same, with the terms of each cost. */
    List<Refinement.Result> results(List<List<Double>> values) {
        List<Refinement.Result> trials = new ArrayList<>();
        List<InputException> refusals = new ArrayList<>();
        int atOnce = plan.run.membersThatFit();
        for (int first = 0; first < values.size(); first += atOnce) {
            score(values.subList(first, Math.min(values.size(), first + atOnce)), trials, refusals);
        }
        if (!refusals.isEmpty() && refusals.size() == values.size()) {
            throw refusals.get(0);
        }
        return trials;
    }

    private void score(List<List<Double>> batch, List<Refinement.Result> trials, List<InputException> refusals) {
        Cost costOf = cost();
        List<Scored> scored;
        try {
            scored = run(members(batch));
        } catch (InputException e) {
            if (batch.size() > 1) {
                batch.forEach(alone -> score(List.of(alone), trials, refusals));
            } else {
                refusals.add(e);
                trials.add(new Refinement.Result(new Journal.Trial(batch.get(0), Journal.FAILED), List.of()));
            }
            return;
        }
        for (int i = 0; i < batch.size(); i++) {
            Fit fit = costOf.of(batch.get(i), scored.get(i));
            trials.add(new Refinement.Result(new Journal.Trial(batch.get(i), fit.cost()), fit.misfits()));
        }
    }

    Fit fit(List<Double> values) {
        return cost().of(values, run(members(List.of(values))).get(0));
    }

    /** The other species, if shares need it, does not change with the trials, so it is run once. */
    private Cost cost() {
        if (cost == null) {
            cost = new Cost(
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
                .mapToObj(i -> plan.member.changed("trial-" + i, plan.settings.named(batch.get(i))))
                .toList();
    }

    private List<Scored> run(List<Member> members) {
        shutdown.await(new ModelProcessor(processing.with(members), workers, meters, null).run(forcing, sink::accept));
        return members.stream().map(member -> sink.scored(member.name())).toList();
    }

    @Override
    public void close() {
        try (scratch;
                broker) {
            topics.close();
        }
    }
}
