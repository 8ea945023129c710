package org.copeflow.producer.transport;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.producer.series.FloatArrays;
import org.copeflow.producer.settings.ProducerSettings;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.EdgeInflow;
import org.copeflow.schemas.wire.Transport;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A channel of 6 by 12 cells on the equator, with an eastward current. */
class OpenEdgesTest {
    private static final ProducerSettings.Tracking TRACKING =
            new ProducerSettings.Tracking(7, 500, true, 0, 0, true, 1, null, null, false);

    private final Sea sea = Sea.everywhere(new Grid(-1.5, 0, 0.5, 0.5, 6, 12));

    @TempDir
    Path cache;

    private TransportSeries series(double cellsAWeek, double diffusivity, int threads, Path directory) {
        float[] u =
                FloatArrays.generate(sea.size(), cell -> cellsAWeek * sea.grid().cellWidthMetres(3) / (7 * 86_400));
        var layer = new TransportSeries.Layer("surface", day -> u, day -> new float[u.length], diffusivity);
        var tracking = new ProducerSettings.Tracking(
                7,
                2000,
                true,
                diffusivity,
                diffusivity,
                true,
                1,
                new ProducerSettings.Cache(directory, Long.MAX_VALUE),
                null,
                false);
        return new TransportSeries(
                sea,
                new BitSet(),
                new float[u.length],
                List.of(layer),
                tracking,
                null,
                new ForkJoinPool(threads),
                notice -> {});
    }

    private static TransportSeries.Interval week(TransportSeries series) {
        return series.interval(0, 7, 1, true, new SimpleMeterRegistry());
    }

    private double[] sharesFromOutside(EdgeInflow inflow) {
        int[] cells = Packed.ints(inflow.getCells());
        float[] shares = Packed.floats(inflow.getShares());
        double[] sums = new double[sea.size()];
        IntStream.range(0, cells.length).forEach(e -> sums[cells[e]] += shares[e]);
        return sums;
    }

    @Test
    void waterComesInUpstreamAsFarAsTheCurrentCarriesIt() {
        EdgeInflow inflow = week(series(2.3, 0, 2, null)).inflows().get(0);
        double[] shares = sharesFromOutside(inflow);
        for (int cell = 0; cell < shares.length; cell++) {
            assertThat(shares[cell]).isCloseTo(Math.max(0, Math.min(1, 2.3 - sea.column(cell))), within(0.005));
        }
        assertThat(IntStream.of(Packed.ints(inflow.getEdgeCells())).map(sea::column))
                .containsOnly(0);
    }

    @Test
    void anEvenDensityStaysEvenWithMixing() {
        TransportSeries.Interval week = week(series(1.4, 500, 2, null));
        double[] densities = sharesFromOutside(week.inflows().get(0));
        int[] destinations = Packed.ints(week.matrices().get(0).getDestinations());
        float[] fractions = Packed.floats(week.matrices().get(0).getFractions());
        IntStream.range(0, fractions.length).forEach(e -> densities[destinations[e]] += fractions[e]);
        assertThat(DoubleStream.of(densities)).allMatch(density -> Math.abs(density - 1) < 0.07);
        assertThat(DoubleStream.of(densities).average().orElseThrow()).isCloseTo(1, within(0.005));
    }

    @Test
    void neitherThreadsNorTheCacheChangeTheInflow() {
        TransportSeries.Interval first = week(series(0.7, 200, 1, cache));
        assertThat(week(series(0.7, 200, 3, null))).isEqualTo(first);
        assertThat(week(series(0.7, 200, 3, cache))).isEqualTo(first);
    }

    /** The mean eastward move from the middle cell, in cells, of a current that speeds up eastwards towards a coast at 6E. */
    private double drift(Sea own, SurroundingFlow surroundings) {
        Transport matrix = new TransportSeries(
                        own,
                        new BitSet(),
                        new float[own.size()],
                        List.of(towardsCoast(own)),
                        TRACKING,
                        surroundings,
                        new ForkJoinPool(2),
                        notice -> {})
                .matrices(0, 7, 1, new SimpleMeterRegistry())
                .get(0);
        int origin = own.seaCell(own.grid().cellAt(0.1, 3.1));
        int[] starts = Packed.ints(matrix.getStarts());
        return IntStream.range(starts[origin], starts[origin + 1])
                .mapToDouble(e -> Packed.floats(matrix.getFractions())[e]
                        * (own.column(Packed.ints(matrix.getDestinations())[e]) - own.column(origin)))
                .sum();
    }

    private static TransportSeries.Layer towardsCoast(Sea own) {
        return new TransportSeries.Layer(
                "surface",
                day -> FloatArrays.generate(own.size(), cell -> 0.1 + 0.01 * own.lon(cell)),
                day -> new float[own.size()],
                0);
    }

    @Test
    void aNestedDomainHasTheFlowThatACoastBeyondItGivesItsParent() {
        Grid wide = new Grid(-10, -4, 0.5, 0.5, 40, 21);
        Sea parent = new Sea(
                wide,
                IntStream.range(0, wide.size()).filter(cell -> cell % 21 < 20).toArray());
        var surroundings = new SurroundingFlow(
                parent, new BitSet(), new float[parent.size()], List.of(towardsCoast(parent)), TRACKING);
        Sea nested = Sea.everywhere(new Grid(-1.5, 1, 0.5, 0.5, 6, 8));
        double expected = drift(parent, null);
        assertThat(drift(nested, null)).isGreaterThan(1.5 * expected);
        assertThat(drift(nested, surroundings)).isCloseTo(expected, withinPercentage(2));
        // This one ends at the coast, which must not be taken for an open edge.
        assertThat(drift(sea, surroundings)).isCloseTo(expected, withinPercentage(2));
    }

    private Optional<String> warning(double cellsAWeek, int weeks) {
        Transport matrix = week(series(cellsAWeek, 0, 2, null)).matrices().get(0);
        EdgeFlushing flushing = new EdgeFlushing(sea);
        IntStream.range(0, weeks).forEach(week -> flushing.add(matrix, 7));
        return flushing.warning();
    }

    @Test
    void closedEdgesAreWarnedOfOnlyIfTheyDrainTheDomain() {
        assertThat(warning(0.5, 6).orElseThrow())
                .contains("in 42 days, 25 % of its surface water left", "domain.inflow");
        assertThat(warning(0.05, 200)).isEmpty();
        assertThat(warning(0.3, 1)).isEmpty();
    }
}
