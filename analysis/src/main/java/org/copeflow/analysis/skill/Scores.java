package org.copeflow.analysis.skill;

import java.util.List;
import java.util.Locale;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.stat.correlation.PearsonsCorrelation;
import org.hipparchus.stat.correlation.SpearmansCorrelation;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/**
 * Skill scores of paired values. A correlation is null if either side is constant; the ratio, if the observed is.
 *
 * @param r Pearson's correlation
 * @param bias the mean of model minus observed
 * @param sdRatio the model's standard deviation divided by the observations'
 */
public record Scores(
        @Nullable Double r,
        double rmse,
        double bias,
        double meanObserved,
        double meanModel,
        @Nullable Double spearmanR,
        @Nullable Double sdRatio) {
    public static final int MIN_PAIRS = 5;
    public static final String NOT_ENOUGH = "not enough data";

    /** Scores the pairs; null if there are too few. */
    public static @Nullable Scores of(List<MatchedPair> pairs, Scale scale) {
        return of(scale.of(MatchedPair.observed(pairs)), scale.of(MatchedPair.model(pairs)));
    }

    /** Scores the pairs on log10(x + offset); null if there are too few. */
    public static @Nullable Scores onLogs(List<MatchedPair> pairs, double offset) {
        return of(
                pairs.stream()
                        .mapToDouble(pair -> Math.log10(pair.observed() + offset))
                        .toArray(),
                pairs.stream()
                        .mapToDouble(pair -> Math.log10(pair.model() + offset))
                        .toArray());
    }

    static @Nullable Scores of(double[] observed, double[] model) {
        if (observed.length < MIN_PAIRS) {
            return null;
        }
        boolean varies = varies(observed) && varies(model);
        double[] errors = MathArrays.ebeSubtract(model, observed);
        return new Scores(
                varies ? new PearsonsCorrelation().correlation(observed, model) : null,
                Math.sqrt(StatUtils.sumSq(errors) / errors.length),
                StatUtils.mean(errors),
                StatUtils.mean(observed),
                StatUtils.mean(model),
                varies ? new SpearmansCorrelation().correlation(observed, model) : null,
                varies(observed) ? Math.sqrt(StatUtils.variance(model) / StatUtils.variance(observed)) : null);
    }

    /** The variance is tested too, since the values of a dying population are so small that their squares underflow. */
    private static boolean varies(double[] values) {
        return StatUtils.min(values) < StatUtils.max(values) && StatUtils.variance(values) > 0;
    }

    /**
     * Scores a leave-one-out climatology: each sample is predicted by the mean of the others in its calendar month, or
     * of all the others if it is alone in its month.
     */
    static @Nullable Scores ofClimatology(List<MatchedPair> pairs, Scale scale) {
        double[] observed = scale.of(MatchedPair.observed(pairs));
        double[] sums = new double[13];
        int[] counts = new int[13];
        for (int i = 0; i < observed.length; i++) {
            for (int slot : new int[] {0, pairs.get(i).date().month()}) {
                sums[slot] += observed[i];
                counts[slot]++;
            }
        }
        double[] predicted = new double[observed.length];
        for (int i = 0; i < observed.length; i++) {
            int month = pairs.get(i).date().month();
            int slot = counts[month] > 1 ? month : 0;
            predicted[i] = (sums[slot] - observed[i]) / (counts[slot] - 1);
        }
        return of(observed, predicted);
    }

    /** Describes scores that were taken on logs, for the user. */
    public static String inWords(@Nullable Scores scores) {
        return scores == null ? NOT_ENOUGH : "on logs " + scores.summary();
    }

    String summary() {
        String correlation = r == null ? "undefined" : String.format(Locale.ROOT, "%.2f", r);
        return String.format(Locale.ROOT, "r = %s, RMSE = %.2f, bias = %+.2f", correlation, rmse, bias);
    }
}
