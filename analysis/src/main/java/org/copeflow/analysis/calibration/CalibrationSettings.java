package org.copeflow.analysis.calibration;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.copeflow.analysis.calibration.TrialOutput.BoxStages;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.spacetime.Box;
import org.jspecify.annotations.Nullable;

/**
 * What to fit, to what, and for how long.
 *
 * @param gears those whose catchability is fitted
 */
public record CalibrationSettings(
        String species,
        List<Range> parameters,
        Weighting weighting,
        List<Gear> gears,
        HeldOut heldOut,
        List<Region> regions,
        List<Prior> priors,
        Effort effort) {

    /** A parameter's bounds and first guess. One that spans a factor of ten or more is searched on logs. */
    public record Range(String name, double low, double high, double start, boolean whole) {
        private boolean onLogs() {
            return low > 0 && high >= 10 * low;
        }

        /** To four digits, so that the configuration that is written holds the very values that were scored. */
        double value(double share) {
            double value = onLogs() ? low * Math.pow(high / low, share) : low + share * (high - low);
            return Math.max(low, Math.min(high, whole ? Math.rint(value) : fourDigits(value)));
        }

        /** How far through the range a value lies, from 0 to 1. */
        double share(double value) {
            double inside = Math.max(low, Math.min(high, value));
            return onLogs() ? Math.log(inside / low) / Math.log(high / low) : (inside - low) / (high - low);
        }
    }

    /**
     * How samples count in the cost.
     *
     * @param quantityWeights those that are fitted, and their weights within a file
     * @param weights by set of observations; 1 if absent
     * @param detectionFloor added before taking logs, as a share of the samples' mean; null to add 1 animal
     * @param fullWeightSamples a cell-month weighs as its samples, up to so many
     */
    public record Weighting(
            Map<StageGroup, Double> quantityWeights,
            Map<String, Double> weights,
            @Nullable Double detectionFloor,
            int fullWeightSamples) {
        public List<StageGroup> quantities() {
            return List.copyOf(quantityWeights.keySet());
        }

        double of(StageGroup quantity) {
            return quantityWeights.getOrDefault(quantity, 0.0);
        }

        double of(String set) {
            return weights.getOrDefault(set, 1.0);
        }
    }

    /** Sets of observations that share one catchability, and its bounds. */
    public record Gear(String name, List<String> sets, double low, double high) {}

    /** The samples that are scored, but not fitted. The box is null if no region is held out. */
    public record HeldOut(List<Integer> years, @Nullable Box box) {
        boolean holds(int year, double lat, double lon) {
            return years.contains(year) || (box != null && box.holds(lat, lon));
        }
    }

    /** What is known beforehand: the range for a region's mean of some stages, in some calendar months. */
    public record Region(
            String name, BoxStages where, List<Integer> months, double least, double most, double weight) {}

    /** A measured value, and the factor that is one standard deviation of a log-normal distribution around it. */
    public record Prior(String parameter, double value, double factor, double weight) {
        Misfit misfit(double trial) {
            return Misfit.of(Math.log(trial / value) / Math.log(factor), weight);
        }
    }

    /**
     * The size of the search.
     *
     * @param generations of each search: the first, and every restart
     * @param spread of a search's first generation, as a share of each range
     * @param refinements the steps of {@link Refinement} that follow the searches
     */
    public record Effort(int generations, int population, long seed, double spread, int restarts, int refinements) {}

    /** By name, for a value of each parameter in their order. Whole numbers are given as such. */
    public Map<String, Number> named(List<Double> values) {
        Map<String, Number> named = new LinkedHashMap<>();
        for (int i = 0; i < values.size(); i++) {
            Number value = values.get(i);
            named.put(parameters.get(i).name, parameters.get(i).whole ? (Number) value.longValue() : value);
        }
        return named;
    }

    public List<Double> start() {
        return parameters.stream().map(Range::start).toList();
    }

    /** How far through its range each parameter's value lies. */
    double[] shares(List<Double> values) {
        return IntStream.range(0, parameters.size())
                .mapToDouble(i -> parameters.get(i).share(values.get(i)))
                .toArray();
    }

    List<Double> values(double[] shares) {
        return IntStream.range(0, parameters.size())
                .mapToObj(i -> parameters.get(i).value(shares[i]))
                .toList();
    }

    static double fourDigits(double value) {
        return BigDecimal.valueOf(value).round(new MathContext(4)).doubleValue();
    }
}
