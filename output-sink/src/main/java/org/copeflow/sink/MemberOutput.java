package org.copeflow.sink;

import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.LedgerRows;
import org.copeflow.schemas.wire.ResultEnd;
import org.copeflow.schemas.wire.ResultHeader;
import org.copeflow.schemas.wire.ResultRecord;
import org.copeflow.schemas.wire.VariableLayout;
import org.copeflow.sink.observations.SampleSeries;
import org.copeflow.sink.skill.Matchup;
import org.copeflow.spacetime.Sea;
import org.copeflow.streaming.Descriptions;
import org.copeflow.streaming.StreamException;

/** Passes one member's records to its file, its meters and its comparisons with samples. */
final class MemberOutput implements AutoCloseable {

    final Census census;
    final List<Matchup> matchups;

    private final Path path;
    private final ResultHeader header;
    private final ResultFile file;
    private final List<String> stages;
    private final List<String> variables;
    private final List<Attribute> findings = new ArrayList<>();
    private final Map<String, LedgerFile> ledgers = new LinkedHashMap<>();
    private int records;
    private boolean finished;

    MemberOutput(Path path, ResultHeader header, List<SampleSeries> observations, MeterRegistry meters) {
        this.path = path;
        this.header = header;
        Sea sea = Descriptions.sea(header.getDomain());
        variables = header.getVariables().stream().map(VariableLayout::getName).toList();
        stages = header.getAxes().stream()
                .filter(axis -> axis.getName().equals("stage") && variables.contains("abundance"))
                .findFirst()
                .orElseThrow(() ->
                        new StreamException("the results of " + header.getMember() + " have no abundance by stage."))
                .getLabels();
        census = new Census(header, sea, stages, meters);
        matchups = observations.stream()
                .filter(series -> series.species().equals(header.getSpecies()))
                .map(series -> new Matchup(header.getMember(), series, sea, header.getSchedule(), stages))
                .toList();
        ResultFile.remove(path);
        header.getLedgers()
                .forEach(layout -> ledgers.put(
                        layout.getName(),
                        new LedgerFile(path.resolveSibling(header.getMember() + "-" + layout.getName()), layout)));
        file = new ResultFile(
                path,
                header,
                sea,
                ledgers.values().stream().flatMap(LedgerFile::possibleFiles).toList());
    }

    void write(ResultRecord record) {
        if (record.getIndex() > records) {
            throw new StreamException(
                    "record " + records + " of " + header.getMember() + " is missing from the results.");
        }
        file.write(record);
        if (record.getIndex() == records) {
            records++;
            float[][] abundance = Packed.rows(record.getValues().get(variables.indexOf("abundance")), stages.size());
            float[] exports = variables.contains("export")
                    ? Packed.floats(record.getValues().get(variables.indexOf("export")))
                    : new float[0];
            census.add(abundance, exports, record.getDays());
            float[][] diapausers = diapausers(record, abundance);
            matchups.forEach(matchup -> matchup.add(record.getFirstDay(), record.getDays(), abundance, diapausers));
        }
    }

    /** By their own stage, which is C5 unless the model says otherwise. */
    private float[][] diapausers(ResultRecord record, float[][] abundance) {
        if (variables.contains("diapause_abundance")) {
            return Packed.rows(record.getValues().get(variables.indexOf("diapause_abundance")), stages.size());
        }
        float[] none = new float[abundance[0].length];
        return stages.stream()
                .map(stage -> stage.equals("C5") && stages.contains("diapause")
                        ? abundance[stages.indexOf("diapause")]
                        : none)
                .toArray(float[][]::new);
    }

    void write(LedgerRows rows) {
        LedgerFile ledger = ledgers.get(rows.getLedger());
        if (ledger == null) {
            throw new StreamException("the results have rows for an undeclared table, " + rows.getLedger() + ".");
        }
        ledger.write(rows);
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
        file.finish(findings);
        finished = true;
    }

    boolean isFinished() {
        return finished;
    }

    /** What a user should know before trusting the numbers. */
    Stream<String> cautions() {
        Map<String, String> headings = Map.of(
                "idealised_forcing",
                "Idealised inputs: ",
                "warning",
                "Warning for " + header.getMember() + ": ",
                "outcome",
                header.getMember() + ": ",
                "principal_components",
                "No principal components: ",
                "unused_forcing",
                "Not used by this model: ",
                "forcing_filled",
                "Filled in: ",
                "current_divergence",
                "Divergence of the currents: ");
        return Stream.concat(header.getProvenance().stream(), findings.stream())
                .filter(fact -> headings.containsKey(fact.getName()))
                .map(fact -> headings.get(fact.getName()) + fact.getText());
    }

    @Override
    public void close() {
        ledgers.values().forEach(LedgerFile::close);
        file.close();
    }
}
