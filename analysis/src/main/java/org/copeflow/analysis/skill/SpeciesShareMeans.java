package org.copeflow.analysis.skill;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.copeflow.analysis.observations.SpeciesShare;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.analysis.observations.Survey;
import org.copeflow.analysis.results.BoxMeans;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.ResultMetadata;
import org.copeflow.spacetime.Box;

/** One member's monthly means of active C5 and adults, in each region that has observed species shares. */
public final class SpeciesShareMeans {
    final ResultMetadata run;
    private final Map<Box, BoxMeans> boxes = new HashMap<>();

    public SpeciesShareMeans(ResultMetadata run, List<Survey> surveys) {
        this.run = run;
        boxes(surveys).forEach(box -> boxes.put(box, new BoxMeans(run, box, StageGroup.LATE.stages())));
    }

    /** The distinct regions of the surveys' species shares. */
    public static List<Box> boxes(List<Survey> surveys) {
        return surveys.stream()
                .flatMap(survey -> survey.shares().stream())
                .map(SpeciesShare::box)
                .distinct()
                .toList();
    }

    public void add(OutputRecord record) {
        boxes.values().forEach(means -> means.add(record));
    }

    /** The model's abundance in an observation's region and month; NaN if the run lacks either. */
    double at(SpeciesShare share, boolean bySeason) {
        return requireNonNull(boxes.get(share.box())).inMonth(bySeason ? null : share.year(), share.month());
    }
}
