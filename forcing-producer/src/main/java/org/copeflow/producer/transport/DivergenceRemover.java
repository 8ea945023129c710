package org.copeflow.producer.transport;

import java.util.Arrays;
import java.util.BitSet;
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
 * Subtracts from a flow the gradient that leaves every cell with no net outflow. The potential is zero beyond the open
 * edges, so they stay open. The Poisson matrix depends on the coast alone, so it is factorised once.
 *
 * <p>A face that is only partly open passes that share of both the flow and the gradient, so water goes round it.
 */
final class DivergenceRemover {
    private final CellFaces faces;
    private final double[] openness;
    /** By sea cell: its row of the matrix. */
    private final int[] unknown;

    private final LinearSolverSparse<DMatrixSparseCSC, DMatrixRMaj> solver =
            LinearSolverFactory_DSCC.cholesky(FillReducing.NONE);
    private int numbered;

    /** @param openness by face, above 0 and at most 1 */
    DivergenceRemover(CellFaces faces, double[] openness) {
        this.faces = faces;
        this.openness = openness;
        Sea sea = faces.sea;
        unknown = new int[sea.size()];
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
                entries.addItem(unknown[inside], unknown[other], -conductance);
                entries.addItem(unknown[other], unknown[inside], -conductance);
            } else if (conductance > 1e-9) {
                open.set(basins[inside]);
            }
        }
        for (int cell = 0; cell < sea.size(); cell++) {
            // A closed basin's potential is free to shift, so tie it to zero in one cell. No flow results.
            boolean tied = basins[cell] == cell && !open.get(cell);
            entries.addItem(unknown[cell], unknown[cell], diagonal[cell] + (tied ? 1 : 0));
        }
        if (!solver.setA(DConvertMatrixStruct.convert(entries, (DMatrixSparseCSC) null))) {
            throw new IllegalStateException("the Poisson matrix is not positive definite");
        }
    }

    /** Numbers two halves of a box before the line between them, which keeps the Cholesky factor sparse. */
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
                    unknown[cell] = numbered++;
                }
            }
        }
    }

    double[] withoutDivergence(double[] given) {
        double[] flow = new double[given.length];
        Arrays.setAll(flow, f -> openness[f] * given[f]);
        double[] outflow = faces.outflow(flow);
        DMatrixRMaj known = new DMatrixRMaj(outflow.length, 1);
        for (int cell = 0; cell < outflow.length; cell++) {
            known.data[unknown[cell]] = outflow[cell];
        }
        DMatrixRMaj potential = new DMatrixRMaj(outflow.length, 1);
        solver.solve(known, potential);
        double[] corrected = new double[flow.length];
        for (int f = 0; f < flow.length; f++) {
            Face face = faces.all.get(f);
            double before = face.from() == CellFaces.OUTSIDE ? 0 : potential.data[unknown[face.from()]];
            double after = face.to() == CellFaces.OUTSIDE ? 0 : potential.data[unknown[face.to()]];
            corrected[f] = flow[f] - openness[f] * (before - after) * face.length() / face.distance();
        }
        return corrected;
    }
}
