package org.copeflow.sink.skill;

import java.util.stream.IntStream;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.stat.correlation.PearsonsCorrelation;
import org.jspecify.annotations.Nullable;

/**
 * How well paired values agree.
 *
 * @param r Pearson's correlation; null if either side is constant
 * @param bias the mean of model minus observed
 */
public record Scores(@Nullable Double r, double rmse, double bias, double meanObserved, double meanModel) {
    private static final int FEWEST_PAIRS = 5;

    /** Null if there are too few pairs to say anything. */
    static @Nullable Scores of(double[] observed, double[] model) {
        if (observed.length < FEWEST_PAIRS) {
            return null;
        }
        boolean varies =
                StatUtils.min(observed) < StatUtils.max(observed) && StatUtils.min(model) < StatUtils.max(model);
        double[] errors = IntStream.range(0, model.length)
                .mapToDouble(i -> model[i] - observed[i])
                .toArray();
        return new Scores(
                varies ? new PearsonsCorrelation().correlation(observed, model) : null,
                Math.sqrt(StatUtils.sumSq(errors) / errors.length),
                StatUtils.mean(errors),
                StatUtils.mean(observed),
                StatUtils.mean(model));
    }
}
