package org.copeflow.analysis.results;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.linear.MatrixUtils;
import org.hipparchus.linear.SingularValueDecomposition;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** Principal component analysis of standardised columns, by SVD. Constant columns are left out. */
public final class PrincipalComponents {
    public static final int MIN_ROWS = 3;

    private final List<String> names;
    private final double[] means;
    private final double[] deviations;
    private final int[] varying;
    private final double[] explainedVariance;
    /** The unit vectors, as [component][varying column]. Each has its largest loading positive. */
    private final double[][] vectors;

    private PrincipalComponents(List<String> names, List<double[]> rows, int[] varying) {
        this.names = names;
        this.varying = varying;
        means = IntStream.of(varying)
                .mapToDouble(c -> StatUtils.mean(column(rows, c)))
                .toArray();
        deviations = IntStream.of(varying)
                .mapToDouble(c -> Math.sqrt(StatUtils.variance(column(rows, c))))
                .toArray();
        var svd = new SingularValueDecomposition(MatrixUtils.createRealMatrix(
                rows.stream().map(this::standardised).toArray(double[][]::new)));
        int size = Math.min(varying.length, rows.size() - 1);
        explainedVariance = DoubleStream.of(svd.getSingularValues())
                .limit(size)
                .map(s -> s * s / (rows.size() - 1) / varying.length)
                .toArray();
        vectors = IntStream.range(0, size)
                .mapToObj(k -> largestPositive(svd.getV().getColumn(k)))
                .toArray(double[][]::new);
    }

    /** Analyses the rows; null if there are too few, or no column varies. */
    public static @Nullable PrincipalComponents of(List<String> names, List<double[]> rows) {
        int[] varying = IntStream.range(0, names.size())
                .filter(c -> DoubleStream.of(column(rows, c)).distinct().count() > 1)
                .toArray();
        return rows.size() < MIN_ROWS || varying.length == 0 ? null : new PrincipalComponents(names, rows, varying);
    }

    private static double[] column(List<double[]> rows, int column) {
        return rows.stream().mapToDouble(row -> row[column]).toArray();
    }

    private static double[] largestPositive(double[] vector) {
        return StatUtils.max(vector) >= -StatUtils.min(vector)
                ? vector
                : DoubleStream.of(vector).map(value -> -value).toArray();
    }

    private double[] standardised(double[] row) {
        return IntStream.range(0, varying.length)
                .mapToDouble(i -> (row[varying[i]] - means[i]) / deviations[i])
                .toArray();
    }

    public int size() {
        return vectors.length;
    }

    public double[] explainedVariance() {
        return explainedVariance.clone();
    }

    /** For each variable, its loading on each component. */
    public Map<String, double[]> loadings() {
        Map<String, double[]> loadings = new LinkedHashMap<>();
        IntStream.range(0, varying.length)
                .forEach(i -> loadings.put(names.get(varying[i]), column(List.of(vectors), i)));
        return loadings;
    }

    public double[] scores(double[] row) {
        double[] standard = standardised(row);
        return Stream.of(vectors)
                .mapToDouble(vector -> DoubleStream.of(MathArrays.ebeMultiply(vector, standard))
                        .sum())
                .toArray();
    }
}
