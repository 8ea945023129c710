package org.copeflow.producer.transport;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.copeflow.producer.transport.CellFaces.Face;
import org.copeflow.spacetime.Sea;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.interfaces.linsol.LinearSolverSparse;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.FillReducing;
import org.ejml.sparse.csc.factory.LinearSolverFactory_DSCC;

/**
 * Makes a flow non-divergent by subtracting the gradient of a potential. The potential is zero beyond open boundaries,
 * so they stay open. The Poisson matrix depends on the coast alone, so it is factorised once.
 *
 * <p>A partly open face passes that fraction of both the flow and the gradient, so water is diverted round it.
 */
final class DivergenceRemover {
    private final CellFaces faces;
    private final double[] openness;
    /** For each sea cell, its row in the Poisson matrix. */
    private final int[] matrixRow;

    private final LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> solver =
            LinearSolverFactory_DSCC.cholesky(FillReducing.NONE);
    private int numbered;

    /** @param openness by face, above 0 and at most 1 */
    DivergenceRemover(CellFaces faces, double[] openness) {
        this.faces = faces;
        this.openness = openness;
        Sea sea = faces.sea;
        matrixRow = new int[sea.size()];
        dissect(0, sea.grid().rows(), 0, sea.grid().columns());
        int[] basins = sea.basins();
        BitSet open = new BitSet();
        double[] diagonal = new double[sea.size()];
        var entries = new DMatrixSparseTriplet(sea.size(), sea.size(), 5 * sea.size());
        for (int f = 0; f < openness.length; f++) {
            Face face = faces.all.get(f);
            double conductance = openness[f] * face.length() / face.distance();
            int inside = Math.max(face.from(), face.to());
            int other = Math.min(face.from(), face.to());
            diagonal[inside] += conductance;
            if (other != CellFaces.OUTSIDE) {
                diagonal[other] += conductance;
                entries.addItem(matrixRow[inside], matrixRow[other], -conductance);
                entries.addItem(matrixRow[other], matrixRow[inside], -conductance);
            } else if (conductance > 1e-9) {
                open.set(basins[inside]);
            }
        }
        for (int cell = 0; cell < sea.size(); cell++) {
            // A closed basin's potential is defined only up to a constant, so pin it in one cell. This adds no flow.
            boolean tied = basins[cell] == cell && !open.get(cell);
            entries.addItem(matrixRow[cell], matrixRow[cell], diagonal[cell] + (tied ? 1 : 0));
        }
        if (!solver.setA(DConvertMatrixStruct.convert(entries, (DMatrixSparseCSC) null))) {
            throw new IllegalStateException("the Poisson matrix is not positive definite");
        }
    }

    /** Nested dissection: numbering a box's halves before the line between them keeps the Cholesky factor sparse. */
    private void dissect(int south, int north, int west, int east) {
        if (north - south > 2 && north - south >= east - west) {
            int middle = (south + north) / 2;
            dissect(south, middle, west, east);
            dissect(middle + 1, north, west, east);
            number(middle, middle + 1, west, east);
        } else if (east - west > 2) {
            int middle = (west + east) / 2;
            dissect(south, north, west, middle);
            dissect(south, north, middle + 1, east);
            number(south, north, middle, middle + 1);
        } else {
            number(south, north, west, east);
        }
    }

    private void number(int south, int north, int west, int east) {
        for (int row = south; row < north; row++) {
            for (int column = west; column < east; column++) {
                int cell = faces.sea.seaCell(row, column);
                if (cell != Sea.LAND) {
                    matrixRow[cell] = numbered++;
                }
            }
        }
    }

    /** The potential in each sea cell whose gradient carries a flow's divergence. */
    double[] potential(double[] given) {
        double[] flow = new double[given.length];
        Arrays.setAll(flow, f -> openness[f] * given[f]);
        double[] outflow = faces.outflow(flow);
        DMatrixRMaj rightHandSide = new DMatrixRMaj(outflow.length, 1);
        for (int cell = 0; cell < outflow.length; cell++) {
            rightHandSide.data[matrixRow[cell]] = outflow[cell];
        }
        DMatrixRMaj potential = new DMatrixRMaj(outflow.length, 1);
        solver.solve(rightHandSide, potential);
        return IntStream.of(matrixRow).mapToDouble(row -> potential.data[row]).toArray();
    }

    double[] withoutDivergence(double[] given) {
        double[] potential = potential(given);
        double[] corrected = new double[given.length];
        for (int f = 0; f < given.length; f++) {
            Face face = faces.all.get(f);
            double before = face.from() == CellFaces.OUTSIDE ? 0 : potential[face.from()];
            double after = face.to() == CellFaces.OUTSIDE ? 0 : potential[face.to()];
            corrected[f] = openness[f] * given[f] - openness[f] * (before - after) * face.length() / face.distance();
        }
        return corrected;
    }
}
