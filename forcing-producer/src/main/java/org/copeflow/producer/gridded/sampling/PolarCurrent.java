package org.copeflow.producer.gridded.sampling;

import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.series.Interpretation;
import org.copeflow.producer.series.Timeline;
import org.copeflow.spacetime.Sea;

/**
 * A current whose cells near a pole are regridded apart. There, east turns so fast from one point to the next that eastward
 * components cannot be averaged. They are averaged along two fixed directions, and turned east or north at the cell itself.
 */
public final class PolarCurrent implements FieldSource {
    private static final double POLAR = 87;

    private final FieldSource elsewhere;
    private final FieldSource x;
    private final FieldSource y;
    private final boolean eastward;
    private boolean nearPole;

    /**
     * @param x the current towards 0E, on a flat chart of the pole
     * @param y and towards 90E
     */
    public PolarCurrent(FieldSource elsewhere, FieldSource x, FieldSource y, boolean eastward) {
        this.elsewhere = elsewhere;
        this.x = x;
        this.y = y;
        this.eastward = eastward;
    }

    @Override
    public Timeline timeline() {
        return elsewhere.timeline();
    }

    @Override
    public String description() {
        return elsewhere.description();
    }

    @Override
    public Interpretation interpretation() {
        return elsewhere
                .interpretation()
                .and(nearPole ? Interpretation.earlier("polar_vectors = false") : Interpretation.NONE);
    }

    @Override
    public boolean keepsUtc() {
        return true;
    }

    @Override
    public boolean hasLevels() {
        return elsewhere.hasLevels();
    }

    @Override
    public Reader on(Sea sea, Supplier<float[]> depths) {
        Reader usual = elsewhere.on(sea, depths);
        int[] polar = IntStream.range(0, sea.size())
                .filter(cell -> Math.abs(sea.lat(cell)) > POLAR)
                .toArray();
        if (polar.length == 0) {
            return usual;
        }
        nearPole = true;
        Reader alongX = x.on(sea, depths);
        Reader alongY = y.on(sea, depths);
        return new Reader() {
            @Override
            public float[] record(int index) {
                float[] values = usual.record(index).clone();
                float[] xs = alongX.record(index);
                float[] ys = alongY.record(index);
                for (int cell : polar) {
                    double[] unit = direction(sea.lat(cell), sea.lon(cell), eastward);
                    values[cell] = (float) (xs[cell] * unit[0] + ys[cell] * unit[1]);
                }
                return values;
            }

            @Override
            public double filledShare() {
                return usual.filledShare();
            }
        };
    }

    /** East or north at a position, as x and y on that chart. */
    static double[] direction(double lat, double lon, boolean eastward) {
        double sin = Math.sin(Math.toRadians(lon));
        double cos = Math.cos(Math.toRadians(lon));
        return eastward ? new double[] {-sin, cos} : new double[] {-Math.signum(lat) * cos, -Math.signum(lat) * sin};
    }
}
