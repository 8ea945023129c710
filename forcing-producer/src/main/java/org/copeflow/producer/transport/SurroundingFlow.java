package org.copeflow.producer.transport;

import com.google.common.hash.Hasher;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.copeflow.producer.settings.ProducerSettings.Tracking;
import org.copeflow.schemas.Packed;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;
import org.jspecify.annotations.Nullable;

/**
 * The currents over a parent run's whole domain. Removing divergence depends on coasts and currents far away, so a nested
 * run takes the potential beyond its edges from here. Its flow is then the one that the parent had.
 */
public final class SurroundingFlow {
    /** A position with less weight than this on sea cells is on land. */
    private static final double LEAST_WEIGHT = 1e-6;

    private final List<TransportSeries.Layer> layers;
    private final CellFaces faces;
    private final BankSteering banks;
    private @Nullable DivergenceRemover remover;

    /** The arguments are those of {@link TransportSeries}, for the larger domain. */
    public SurroundingFlow(
            Sea sea, BitSet openBoundary, float[] seaDepths, List<TransportSeries.Layer> layers, Tracking settings) {
        this.layers = layers;
        faces = new CellFaces(sea, openBoundary);
        banks = new BankSteering(sea, seaDepths, settings.steering());
    }

    boolean isLand(double lat, double lon) {
        return weights(lat, lon).isEmpty();
    }

    /** Bilinear weights by sea cell, leaving out land. The outside, where the potential is zero, has the key -1. */
    private Map<Integer, Double> weights(double lat, double lon) {
        Grid grid = faces.sea.grid();
        double y = (lat - grid.south()) / grid.latStep() - 0.5;
        double halfWidth = grid.columns() * grid.lonStep() / 2;
        double x = (Math.IEEEremainder(lon - grid.west() - halfWidth, 360) + halfWidth) / grid.lonStep() - 0.5;
        Map<Integer, Double> weights = new TreeMap<>();
        for (int row = (int) Math.floor(y); row <= y + 1; row++) {
            for (int column = (int) Math.floor(x); column <= x + 1; column++) {
                double weight = (1 - Math.abs(y - row)) * (1 - Math.abs(x - column));
                if (weight > LEAST_WEIGHT && faces.isOutside(row, column)) {
                    weights.merge(CellFaces.OUTSIDE, weight, Double::sum);
                } else if (weight > LEAST_WEIGHT && faces.sea.seaCell(row, column) != Sea.LAND) {
                    weights.put(faces.sea.seaCell(row, column), weight);
                }
            }
        }
        double total = weights.values().stream().mapToDouble(weight -> weight).sum();
        weights.replaceAll((cell, weight) -> weight / total);
        return weights;
    }

    /** Adds all that {@link #impose} depends on to a cache key. */
    void hash(Hasher inputs, int layer, int firstDay, int length) {
        inputs.putString(faces.sea.grid().toString(), StandardCharsets.UTF_8)
                .putBytes(Packed.of(faces.sea.gridCells()))
                .putBytes(faces.openBoundary.toByteArray())
                .putBytes(banks.bytes());
        for (int day = firstDay; day < firstDay + length; day++) {
            inputs.putBytes(Packed.of(
                    layers.get(layer).u().apply(day), layers.get(layer).v().apply(day)));
        }
    }

    /** Subtracts from the flux through each edge face of a nested domain what the potential beyond it drives. */
    void impose(double[] flow, CellFaces nested, int layer, int day) {
        if (remover == null) {
            remover = new DivergenceRemover(faces, banks.openness(faces));
        }
        double[] potential = remover.potential(faces.flow(
                layers.get(layer).u().apply(day), layers.get(layer).v().apply(day)));
        Sea sea = nested.sea;
        for (int f = 0; f < flow.length; f++) {
            CellFaces.Face face = nested.all.get(f);
            if (face.from() == CellFaces.OUTSIDE || face.to() == CellFaces.OUTSIDE) {
                int cell = Math.max(face.from(), face.to());
                int outwards = face.to() == CellFaces.OUTSIDE ? 1 : -1;
                double beyond = weights(
                                sea.grid().lat(sea.row(cell) + (face.eastward() ? 0 : outwards)),
                                sea.grid().lon(sea.column(cell) + (face.eastward() ? outwards : 0)))
                        .entrySet()
                        .stream()
                        .mapToDouble(part ->
                                part.getKey() == CellFaces.OUTSIDE ? 0 : part.getValue() * potential[part.getKey()])
                        .sum();
                flow[f] += outwards * beyond * face.length() / face.distance();
            }
        }
    }
}
