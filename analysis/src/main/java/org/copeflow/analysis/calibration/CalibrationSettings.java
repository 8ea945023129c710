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
 * The settings of a calibration: the parameters to fit, the terms of the cost, and the length of the search.
 *
 * @param gears the gears whose catchability is fitted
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

    /** A parameter's bounds and first guess. A range that spans a factor of ten or more is searched on a log scale. */
    public record Range(String name, double low, double high, double start, boolean whole) {
        private boolean isLogScaled() {
            return low > 0 && high >= 10 * low;
        }

        /** The inverse of {@link #normalise}, rounded so that the written configuration holds the scored value. */
        double denormalise(double position) {
            double value = isLogScaled() ? low * Math.pow(high / low, position) : low + position * (high - low);
            return Math.max(low, Math.min(high, whole ? Math.rint(value) : fourDigits(value)));
        }

        /** Maps a value to its position in the range, from 0 to 1. */
        double normalise(double value) {
            double inside = Math.max(low, Math.min(high, value));
            return isLogScaled() ? Math.log(inside / low) / Math.log(high / low) : (inside - low) / (high - low);
        }
    }

    /**
     * The weights of the samples in the cost.
     *
     * @param quantityWeights the quantities to fit, and their weights within a file
     * @param weights by observation file; 1 if absent
     * @param detectionFloor added before taking logs, as a fraction of the samples' mean; null to add 1 animal
     * @param fullWeightSamples a cell-month is weighted by its number of samples, up to this many
     * @param yearlyWeight of a file's error in its yearly anomalies, beside that in its means
     */
    public record Weighting(
            Map<StageGroup, Double> quantityWeights,
            Map<String, Double> weights,
            @Nullable Double detectionFloor,
            int fullWeightSamples,
            double yearlyWeight) {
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

    /** Observation files that have one catchability in common, and its bounds. */
    public record Gear(String name, List<String> sets, double low, double high) {}

    /** The held-out data, which are scored but not fitted. The box is null if no region is held out. */
    public record HeldOut(List<Integer> years, @Nullable Box box) {
        boolean contains(int year, double lat, double lon) {
            return years.contains(year) || (box != null && box.contains(lat, lon));
        }
    }

    /** A constraint: the expected range of a region's mean abundance of some stages, in some calendar months. */
    public record Region(
            String name, BoxStages where, List<Integer> months, double least, double most, double weight) {}

    /** A log-normal prior on a parameter: its median, and the factor that is one standard deviation. */
    public record Prior(String parameter, double value, double factor, double weight) {
        Misfit misfit(double trial) {
            return Misfit.of(Math.log(trial / value) / Math.log(factor), weight);
        }
    }

    /**
     * The size of the search.
     *
     * @param generations the generations of the first search, and of each restart
     * @param spread CMA-ES's initial step size, as a fraction of each range
     * @param refinements the number of {@link Refinement} steps after the searches
     */
    public record Effort(int generations, int population, long seed, double spread, int restarts, int refinements) {}

    /** Names one value for each parameter, in order; integer parameters become {@link Long}s. */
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

    /** Maps each parameter's value to its position in its range, from 0 to 1. */
    double[] normalise(List<Double> values) {
        return IntStream.range(0, parameters.size())
                .mapToDouble(i -> parameters.get(i).normalise(values.get(i)))
                .toArray();
    }

    List<Double> denormalise(double[] positions) {
        return IntStream.range(0, parameters.size())
                .mapToObj(i -> parameters.get(i).denormalise(positions[i]))
                .toList();
    }

    static double fourDigits(double value) {
        return BigDecimal.valueOf(value).round(new MathContext(4)).doubleValue();
    }
}
