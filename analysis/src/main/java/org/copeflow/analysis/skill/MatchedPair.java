package org.copeflow.analysis.skill;

import java.util.List;
import org.copeflow.spacetime.CalendarDate;

/** An observed value and the model's value for it, which is already multiplied by the gear's catchability. */
public record MatchedPair(CalendarDate date, double lat, double lon, String station, double observed, double model) {
    static double[] observed(List<MatchedPair> pairs) {
        return pairs.stream().mapToDouble(MatchedPair::observed).toArray();
    }

    static double[] model(List<MatchedPair> pairs) {
        return pairs.stream().mapToDouble(MatchedPair::model).toArray();
    }

    public MatchedPair withModelTimes(double factor) {
        return new MatchedPair(date, lat, lon, station, observed, model * factor);
    }
}
