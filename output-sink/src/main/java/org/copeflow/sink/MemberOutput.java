package org.copeflow.sink;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.analysis.observations.Survey;
import org.copeflow.analysis.regions.RegionalSeries;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.RecordCache;
import org.copeflow.analysis.results.ResultMetadata;
import org.copeflow.analysis.skill.Matchup;
import org.copeflow.analysis.skill.SpeciesShareMeans;
import org.copeflow.files.OutputFiles;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.LedgerLayout;
import org.copeflow.schemas.wire.LedgerRows;
import org.copeflow.schemas.wire.ResultEnd;
import org.copeflow.schemas.wire.ResultHeader;
import org.copeflow.schemas.wire.ResultRecord;
import org.copeflow.schemas.wire.ResultResume;
import org.copeflow.sink.files.LedgerFile;
import org.copeflow.sink.files.ResultFile;
import org.copeflow.sink.files.StoredOutput;
import org.copeflow.spacetime.Region;
import org.copeflow.streaming.StreamException;
import org.copeflow.streaming.StreamHeaders;
import org.jspecify.annotations.Nullable;

/** Routes one member's results to its NetCDF file, its tables, its meters and its matchups with observations. */
final class MemberOutput implements AutoCloseable {

    final ResultMetadata run;
    final PopulationSummary population;
    final List<Matchup> matchups;
    final SpeciesShareMeans shares;
    final RegionalSeries regional;

    /** The member's parameter values, and its own offsets and factors of the forcing, as text by name. */
    final Map<String, String> parameters;

    private final Path path;
    private final ResultHeader header;
    private final ResultFile file;

    private final List<Attribute> findings = new ArrayList<>();
    private final Map<String, LedgerFile> ledgers = new LinkedHashMap<>();
    private int records;
    private @Nullable ResultEnd end;

    /** Whether the output on disk may be behind what has been written, or not be marked as such. */
    private boolean unsynced = true;

    MemberOutput(
            Path path,
            ResultHeader header,
            ResultResume resume,
            SinkSettings.Storage storage,
            List<Region> regions,
            List<Survey> observations,
            RecordCache cache,
            MeterRegistry meters) {
        this.path = path;
        this.header = header;
        run = ResultDecoder.metadata(header);
        parameters = parameters(header);
        population = new PopulationSummary(
                run, StreamHeaders.totalDays(header.getSchedule()), header.getVariables(), meters);
        regional = new RegionalSeries(run, regions);
        registerRegions(meters);
        matchups = Matchup.all(run, observations);
        shares = new SpeciesShareMeans(run, observations);
        matchups.forEach(matchup -> SkillMeters.register(matchup, meters));

        // What lies beyond the resumed records is about to be replaced.
        StoredOutput.markSynced(path.resolveSibling(""), resume);
        for (LedgerLayout layout : header.getLedgers()) {
            String name = layout.getName();
            Path stem = path.resolveSibling(header.getMember() + "-" + name);
            ledgers.put(
                    name, new LedgerFile(stem, layout, resume.getLedgerRows().getOrDefault(name, 0L)));
        }
        List<Path> tables =
                ledgers.values().stream().flatMap(LedgerFile::possibleFiles).toList();
        ResultHeader stored = StoredVariables.header(header, run, storage, !regions.isEmpty(), observations);
        file = new ResultFile(path, stored, run.sea(), regions, tables, resume.getRecords(), this::accumulate, cache);
    }

    private void registerRegions(MeterRegistry meters) {
        for (int region = 0; region < regional.regions.size(); region++) {
            for (String quantity : OutputRecord.QUANTITIES) {
                int index = region;
                Gauge.builder(
                                "copeflow.region.abundance",
                                () -> regional.latest(index, OutputRecord.QUANTITIES.indexOf(quantity)))
                        .tags(
                                "member",
                                run.member(),
                                "region",
                                regional.regions.get(region).name(),
                                "quantity",
                                quantity)
                        .register(meters);
            }
        }
    }

    /** Appends the next record. One that is replayed after a worker's restart is dropped. */
    void write(ResultRecord record) {
        if (record.getIndex() > records) {
            throw new StreamException(
                    "record " + records + " of " + header.getMember() + " is missing from the results.");
        }
        if (record.getIndex() == records) {
            OutputRecord decoded = ResultDecoder.record(run, header, record);
            file.append(
                    records,
                    new OutputRecord(
                            run,
                            decoded.firstDay,
                            decoded.days,
                            name -> name.equals(RegionalSeries.STORED)
                                    ? Optional.of(regional.stageMeans(decoded))
                                    : decoded.values(name)));
            accumulate(decoded);
            unsynced = true;
        }
    }

    private void accumulate(OutputRecord decoded) {
        records++;
        population.add(decoded);
        shares.add(decoded);
        regional.add(decoded);
        matchups.forEach(matchup -> matchup.add(decoded));
    }

    String model() {
        return header.getModel();
    }

    private static Map<String, String> parameters(ResultHeader header) {
        Map<String, String> values = new LinkedHashMap<>();
        header.getProvenance().stream()
                .filter(fact ->
                        fact.getName().equals("parameters") || fact.getName().equals("member_forcing"))
                .flatMap(fact -> Stream.of(fact.getText().split("\n|; ", -1)))
                .filter(line -> !line.isEmpty())
                .map(line -> line.split(" = ", 2))
                .forEach(parts -> values.put(parts[0], parts[1]));
        return values;
    }

    void write(LedgerRows rows) {
        LedgerFile ledger = ledgers.get(rows.getLedger());
        if (ledger == null) {
            throw new StreamException("the results have rows for an undeclared table, " + rows.getLedger() + ".");
        }
        ledger.write(rows);
        unsynced = true;
    }

    /** A worker has taken the member over, and has lowered the mark of what is on disk. */
    void reopened() {
        unsynced = true;
    }

    /** Forces the output onto the disk, and then marks it as being there, which lets checkpoints rely on it. */
    void sync() {
        if (!unsynced) {
            return;
        }
        ledgers.values().forEach(LedgerFile::sync);
        OutputFiles.sync(path);
        StoredOutput.markSynced(path.resolveSibling(""), amount());
        unsynced = false;
    }

    private ResultResume amount() {
        Map<String, Long> rows = new TreeMap<>();
        ledgers.forEach((name, ledger) -> rows.put(name, ledger.rows()));
        return new ResultResume(header.getMember(), records, rows);
    }

    /** The messages that bring a new sink, with these files, to where this one is. */
    Stream<SpecificRecord> preamble() {
        return Stream.concat(Stream.of(amount(), header), Stream.ofNullable(end));
    }

    Stream<Path> files() {
        return Stream.concat(
                Stream.of(path),
                ledgers.values().stream().flatMap(LedgerFile::possibleFiles).filter(Files::exists));
    }

    void finish(ResultEnd end) {
        if (end.getRecords() != records) {
            throw new StreamException("only " + records + " of the " + end.getRecords() + " records of "
                    + header.getMember() + " arrived.");
        }
        findings.addAll(end.getFindings());
        ledgers.values()
                .forEach(ledger -> ledger.analyse()
                        .ifPresent(problem -> findings.add(new Attribute("principal_components", problem))));
        ledgers.values().forEach(LedgerFile::close);
        sync();
        file.finish(findings);
        population.finish();
        this.end = end;
    }

    boolean hasRecords() {
        return records > 0;
    }

    boolean isFinished() {
        return end != null;
    }

    /** What a user should know before trusting the numbers. */
    Stream<String> cautions() {
        Map<String, String> headings = Map.ofEntries(
                Map.entry("idealised_forcing", "Idealised inputs: "),
                Map.entry("fitted_parameters", "Parameters of " + header.getMember() + ": "),
                Map.entry("warning", "Warning for " + header.getMember() + ": "),
                Map.entry("edge_warning", "Warning: "),
                Map.entry("started_from", "The animals came from "),
                Map.entry("spin_up_shared", "The spin-up was shared, "),
                Map.entry("spin_up_reached", "The spin-up of " + header.getMember() + ": "),
                Map.entry("outcome", header.getMember() + ": "),
                Map.entry("principal_components", "No principal components: "),
                Map.entry("unused_forcing", "Not used by this model: "),
                Map.entry("forcing_filled", "Filled in: "),
                Map.entry("current_divergence", "Divergence of the currents: "),
                Map.entry("input_assumptions", "Assumed of the input, with the setting that decides it: "),
                Map.entry("open_transport", "At the end, "),
                Map.entry("transport", "Transport: "));
        return Stream.concat(
                        // Skip the header's input attributes: the findings have their final values.
                        header.getProvenance().stream()
                                .filter(fact -> !fact.getName().startsWith("input_")),
                        findings.stream())
                .filter(fact -> headings.containsKey(fact.getName()))
                .map(fact -> headings.get(fact.getName()) + fact.getText());
    }

    @Override
    public void close() {
        if (isFinished()) {
            return;
        }
        ledgers.values().forEach(LedgerFile::close);
        file.close();
    }
}
