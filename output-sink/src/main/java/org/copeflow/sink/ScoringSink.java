package org.copeflow.sink;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.analysis.calibration.TrialOutput;
import org.copeflow.analysis.calibration.TrialOutput.BoxStages;
import org.copeflow.analysis.observations.SampleSeries;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.analysis.observations.Survey;
import org.copeflow.analysis.results.BoxMeans;
import org.copeflow.analysis.results.ResultMetadata;
import org.copeflow.analysis.skill.Matchup;
import org.copeflow.analysis.skill.SpeciesShareMeans;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.schemas.wire.ResultHeader;
import org.copeflow.schemas.wire.ResultRecord;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.spacetime.Sea;
import org.copeflow.streaming.StreamHeaders;

/** The sink for calibration trials: it matches results with samples and regions in memory, and writes no files. */
public final class ScoringSink {
    private final List<Survey> surveys;
    private final List<BoxStages> boxes;
    private final Map<String, ResultHeader> headers = new HashMap<>();
    private final Map<String, TrialOutput> members = new HashMap<>();

    /** Empty matchups to copy, by species. Locating the samples takes longer than scoring them, so it is done once. */
    private final Map<String, List<Matchup>> placed = new HashMap<>();

    public ScoringSink(List<Survey> surveys, List<BoxStages> boxes) {
        this.surveys = surveys;
        this.boxes = boxes.stream().distinct().toList();
    }

    /** The output variables that scoring needs. */
    public Set<String> variablesRead() {
        return Stream.concat(
                        Stream.of(StageGroup.LATE),
                        surveys.stream()
                                .flatMap(survey -> survey.series().stream())
                                .map(SampleSeries::quantity))
                .flatMap(quantity -> quantity.variables().stream())
                .collect(Collectors.toSet());
    }

    /** The sea cells whose results are needed to score a species; never empty. */
    public BitSet cellsRead(ForcingHeader forcing, String species) {
        Sea sea = StreamHeaders.sea(forcing.getDomain());
        Schedule schedule = forcing.getSchedule();
        ResultMetadata run = new ResultMetadata(
                "", species, sea, StreamHeaders.calendar(schedule), schedule.getClimatological(), List.of(), "m-2");
        BitSet cells = new BitSet();
        cells.set(0);
        Matchup.all(run, surveys).forEach(matchup -> matchup.sampledCells().forEach(cells::set));
        Stream.concat(boxes.stream().map(BoxStages::box), SpeciesShareMeans.boxes(surveys).stream())
                .forEach(box -> IntStream.of(box.cells(sea)).forEach(cells::set));
        return cells;
    }

    /** Consumes one message of the result stream. All members of a species must have the same cells and days. */
    public synchronized void accept(SpecificRecord message) {
        if (message instanceof ResultHeader header) {
            ResultMetadata run = ResultDecoder.metadata(header);
            headers.put(run.member(), header);
            List<Matchup> matchups =
                    placed.computeIfAbsent(run.species(), species -> Matchup.all(run, surveys)).stream()
                            .map(Matchup::copy)
                            .toList();
            Map<BoxStages, BoxMeans> means = new HashMap<>();
            boxes.forEach(box -> means.put(box, new BoxMeans(run, box.box(), box.stages())));
            members.put(run.member(), new TrialOutput(run, matchups, new SpeciesShareMeans(run, surveys), means));
        } else if (message instanceof ResultRecord record) {
            TrialOutput member = output(record.getMember());
            member.add(ResultDecoder.record(member.run(), requireNonNull(headers.get(record.getMember())), record));
        }
    }

    /** A member's output since its latest header. */
    public synchronized TrialOutput output(String member) {
        return requireNonNull(members.get(member));
    }
}
