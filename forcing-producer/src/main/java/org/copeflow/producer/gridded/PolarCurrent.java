package org.copeflow.producer.gridded;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.copeflow.producer.regrid.Positions;
import org.copeflow.producer.series.DerivedSource;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.series.Interpretation;
import org.copeflow.spacetime.Sea;

/**
 * A current that is regridded as a vector near the poles. There, east turns so fast between points that eastward
 * components cannot be averaged. They are averaged along two fixed axes, and rotated to east or north at each cell.
 */
final class PolarCurrent extends DerivedSource {
    private static final double POLAR_LATITUDE = 87;

    private final FieldSource x;
    private final FieldSource y;
    private final boolean eastward;
    private boolean nearPole;

    /**
     * @param x the component towards 0E, on a plane tangent to the pole
     * @param y the component towards 90E
     */
    PolarCurrent(FieldSource elsewhere, FieldSource x, FieldSource y, boolean eastward) {
        super(List.of(elsewhere));
        this.x = x;
        this.y = y;
        this.eastward = eastward;
    }

    @Override
    public Interpretation interpretation() {
        return first.interpretation()
                .and(nearPole ? Interpretation.legacy("polar_vectors = false") : Interpretation.NONE);
    }

    @Override
    public Reader on(Sea sea, Supplier<float[]> depths) {
        Reader usual = first.on(sea, depths);
        int[] polar = IntStream.range(0, sea.size())
                .filter(cell -> Math.abs(sea.lat(cell)) > POLAR_LATITUDE)
                .toArray();
        if (polar.length == 0) {
            return usual;
        }
        nearPole = true;
        Reader alongX = x.on(sea, depths);
        Reader alongY = y.on(sea, depths);
        return derivedReader(List.of(usual), index -> {
            float[] values = usual.record(index).clone();
            float[] xs = alongX.record(index);
            float[] ys = alongY.record(index);
            for (int cell : polar) {
                double[] unit = Positions.polarDirection(sea.lat(cell), sea.lon(cell), eastward);
                values[cell] = (float) (xs[cell] * unit[0] + ys[cell] * unit[1]);
            }
            return values;
        });
    }
}
