package org.copeflow.producer.transport;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Suppliers;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.producer.settings.ParentRun;
import org.copeflow.producer.settings.ProducerSettings.Tracking;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.EdgeInflow;
import org.copeflow.schemas.wire.Transport;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;
import org.copeflow.streaming.metrics.Phase;
import org.jspecify.annotations.Nullable;

/** Turns each layer's daily currents into a transport matrix for each frame. */
public final class TransportSeries {
    /** Part of every cache key. Raise it whenever a code change alters the matrices computed from the same currents. */
    private static final int METHOD_VERSION = 1;

    /** A layer's velocities in m s-1 at the sea cells' centres, by day of the run. */
    public record Layer(String name, IntFunction<float[]> u, IntFunction<float[]> v, double diffusivity) {}

    /** One frame's matrices and, with open edges, its inflows: one of each for each layer. */
    public record Interval(List<Transport> matrices, List<EdgeInflow> inflows) {}

    private final List<Layer> layers;
    private final Tracking settings;
    private final CellFaces faces;
    private final @Nullable SurroundingFlow surroundings;
    private final BankSteering banks;
    private final MatrixBuilder builder;
    private final InflowBuilder inflowBuilder;
    private final MatrixCache cache;
    private final double[] squaredDivergence;
    private @Nullable DivergenceRemover remover;
    private int days;

    /**
     * Prepares the tracking.
     *
     * @param openBoundary grid cells outside an open boundary, through which particles leave as at the domain's edge
     * @param seaDepths in m, by sea cell; used only for steering
     * @param surroundings for a nested run, the currents of its parent's domain; null removes divergence over this one alone
     */
    public TransportSeries(
            Sea sea,
            BitSet openBoundary,
            float[] seaDepths,
            List<Layer> layers,
            Tracking settings,
            @Nullable SurroundingFlow surroundings,
            ForkJoinPool pool,
            Consumer<String> notices) {
        this.surroundings = surroundings;
        this.layers = layers;
        this.settings = settings;
        faces = new CellFaces(sea, openBoundary, surroundings);
        banks = new BankSteering(sea, seaDepths, settings.steering());
        builder = new MatrixBuilder(faces, banks, settings, pool);
        inflowBuilder = new InflowBuilder(faces, banks, settings, pool);
        cache = new MatrixCache(settings.cache(), notices);
        squaredDivergence = new double[layers.size()];
    }

    /** The matrices of a domain with closed edges. */
    public List<Transport> matrices(int firstDay, int length, int dayOfYear, MeterRegistry meters) {
        return interval(firstDay, length, dayOfYear, false, meters).matrices();
    }

    /** The random walk is seeded by the day of the year, so a repeated year repeats exactly. */
    public Interval interval(int firstDay, int length, int dayOfYear, boolean openEdges, MeterRegistry meters) {
        List<Transport> matrices = new ArrayList<>();
        List<EdgeInflow> inflows = new ArrayList<>();
        for (int index = 0; index < layers.size(); index++) {
            Layer layer = layers.get(index);
            long key = MatrixBuilder.mix(settings.seed(), 1000L * index + dayOfYear);
            Hasher inputs = hashSettings(layer, key);
            List<double[]> flows = new ArrayList<>();
            for (int day = firstDay; day < firstDay + length; day++) {
                float[] u = layer.u().apply(day);
                float[] v = layer.v().apply(day);
                inputs.putBytes(Packed.of(u, v));
                double[] flow = faces.flow(u, v);
                squaredDivergence[index] += faces.meanSquareDivergence(flow);
                flows.add(flow);
            }
            if (surroundings != null) {
                surroundings.hash(inputs, index, firstDay, length);
            }
            String hash = inputs.hash().toString();
            int layerIndex = index;
            Supplier<List<double[]>> corrected = Suppliers.memoize(() -> corrected(flows, layerIndex, firstDay));
            Optional<Transport> cached = cache.load(hash, Transport.class);
            meters.counter("copeflow.transport.matrices", "source", cached.isPresent() ? "cache" : "tracking")
                    .increment();
            matrices.add(cached.orElseGet(() -> tracked(
                    hash, meters, () -> builder.build(layer.name(), corrected.get(), layer.diffusivity(), key))));
            if (openEdges) {
                String name = hash + "-inflow";
                inflows.add(cache.load(name, EdgeInflow.class)
                        .orElseGet(() -> tracked(
                                name,
                                meters,
                                () -> inflowBuilder.build(layer.name(), corrected.get(), layer.diffusivity(), key))));
            }
        }
        days += length;
        return new Interval(matrices, inflows);
    }

    private <T extends SpecificRecord> T tracked(String name, MeterRegistry meters, Supplier<T> tracking) {
        T result = requireNonNull(Phase.TRACK.timer(meters).record(tracking));
        cache.store(name, result);
        return result;
    }

    /** The sea cells through which water can enter, in ascending order. */
    public int[] edgeCells() {
        return faces.edgeCells();
    }

    /** Checks that a parent run covers the edges from {@code firstDay} to {@code end}, exclusive. */
    public ParentBoundary boundary(ParentRun parent, RunCalendar calendar, int firstDay, int end) {
        return new ParentBoundary(parent, faces, calendar, firstDay, end);
    }

    private List<double[]> corrected(List<double[]> flows, int layer, int firstDay) {
        if (!settings.removeDivergence()) {
            return flows;
        }
        if (remover == null) {
            remover = new DivergenceRemover(faces, banks.openness(faces));
        }
        for (int day = 0; surroundings != null && day < flows.size(); day++) {
            surroundings.impose(flows.get(day), faces, layer, firstDay + day);
        }
        return flows.stream().map(remover::withoutDivergence).toList();
    }

    /** Starts a cache key with all of a matrix's inputs except the currents. */
    private Hasher hashSettings(Layer layer, long key) {
        Grid grid = faces.sea.grid();
        List<Object> inputs = List.of(
                METHOD_VERSION,
                grid.south(),
                grid.west(),
                grid.latStep(),
                grid.lonStep(),
                grid.rows(),
                grid.columns(),
                layer.name(),
                layer.diffusivity(),
                key,
                settings.particles(),
                settings.spreadRelease(),
                settings.removeDivergence());
        Hasher hasher = Hashing.sha256()
                .newHasher()
                .putString(inputs.toString(), StandardCharsets.UTF_8)
                .putBytes(Packed.of(faces.sea.gridCells()))
                .putBytes(faces.openBoundary.toByteArray());
        if (settings.gaussian()) {
            hasher.putString("gaussian", StandardCharsets.UTF_8);
        }
        return banks.enabled ? hasher.putBytes(banks.bytes()) : hasher;
    }

    /** Describes the divergence of the currents before any correction. */
    public String divergence() {
        if (days == 0) {
            return "unknown, as no transport interval was completed";
        }
        return IntStream.range(0, layers.size())
                        .mapToObj(i -> String.format(
                                Locale.ROOT, "%s %.3g", layers.get(i).name(), Math.sqrt(squaredDivergence[i] / days)))
                        .collect(Collectors.joining(", "))
                + " d-1 (root mean square), " + (settings.removeDivergence() ? "removed" : "kept")
                + (settings.steering() == null ? "" : "; steered round banks");
    }
}
