package org.copeflow.analysis.calibration;

import java.util.List;
import java.util.Map;
import org.copeflow.analysis.results.BoxMeans;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.ResultMetadata;
import org.copeflow.analysis.skill.Matchup;
import org.copeflow.analysis.skill.SpeciesShareMeans;
import org.copeflow.spacetime.Box;

/** What the cost needs from one trial's output: its matchups, its means for species shares, and its box means. */
public record TrialOutput(
        ResultMetadata run, List<Matchup> matchups, SpeciesShareMeans shares, Map<BoxStages, BoxMeans> boxes) {
    /** A box, and the stages whose mean abundance in it is wanted. */
    public record BoxStages(Box box, List<String> stages) {}

    public void add(OutputRecord record) {
        matchups.forEach(matchup -> matchup.add(record));
        shares.add(record);
        boxes.values().forEach(means -> means.add(record));
    }
}
