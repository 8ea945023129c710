package org.copeflow.analysis.calibration;

import java.util.List;
import java.util.Map;
import org.copeflow.analysis.results.BoxMeans;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.ResultMetadata;
import org.copeflow.analysis.skill.Matchup;
import org.copeflow.analysis.skill.ShareMeans;
import org.copeflow.spacetime.Box;

/** All that the cost needs of one trial: its pairs with samples, its regions of species shares, and its means in boxes. */
public record TrialOutput(
        ResultMetadata run, List<Matchup> matchups, ShareMeans shares, Map<BoxStages, BoxMeans> boxes) {
    /** Some stages in a box, whose mean is wanted. */
    public record BoxStages(Box box, List<String> stages) {}

    public void add(OutputRecord record) {
        matchups.forEach(matchup -> matchup.add(record));
        shares.add(record);
        boxes.values().forEach(means -> means.add(record));
    }
}
