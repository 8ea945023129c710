package org.copeflow.producer.transport;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The animals of one cell as a normal distribution, whose mean and covariance follow five points through the currents (the
 * unscented transform). That takes a twentieth of the steps of a {@link ParticleCloud}, and has no random walk. It holds only
 * in open water and while the cloud stays elliptical; elsewhere particles take over.
 *
 * <p>Positions are in cells of the padded grid, x eastward and y northward.
 */
final class GaussianCloud {
    private static final int POINTS = 5;

    /** The outer points' distance in standard deviations. With weights of 1/6, they have a normal's fourth moment too. */
    private static final double SPREAD = Math.sqrt(3);

    /** The most that the current may move a point in a step, in cells. */
    private static final double MAX_DRIFT = 0.5;

    /** So many standard deviations round the mean must be open water. */
    private static final double CLEARANCE = 2.5;

    /** So many hold all but one animal in 10,000. */
    private static final double FULL_REACH = 4.1;

    /** The most that bending may shift the mean from the middle point, summed over the days, in standard deviations. */
    private static final double MAX_BEND = 0.25;

    /** The variance of a position that is uniform in a cell. */
    private static final double CELL_VARIANCE = 1.0 / 12;

    /** A mean, and the Cholesky factor of a covariance. */
    private record Ellipse(double x, double y, double a, double b, double c) {}

    private final TrackingGrid grid;
    private final OpenWater water;
    private final NormalLattice lattice;
    private final boolean spread;

    /** The variance that half a day of diffusion adds: northward, and eastward by padded row. */
    private final double northVariance;

    private final double[] eastVariance;

    private final double[] x = new double[POINTS];
    private final double[] y = new double[POINTS];
    private final double[] u = new double[POINTS];
    private final double[] v = new double[POINTS];

    // The mean, the covariance, and its Cholesky factor [[a, 0], [b, c]].
    private double meanX;
    private double meanY;
    private double xx;
    private double xy;
    private double yy;
    private double a;
    private double b;
    private double c;

    // How far bending has shifted the mean.
    private double bendX;
    private double bendY;

    GaussianCloud(TrackingGrid grid, OpenWater water, NormalLattice lattice, boolean spread, double diffusivity) {
        this.grid = grid;
        this.water = water;
        this.lattice = lattice;
        this.spread = spread;
        var cells = grid.sea.grid();
        double squareMetres = diffusivity * CellFaces.SECONDS_PER_DAY;
        northVariance = squareMetres / (cells.cellHeightMetres() * cells.cellHeightMetres());
        eastVariance = new double[cells.rows() + 2];
        for (int row = 0; row < cells.rows(); row++) {
            double width = cells.cellWidthMetres(row + 0.5);
            eastVariance[row + 1] = squareMetres / (width * width);
        }
    }

    /** Like {@link ParticleCloud#track}. The particles take over from the first day on which a normal would not do. */
    int[] track(int origin, List<float[]> dailySpeeds, SplittableRandom random, ParticleCloud particles) {
        int row = grid.sea.row(origin) + 1;
        meanX = grid.sea.column(origin) + 1.5;
        meanY = row + 0.5;
        xx = spread ? CELL_VARIANCE : 0;
        yy = xx;
        xy = 0;
        bendX = 0;
        bendY = 0;
        Ellipse latest = null;
        int days = 0;
        while (days < dailySpeeds.size() && step(dailySpeeds.get(days))) {
            latest = new Ellipse(meanX, meanY, a, b, c);
            days++;
        }
        // Animals that fill a square cell are near enough normal only once diffusion has blurred its edges.
        if (latest == null || (spread && days * Math.min(northVariance, eastVariance[row]) < CELL_VARIANCE)) {
            return particles.track(origin, dailySpeeds, random);
        }
        release(latest, particles, random);
        return particles.follow((int) latest.y, dailySpeeds.subList(days, dailySpeeds.size()), random);
    }

    /** Steps a day, and returns whether the cloud is still elliptical and in open water. */
    private boolean step(float[] speeds) {
        if (!diffuse() || !advect(speeds) || !diffuse()) {
            return false;
        }
        bendX += meanX - x[0];
        bendY += meanY - y[0];
        // The bend in the cloud's own standard deviations is the solution of [[a, 0], [b, c]] z = bend.
        double along = a == 0 ? 0 : bendX / a;
        double across = c == 0 ? 0 : (bendY - b * along) / c;
        return along * along + across * across <= MAX_BEND * MAX_BEND;
    }

    /** Adds half a day of diffusion, and returns whether the cloud is still in open water. */
    private boolean diffuse() {
        xx += eastVariance[(int) meanY];
        yy += northVariance;
        a = Math.sqrt(xx);
        b = a == 0 ? 0 : xy / a;
        c = Math.sqrt(Math.max(0, yy - b * b));
        return isClear(meanX, meanY);
    }

    private boolean isClear(double east, double north) {
        return water.covers(east, north, CLEARANCE * a, CLEARANCE * Math.sqrt(yy));
    }

    /** Moves the five points through a day by the midpoint method, and takes their moments. False if they near a coast. */
    private boolean advect(float[] speeds) {
        Arrays.fill(x, meanX);
        Arrays.fill(y, meanY);
        x[1] += SPREAD * a;
        y[1] += SPREAD * b;
        x[2] -= SPREAD * a;
        y[2] -= SPREAD * b;
        y[3] += SPREAD * c;
        y[4] -= SPREAD * c;
        for (double left = 1; left > 0; ) {
            double fastest = 0;
            for (int p = 0; p < POINTS; p++) {
                if (!findSpeed(speeds, p, x[p], y[p])) {
                    return false;
                }
                double speed = Math.abs(u[p]) + Math.abs(v[p]);
                fastest = speed > fastest ? speed : fastest;
            }
            double days = left / Math.max(1, Math.ceil(left * fastest / MAX_DRIFT));
            for (int p = 0; p < POINTS; p++) {
                if (!findSpeed(speeds, p, x[p] + 0.5 * days * u[p], y[p] + 0.5 * days * v[p])) {
                    return false;
                }
                x[p] += days * u[p];
                y[p] += days * v[p];
            }
            if (!isClear(x[0], y[0])) {
                return false;
            }
            left -= days;
        }
        takeMoments();
        return true;
    }

    /**
     * Sets a point's velocity to that at a position, unless the position is not at sea. A particle's eastward speed jumps
     * from row to row, and its northward speed from column to column. Five points would make too much of those jumps,
     * so they are smoothed as far as the cloud is wide enough to average over them.
     */
    private boolean findSpeed(float[] speeds, int point, double east, double north) {
        int i = (int) east;
        int j = (int) north;
        int at = j * grid.width + i;
        if (at < 0 || at >= grid.cells.length || grid.cells[at] < 0) {
            return false;
        }
        double inX = east - i;
        double inY = north - j;
        int nextRow = inY < 0.5 ? at - grid.width : at + grid.width;
        int nextColumn = inX < 0.5 ? at - 1 : at + 1;
        u[point] = blend(speeds, at, nextRow, 0, inX, Math.abs(inY - 0.5) * smoothing(yy));
        v[point] = blend(speeds, at, nextColumn, 2, inY, Math.abs(inX - 0.5) * smoothing(xx));
        return true;
    }

    private static double smoothing(double variance) {
        return variance < CELL_VARIANCE ? variance / CELL_VARIANCE : 1;
    }

    /** A component of the speed some way through a padded cell, with a share of the neighbour's if that is at sea. */
    private double blend(float[] speeds, int at, int neighbour, int component, double way, double share) {
        int other = grid.cells[neighbour] < 0 ? at : neighbour;
        double own = speeds[4 * at + component] + speeds[4 * at + component + 1] * way;
        return own + share * (speeds[4 * other + component] + speeds[4 * other + component + 1] * way - own);
    }

    /** The middle point has the weight 1/3. Sums are about it, so that a cloud of no size stays one. */
    private void takeMoments() {
        double east = 0;
        double north = 0;
        xx = 0;
        xy = 0;
        yy = 0;
        for (int p = 1; p < POINTS; p++) {
            double dx = x[p] - x[0];
            double dy = y[p] - y[0];
            east += dx * (1.0 / 6);
            north += dy * (1.0 / 6);
            xx += dx * dx * (1.0 / 6);
            xy += dx * dy * (1.0 / 6);
            yy += dy * dy * (1.0 / 6);
        }
        meanX = x[0] + east;
        meanY = y[0] + north;
        xx -= east * east;
        xy -= east * north;
        yy -= north * north;
    }

    /** Lays the particles on a cloud. Near a coast they are kept in the box that is known to be open water. */
    private void release(Ellipse cloud, ParticleCloud particles, SplittableRandom random) {
        float[] points = lattice.choose(random);
        double turn = 2 * Math.PI * random.nextDouble();
        double cos = StrictMath.cos(turn);
        double sin = StrictMath.sin(turn);
        double northward = Math.sqrt(cloud.b * cloud.b + cloud.c * cloud.c);
        double reach =
                water.covers(cloud.x, cloud.y, FULL_REACH * cloud.a, FULL_REACH * northward) ? FULL_REACH : CLEARANCE;
        for (int p = 0; p < points.length / 2; p++) {
            double first = cos * points[2 * p] - sin * points[2 * p + 1];
            double second = sin * points[2 * p] + cos * points[2 * p + 1];
            particles.place(
                    p,
                    cloud.x + limit(cloud.a * first, reach * cloud.a),
                    cloud.y + limit(cloud.b * first + cloud.c * second, reach * northward));
        }
    }

    /** Stays a little within the limit, against rounding. */
    private static double limit(double distance, double most) {
        return Math.abs(distance) < 0.999 * most ? distance : Math.copySign(0.999 * most, distance);
    }
}
