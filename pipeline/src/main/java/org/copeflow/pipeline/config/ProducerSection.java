package org.copeflow.pipeline.config;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.pipeline.config.toml.TomlDocument;
import org.copeflow.pipeline.domain.ParentResults;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.producer.settings.Adjustment;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.FieldSettings;
import org.copeflow.producer.settings.Overlay;
import org.copeflow.producer.settings.ParentRun;
import org.copeflow.producer.settings.ProducerSettings;
import org.copeflow.producer.settings.ProducerSettings.Food;
import org.copeflow.producer.settings.ProducerSettings.Space;
import org.copeflow.producer.settings.ProducerSettings.StationTableSettings;
import org.copeflow.producer.settings.ProducerSettings.Steering;
import org.copeflow.producer.settings.ProducerSettings.Time;
import org.copeflow.producer.settings.ProducerSettings.Tracking;
import org.copeflow.spacetime.Box;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.Grid;
import org.jspecify.annotations.Nullable;

/** Reads [time], [domain], [forcing] and [transport]. */
final class ProducerSection {
    /** Some 70 times the published grid, and as much as one frame of forcing can carry. */
    private static final long MAX_CELLS = 5_000_000;

    private final TomlDocument document;
    private final List<Member> members;
    private final Map<String, String> environment;

    ProducerSection(TomlDocument document, Map<String, String> environment, List<Member> members) {
        this.members = members;
        this.document = document;
        this.environment = environment;
    }

    /** Checks every value now, but leaves paths until they are needed: only the producer's machine has the files. */
    Supplier<ProducerSettings> read() {
        StationForcingSection forcing = new StationForcingSection(document);
        Time time = time();
        Space space = new Space(
                grid(),
                document.get(Settings.MIN_DEPTH),
                document.get(Settings.CONNECTED_ONLY),
                document.get(Settings.SURFACE_DEPTH),
                document.get(Settings.MAX_OVERWINTERING),
                document.get(Settings.BOTTOM_CLEARANCE));
        if (document.has(Settings.SHARED_MESH) && !document.has(Settings.SHARED_FILES)) {
            throw document.problem(
                    Settings.SHARED_MESH, "forcing.mesh applies to forcing.files; put it in the field's own table.");
        }
        Map<FieldRole, Supplier<FieldSettings>> fields = new EnumMap<>(FieldRole.class);
        Map<FieldRole, Adjustment> adjustments = new EnumMap<>(FieldRole.class);
        Map<FieldRole, List<Supplier<Overlay>>> overlays = new EnumMap<>(FieldRole.class);
        FieldRole.forcing().forEach(role -> {
            FieldSection field = new FieldSection(document, role);
            field.source().ifPresent(source -> fields.put(role, source));
            field.adjustment().ifPresent(change -> adjustments.put(role, change));
            overlays.put(role, field.overlays());
        });
        overlays.values().removeIf(List::isEmpty);
        Supplier<Optional<StationTableSettings>> table = forcing.table(space.grid());
        Food food = new Food(document.get(Settings.CARBON_RATIO), document.find(Settings.FOOD_FLOOR));
        ProducerSettings.PaperYear paper = forcing.paper(space.grid());
        double sunPar = document.get(Settings.SUN_PAR);
        Tracking tracking = new Tracking(
                document.get(Settings.INTERVAL),
                document.get(Settings.PARTICLES),
                document.get(Settings.RELEASE).equals("spread"),
                document.get(Settings.SURFACE_DIFFUSIVITY),
                document.get(Settings.DEEP_DIFFUSIVITY),
                document.get(Settings.REMOVE_DIVERGENCE),
                document.get(Settings.SEED),
                cache(),
                steering(),
                document.getUnrecorded(Settings.METHOD).equals("gaussian"));
        boolean transport = document.getUnrecorded(Settings.TRANSPORT);
        boolean openEdges = hasOpenEdges();
        return () -> {
            Map<FieldRole, FieldSettings> resolvedFields = new EnumMap<>(FieldRole.class);
            fields.forEach((role, field) -> resolvedFields.put(role, field.get()));
            Map<FieldRole, List<Overlay>> resolvedOverlays = new EnumMap<>(FieldRole.class);
            overlays.forEach((role, own) ->
                    resolvedOverlays.put(role, own.stream().map(Supplier::get).toList()));
            return new ProducerSettings(
                    time,
                    space,
                    resolvedFields,
                    adjustments,
                    resolvedOverlays,
                    table.get().orElse(null),
                    paper,
                    food,
                    sunPar,
                    tracking,
                    new ProducerSettings.Exchange(transport, openEdges, parents()));
        };
    }

    boolean hasOpenEdges() {
        boolean nested = document.find(Settings.PARENT) != null;
        if (nested && document.has(Settings.INFLOW)) {
            throw document.problem(Settings.INFLOW, "animals flow in from domain.parent; remove domain.inflow.");
        }
        return (nested || document.getUnrecorded(Settings.INFLOW).equals("edge"))
                && document.getUnrecorded(Settings.TRANSPORT);
    }

    private List<ParentRun> parents() {
        if (!document.has(Settings.PARENT) || !hasOpenEdges()) {
            return List.of();
        }
        Path parent = document.path(Settings.PARENT);
        try {
            return ParentResults.of(parent, members);
        } catch (InputException e) {
            throw e.at(document.entry(Settings.PARENT).place());
        }
    }

    private Time time() {
        CalendarDate start = document.get(Settings.START);
        CalendarDate end = document.find(Settings.END);
        if (end != null && (document.has(Settings.YEARS) || end.compareTo(start) <= 0)) {
            throw document.problem(Settings.END, "time.end must come after time.start, and without time.years.");
        }

        int years = end == null ? document.get(Settings.YEARS) : 0;
        int spinUp = document.get(Settings.SPIN_UP);
        return new Time(
                start,
                years,
                end,
                spinUp,
                document.getUnrecorded(Settings.SPIN_UP_ANOMALIES),
                document.calendar(Settings.CALENDAR));
    }

    private Grid grid() {
        List<Double> station = document.find(Settings.STATION);
        if (station != null) {
            if (Stream.of(Settings.LAT, Settings.LON, Settings.RESOLUTION).anyMatch(document::has)) {
                throw document.problem(Settings.STATION, "give either domain.station, or lat, lon and resolution.");
            }
            if (Math.abs(station.get(0)) > 90 || Math.abs(station.get(1)) > 360) {
                throw document.problem(Settings.STATION, "domain.station must be [latitude, longitude] in degrees.");
            }
            return Grid.station(station.get(0), station.get(1));
        }
        if (!document.has(Settings.LAT)) {
            throw document.problem(Settings.LAT, "[domain] needs either station, or lat, lon and resolution.");
        }
        List<Double> lat = document.get(Settings.LAT);
        List<Double> lon = document.get(Settings.LON);
        List<Double> step = document.get(Settings.RESOLUTION);
        if (lat.get(0) < -90 || lat.get(1) > 90 || lat.get(0) >= lat.get(1)) {
            throw document.problem(Settings.LAT, "domain.lat must be [south, north], from -90 to 90.");
        }
        if (Math.abs(lon.get(0)) > 360 || lon.get(0) >= lon.get(1) || lon.get(1) - lon.get(0) > 360) {
            throw document.problem(
                    Settings.LON, "domain.lon must be [west, east], up to 360 degrees apart; [170, 210] crosses 180.");
        }
        long rows = cells(lat, step.get(0));
        long columns = cells(lon, step.get(1));
        if ((double) rows * (double) columns > MAX_CELLS) {
            throw document.problem(
                    Settings.RESOLUTION,
                    "the grid would have " + rows + " by " + columns + " cells, and the limit is " + MAX_CELLS
                            + "; coarsen it.");
        }
        return new Grid(
                lat.get(0),
                lon.get(0),
                (lat.get(1) - lat.get(0)) / rows,
                (lon.get(1) - lon.get(0)) / columns,
                (int) rows,
                (int) columns);
    }

    /** The step may be a rounded fraction, such as 0.0833 for a twelfth. */
    private long cells(List<Double> edges, double step) {
        double cells = (edges.get(1) - edges.get(0)) / step;
        long whole = Math.round(cells);
        if (step <= 0 || whole < 1 || Math.abs(cells - whole) > 5e-4 * whole) {
            throw document.problem(
                    Settings.RESOLUTION,
                    "a resolution of " + step + " does not divide " + edges + " into whole cells; change one of them.");
        }
        return whole;
    }

    private @Nullable Steering steering() {
        Double depth = document.find(Settings.STEERING_DEPTH);
        List<Double> box = document.find(Settings.STEERING_BOX);
        if (depth == null && box != null) {
            throw document.problem(
                    Settings.STEERING_BOX, "there is no steering to confine; set transport.steering_depth too.");
        }
        if (depth == null || depth == 0) {
            return null;
        }
        if (!document.get(Settings.REMOVE_DIVERGENCE)) {
            throw document.problem(
                    Settings.STEERING_DEPTH,
                    "currents are steered as their divergence is removed; set transport.remove_divergence = true, or transport.steering_depth = 0.");
        }
        return new Steering(depth, box == null ? null : Box.of(box));
    }

    private ProducerSettings.@Nullable Cache cache() {
        long bytes = (long) (1e9 * document.get(Settings.CACHE_SIZE));
        Path directory = cacheDirectory();
        return directory == null ? null : new ProducerSettings.Cache(directory, bytes);
    }

    private @Nullable Path cacheDirectory() {
        String given = document.find(Settings.CACHE);
        if (given != null) {
            return given.isEmpty() ? null : document.path(Settings.CACHE);
        }
        String xdg = environment.getOrDefault("XDG_CACHE_HOME", "");
        Path home = Path.of(environment.getOrDefault("HOME", System.getProperty("user.home")));
        return (xdg.isEmpty() ? home.resolve(".cache") : Path.of(xdg)).resolve("copeflow/transport");
    }
}
