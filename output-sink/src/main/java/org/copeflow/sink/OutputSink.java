package org.copeflow.sink;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.analysis.experiments.EnsembleFiles;
import org.copeflow.analysis.observations.Survey;
import org.copeflow.analysis.regions.OriginFiles;
import org.copeflow.analysis.regions.RegionFiles;
import org.copeflow.analysis.regions.RegionalSeries;
import org.copeflow.analysis.report.Report;
import org.copeflow.analysis.results.RecordCache;
import org.copeflow.analysis.skill.Matchup;
import org.copeflow.analysis.skill.SkillAssessment;
import org.copeflow.analysis.skill.SkillFiles;
import org.copeflow.errors.InputException;
import org.copeflow.files.OutputFiles;
import org.copeflow.netcdf.NetcdfCompression;
import org.copeflow.schemas.wire.LedgerRows;
import org.copeflow.schemas.wire.Progress;
import org.copeflow.schemas.wire.ReadPosition;
import org.copeflow.schemas.wire.ResultEnd;
import org.copeflow.schemas.wire.ResultHeader;
import org.copeflow.schemas.wire.ResultRecord;
import org.copeflow.schemas.wire.ResultResume;
import org.copeflow.spacetime.Region;
import org.copeflow.streaming.DedicatedThread;
import org.copeflow.streaming.StreamException;
import org.copeflow.streaming.StreamHeaders;
import org.copeflow.streaming.metrics.Liveness;
import org.copeflow.streaming.metrics.Phase;
import org.copeflow.streaming.topics.Bookmarks;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Scheduler;

/** The pipeline's third stage: turns the result stream into NetCDF files, meters, skill statistics and the report. */
public final class OutputSink {
    /** What a run found, in lines for the user, and the files that it wrote. */
    public record Summary(List<String> lines, List<Path> files) {}

    private static final Duration TICK = Duration.ofMillis(250);

    private final SinkSettings settings;
    private final List<Survey> observations;
    private final OutputDirectory directory;
    private final MeterRegistry meters;
    private final Consumer<Progress> listener;
    private final Liveness liveness;
    private final Timer writing;
    private final Map<String, ResultResume> resumes = new HashMap<>();

    /** In the configuration's order, whichever header arrives first. */
    private final Map<String, MemberOutput> members;

    private List<Region> regions = List.of();
    private RecordCache cache;
    private long nextSync = System.nanoTime();
    private @Nullable ReportSchedule liveReport;
    private @Nullable Bookmarks bookmarks;

    public OutputSink(
            SinkSettings settings,
            List<Survey> observations,
            OutputDirectory directory,
            MeterRegistry meters,
            Liveness liveness,
            Consumer<Progress> listener) {
        this.liveness = liveness;
        this.settings = settings;
        this.observations = observations;
        this.directory = directory;
        this.meters = meters;
        this.listener = listener;
        writing = Phase.WRITE.timer(meters);
        cache = new RecordCache(directory.path(), false, 0);
        members = new TreeMap<>(Comparator.comparingInt(settings.members()::indexOf));
    }

    /** Has the report, with its scores and regional series, written again from time to time while the run goes. */
    public OutputSink refreshingReport() {
        liveReport = new ReportSchedule(System::nanoTime);
        return this;
    }

    /** Has the results that are on disk deleted from their topic. */
    public OutputSink trimming(Bookmarks ofResults) {
        bookmarks = ofResults;
        return this;
    }

    /** Consumes the results on a dedicated thread, and completes when every member's have ended. */
    public Mono<Summary> run(Flux<SpecificRecord> results) {
        return DedicatedThread.named(
                        "sink",
                        thread -> consume(results.publishOn(thread, 1), thread).flux())
                .single();
    }

    private Mono<Summary> consume(Flux<SpecificRecord> results, Scheduler thread) {
        return Mono.using(
                () -> this,
                sink -> Flux.merge(
                                1,
                                results.doOnNext(message -> liveness.during(() -> accept(message))),
                                ticks(thread).doOnNext(tick -> liveness.during(this::catchUp)))
                        .takeUntil(message -> allFinished())
                        .then(Mono.fromSupplier(this::summarise)),
                OutputSink::closeFiles);
    }

    private static Flux<Long> ticks(Scheduler thread) {
        return Flux.interval(TICK).onBackpressureDrop().publishOn(thread, 1);
    }

    /** Syncs at each tick, or less often if that would take over a twentieth of the time, and refreshes the report. */
    private synchronized void catchUp() {
        long started = System.nanoTime();
        if (started - nextSync >= 0) {
            members.values().forEach(MemberOutput::sync);
            nextSync = started + 20 * (System.nanoTime() - started);
        }
        if (liveReport != null
                && members.size() == settings.members().size()
                && members.values().stream().allMatch(MemberOutput::hasRecords)) {
            liveReport.runIfDue(this::writeReportSoFar);
        }
    }

    private void writeReportSoFar() {
        try {
            RegionFiles.write(series(), directory.path());
            writeSkill();
            Report.write(results(), directory.path(), cache::open, sentence -> {});
        } catch (InputException tooEarly) {
            // Members that are at different dates may not be comparable yet. Any lasting problem is reported at the
            // end.
        }
    }

    private synchronized void accept(SpecificRecord message) {
        if (message instanceof ResultResume resume) {
            resumes.put(resume.getMember(), resume);
        } else if (message instanceof ResultHeader header) {
            open(header);
        } else if (message instanceof ResultRecord record) {
            unfinished(record.getMember()).ifPresent(member -> writing.record(() -> member.write(record)));
            if (liveReport != null) {
                liveReport.recordAdded();
            }
        } else if (message instanceof LedgerRows rows) {
            unfinished(rows.getMember()).ifPresent(member -> member.write(rows));
        } else if (message instanceof Progress progress) {
            unfinished(progress.getMember()).ifPresent(member -> member.population.advance(progress));
            listener.accept(progress);
        } else if (message instanceof ResultEnd end) {
            unfinished(end.getMember()).ifPresent(member -> member.finish(end));
        } else if (bookmarks != null && message instanceof ReadPosition position) {
            members.values().forEach(MemberOutput::sync);
            bookmarks.trim(position, preamble(), any -> true);
        } else {
            throw new StreamException(
                    "the results have a " + message.getSchema().getName() + " out of place.");
        }
    }

    /** The messages that bring a new sink to where this one is. A member's own come last, and replace its first ResultResume. */
    private List<SpecificRecord> preamble() {
        return Stream.concat(
                        resumes.values().stream(), members.values().stream().flatMap(MemberOutput::preamble))
                .toList();
    }

    /** Opens a member's output, unless it is open: a worker that takes over a member sends its header again. */
    private void open(ResultHeader header) {
        StreamHeaders.requireSameSettings(settings.fingerprint(), header.getFingerprint());
        String name = header.getMember();
        if (!settings.members().contains(name)) {
            throw new StreamException("the results open a member '" + name + "' that is not expected.");
        }
        if (members.containsKey(name)) {
            members.get(name).reopened();
        } else {
            if (members.isEmpty()) {
                regions = settings.storage().regions().apply(StreamHeaders.sea(header.getDomain()));
                directory.begin(settings.fingerprint());
                // A separate producer marks the directory as a forecast's only just before it streams.
                cache = new RecordCache(directory.path(), directory.isForecast(), settings.unsettledDays());
            }

            ResultResume resume = resumes.getOrDefault(name, new ResultResume(name, 0, Map.of()));
            members.put(
                    name,
                    new MemberOutput(
                            directory.result(name),
                            header,
                            resume,
                            settings.storage(),
                            regions,
                            observations,
                            cache,
                            meters));
        }
    }

    private Optional<MemberOutput> unfinished(String name) {
        MemberOutput member = members.get(name);
        if (member == null) {
            throw new StreamException("the results of '" + name + "' came without a header.");
        }
        return Optional.of(member).filter(each -> !each.isFinished());
    }

    private synchronized boolean allFinished() {
        return members.size() == settings.members().size()
                && members.values().stream().allMatch(MemberOutput::isFinished);
    }

    private synchronized Summary summarise() {
        List<String> lines = new ArrayList<>();
        List<Path> files = new ArrayList<>();
        for (MemberOutput member : members.values()) {
            lines.add(member.population.summary());
            member.files().forEach(files::add);
        }
        members.values().stream().flatMap(MemberOutput::cautions).distinct().forEach(lines::add);
        MemberTable.write(members.values(), directory.path()).ifPresent(files::add);
        List<Path> results = results();
        files.addAll(RegionFiles.write(series(), directory.path()));
        files.addAll(OriginFiles.write(results, directory.path(), cache));
        files.addAll(EnsembleFiles.write(series(), directory.path(), cache));
        writeSkill().ifPresent(assessment -> {
            lines.addAll(assessment.sentences());
            SkillFiles.NAMES.forEach(name -> files.add(directory.path().resolve(name)));
        });

        files.add(Report.write(results, directory.path(), cache::open, lines::add));
        cache.save();
        if (settings.storage().compress()) {
            compress(files, lines);
        }
        directory.finish();
        return new Summary(lines, files);
    }

    private List<Path> results() {
        return members.keySet().stream().map(directory::result).toList();
    }

    private List<RegionalSeries> series() {
        return members.values().stream().map(member -> member.regional).toList();
    }

    private Optional<SkillAssessment> writeSkill() {
        if (observations.isEmpty()) {
            return Optional.empty();
        }
        List<Matchup> matchups = members.values().stream()
                .flatMap(member -> member.matchups.stream())
                .toList();
        SkillAssessment assessment = SkillAssessment.of(
                matchups, members.values().stream().map(member -> member.shares).toList(), observations);
        SkillFiles.write(assessment, matchups, directory.path());
        return Optional.of(assessment);
    }

    private static void compress(List<Path> files, List<String> lines) {
        if (!NetcdfCompression.isAvailable()) {
            lines.add(
                    "The output is not compressed, as the NetCDF C library is not installed; install it, and run the same command.");
            return;
        }
        for (Path file :
                files.stream().filter(each -> each.toString().endsWith(".nc")).toList()) {
            try {
                OutputFiles.replace(file, partial -> NetcdfCompression.copy(file, partial));
            } catch (IOException e) {
                throw OutputFiles.failure(file, e);
            }
        }
    }

    /** Synchronised because a cancelled run closes from another thread, which must not cut a record short. */
    private synchronized void closeFiles() {
        members.values().forEach(MemberOutput::close);
    }
}
