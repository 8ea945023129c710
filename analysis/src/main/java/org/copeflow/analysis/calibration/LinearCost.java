package org.copeflow.analysis.calibration;

import java.util.ArrayList;
import java.util.List;
import org.hipparchus.linear.Array2DRowRealMatrix;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.linear.RealMatrix;
import org.hipparchus.linear.RealVector;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LeastSquaresBuilder;
import org.hipparchus.optim.nonlinear.vector.leastsquares.LevenbergMarquardtOptimizer;
import org.hipparchus.util.Pair;

/**
 * The cost near one trial, with every misfit linearised in the normalised parameters. A region that is inside its range
 * costs nothing at the centre, but still penalises a step that would take it out.
 *
 * @param slopes the Jacobian, as [misfit][parameter]
 */
@SuppressWarnings("ArrayRecordComponent") // never compared or changed
record LinearCost(double[] centre, List<Misfit> misfits, double[][] slopes) {
    /** The weight of the penalty for leaving the bounds, as a multiple of the damping. */
    private static final double BOUNDS_WEIGHT = 1e6;

    private static final int MAX_ITERATIONS = 50;

    /** The normalised parameters that minimise this cost plus the damping times the squared step. */
    double[] minimise(double damping) {
        List<Misfit> terms = new ArrayList<>(misfits);
        List<double[]> rows = new ArrayList<>(List.of(slopes));
        for (int parameter = 0; parameter < centre.length; parameter++) {
            double[] alone = new double[centre.length];
            alone[parameter] = 1;
            terms.addAll(List.of(Misfit.of(0, damping), new Misfit(centre[parameter], 0, 1, BOUNDS_WEIGHT * damping)));
            rows.addAll(List.of(alone, alone));
        }
        RealMatrix lines = new Array2DRowRealMatrix(rows.toArray(double[][]::new));
        return new LevenbergMarquardtOptimizer()
                .optimize(new LeastSquaresBuilder()
                        .start(new double[centre.length])
                        .model(move -> residuals(terms, lines, move))
                        .target(new double[terms.size()])
                        .checker((iteration, before, after) -> iteration >= MAX_ITERATIONS)
                        .maxIterations(Integer.MAX_VALUE)
                        .maxEvaluations(Integer.MAX_VALUE)
                        .build())
                .getPoint()
                .add(new ArrayRealVector(centre))
                .toArray();
    }

    /** The weighted residuals after a step, and their Jacobian. */
    private static Pair<RealVector, RealMatrix> residuals(List<Misfit> terms, RealMatrix lines, RealVector move) {
        RealVector residuals = lines.operate(move);
        RealMatrix jacobian = lines.copy();
        for (int i = 0; i < terms.size(); i++) {
            Misfit term = terms.get(i);
            double miss = term.residual(term.value() + residuals.getEntry(i));
            double scale = miss == 0 && term.low() < term.high() ? 0 : Math.sqrt(term.weight());
            residuals.setEntry(i, scale * miss);
            jacobian.setRowVector(i, lines.getRowVector(i).mapMultiply(scale));
        }
        return Pair.create(residuals, jacobian);
    }
}
