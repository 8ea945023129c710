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
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.schemas.wire.ResultHeader;
import org.copeflow.schemas.wire.ResultRecord;
import org.copeflow.sink.observations.Counted;
import org.copeflow.sink.observations.SampleSeries;
import org.copeflow.sink.observations.Survey;
import org.copeflow.sink.results.BoxMeans;
import org.copeflow.sink.results.Period;
import org.copeflow.sink.results.RunOutline;
import org.copeflow.sink.skill.Matchup;
import org.copeflow.sink.skill.ShareMeans;
import org.copeflow.spacetime.Box;
import org.copeflow.spacetime.Sea;
import org.copeflow.streaming.Descriptions;

/** A sink that writes nothing, and only pairs members' results with samples and regions. Calibration uses it. */
public final class ScoringSink {
    /** Some stages in a box, whose mean is wanted. */
    public record BoxStages(Box box, List<String> stages) {}

    /** One member's pairs with samples, its regions of species shares, and its means in the boxes. */
    public record Scored(RunOutline run, List<Matchup> matchups, ShareMeans shares, Map<BoxStages, BoxMeans> boxes) {
        private void add(Period period) {
            matchups.forEach(matchup -> matchup.add(period));
            shares.add(period);
            boxes.values().forEach(means -> means.add(period));
        }
    }

    private final List<Survey> surveys;
    private final List<BoxStages> boxes;
    private final Map<String, ResultHeader> headers = new HashMap<>();
    private final Map<String, Scored> members = new HashMap<>();

    /** By species, with no values yet. Placing the samples takes longer than scoring them, so it is done once. */
    private final Map<String, List<Matchup>> placed = new HashMap<>();

    public ScoringSink(List<Survey> surveys, List<BoxStages> boxes) {
        this.surveys = surveys;
        this.boxes = boxes.stream().distinct().toList();
    }

    /** The variables that it reads. */
    public Set<String> variablesRead() {
        return Stream.concat(
                        Stream.of(Counted.LATE),
                        surveys.stream()
                                .flatMap(survey -> survey.series().stream())
                                .map(SampleSeries::counted))
                .flatMap(counted -> counted.variables().stream())
                .collect(Collectors.toSet());
    }

    /** The sea cells of a run whose results it reads for a species; never none. */
    public BitSet cellsRead(ForcingHeader forcing, String species) {
        Sea sea = Descriptions.sea(forcing.getDomain());
        RunOutline run = new RunOutline(
                "",
                species,
                sea,
                Descriptions.calendar(forcing.getSchedule()),
                forcing.getSchedule().getClimatological(),
                List.of(),
                "m-2");
        BitSet cells = new BitSet();
        cells.set(0);
        Matchup.all(run, surveys).forEach(matchup -> matchup.sampledCells().forEach(cells::set));
        Stream.concat(boxes.stream().map(BoxStages::box), ShareMeans.boxes(surveys).stream())
                .forEach(box -> IntStream.of(box.cells(sea)).forEach(cells::set));
        return cells;
    }

    /** Takes a message of the results. All members of a species must have the same cells and days. */
    public synchronized void accept(SpecificRecord message) {
        if (message instanceof ResultHeader header) {
            RunOutline run = RunOutline.of(header);
            headers.put(run.member(), header);
            members.put(
                    run.member(),
                    new Scored(
                            run,
                            placed.computeIfAbsent(run.species(), species -> Matchup.all(run, surveys)).stream()
                                    .map(Matchup::copy)
                                    .toList(),
                            new ShareMeans(run, surveys),
                            boxes.stream()
                                    .collect(Collectors.toMap(
                                            box -> box, box -> new BoxMeans(run, box.box, box.stages)))));
        } else if (message instanceof ResultRecord record) {
            Scored member = scored(record.getMember());
            member.add(Period.of(member.run, requireNonNull(headers.get(record.getMember())), record));
        }
    }

    /** What has come for a member since its latest header. */
    public synchronized Scored scored(String member) {
        return requireNonNull(members.get(member));
    }
}
