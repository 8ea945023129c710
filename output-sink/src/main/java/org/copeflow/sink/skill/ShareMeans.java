package org.copeflow.sink.skill;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.copeflow.sink.observations.Counted;
import org.copeflow.sink.observations.SpeciesShare;
import org.copeflow.sink.observations.Survey;
import org.copeflow.sink.results.BoxMeans;
import org.copeflow.sink.results.Period;
import org.copeflow.sink.results.RunOutline;
import org.copeflow.spacetime.Box;

/** One member's active C5 and adults in each region that has observed species shares. */
public final class ShareMeans {
    final RunOutline run;
    private final Map<Box, BoxMeans> boxes = new HashMap<>();

    public ShareMeans(RunOutline run, List<Survey> surveys) {
        this.run = run;
        boxes(surveys).forEach(box -> boxes.put(box, new BoxMeans(run, box, Counted.LATE.stages())));
    }

    /** The regions of all the surveys' shares. */
    public static List<Box> boxes(List<Survey> surveys) {
        return surveys.stream()
                .flatMap(survey -> survey.shares().stream())
                .map(SpeciesShare::box)
                .distinct()
                .toList();
    }

    public void add(Period period) {
        boxes.values().forEach(means -> means.add(period));
    }

    /** NaN if the run lacks that month or region. */
    double at(SpeciesShare share, boolean bySeason) {
        return requireNonNull(boxes.get(share.box())).inMonth(bySeason ? null : share.year(), share.month());
    }
}
