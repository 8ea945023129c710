package org.copeflow.sink;

import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.Attribute;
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
    final Path path;
    final Census census;
    final List<Matchup> matchups;

    private final ResultHeader header;
    private final ResultFile file;
    private final List<String> stages;
    private final List<String> variables;
    private final List<Attribute> findings = new ArrayList<>();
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
        file = new ResultFile(path, header, sea);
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
            matchups.forEach(matchup -> matchup.add(record.getFirstDay(), record.getDays(), abundance));
        }
    }

    void finish(ResultEnd end) {
        if (end.getRecords() != records) {
            throw new StreamException("only " + records + " of the " + end.getRecords() + " records of "
                    + header.getMember() + " arrived.");
        }
        findings.addAll(end.getFindings());
        file.finish(findings);
        finished = true;
    }

    boolean isFinished() {
        return finished;
    }

    /** What a user should know before trusting the numbers. */
    Stream<String> cautions() {
        Map<String, String> headings = Map.of(
                "idealised_forcing", "Idealised inputs: ",
                "warning", "Warning for " + header.getMember() + ": ",
                "forcing_filled", "Filled in: ",
                "current_divergence", "Divergence of the currents: ");
        return Stream.concat(header.getProvenance().stream(), findings.stream())
                .filter(fact -> headings.containsKey(fact.getName()))
                .map(fact -> headings.get(fact.getName()) + fact.getText());
    }

    @Override
    public void close() {
        file.close();
    }
}
