package org.copeflow.producer;

import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.ProducerSettings;
import org.copeflow.producer.transport.EdgeFlushing;
import org.copeflow.producer.transport.ParentBoundary;
import org.copeflow.producer.transport.SurroundingFlow;
import org.copeflow.producer.transport.TransportSeries;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.EdgeInflow;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.schemas.wire.FrameSupplement;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;
import org.copeflow.streaming.StreamHeaders;
import org.jspecify.annotations.Nullable;

/** A run's transport, with what happens at the domain's edges: the inflow if they are open, or else how fast they drain it. */
final class Circulation {
    static final List<FieldRole> CURRENTS = List.of(FieldRole.U, FieldRole.V, FieldRole.DEEP_U, FieldRole.DEEP_V);
    static final String WARNING = "edge_warning";

    private final ProducerSettings settings;
    private final RunCalendar calendar;
    private final TransportSeries series;
    private final List<ParentBoundary> parents;
    private final EdgeFlushing flushing;
    private final Consumer<String> notices;

    /** For a nested run, a clause on the domain over which divergence is removed. */
    private String divergenceNote = "";

    Circulation(
            ProducerSettings settings,
            ConfiguredSources sources,
            Habitat habitat,
            ForcingResolver resolver,
            Schedule schedule,
            ForkJoinPool pool,
            Consumer<String> notices) {
        this.settings = settings;
        this.notices = notices;
        calendar = StreamHeaders.calendar(schedule);
        Sea sea = habitat.sea;
        if (sea.grid().columns() * sea.grid().lonStep() > 359.999) {
            throw new InputException(
                    "transport does not wrap around the globe; give domain.lon less than 360 degrees.");
        }
        List<TransportSeries.Layer> layers = layers(resolver);
        series = new TransportSeries(
                sea,
                habitat.openBoundary,
                habitat.seaDepths(),
                layers,
                settings.tracking(),
                surroundings(sources, schedule),
                pool,
                notices);
        parents = settings.exchange().parents().stream()
                .map(parent -> series.boundary(parent, calendar, StreamHeaders.streamedDays(schedule)))
                .toList();
        flushing = new EdgeFlushing(sea);
    }

    private List<TransportSeries.Layer> layers(ForcingResolver resolver) {
        var tracking = settings.tracking();
        return List.of(
                new TransportSeries.Layer(
                        "surface",
                        resolver.field(FieldRole.U)::day,
                        resolver.field(FieldRole.V)::day,
                        tracking.surfaceDiffusivity()),
                new TransportSeries.Layer(
                        "deep",
                        resolver.field(FieldRole.DEEP_U)::day,
                        resolver.field(FieldRole.DEEP_V)::day,
                        tracking.deepDiffusivity()));
    }

    /** This run's currents on its parent's grid; null if it has no parent, or they do not reach that far. */
    private @Nullable SurroundingFlow surroundings(ConfiguredSources sources, Schedule schedule) {
        if (settings.exchange().parents().isEmpty() || !settings.tracking().removeDivergence()) {
            return null;
        }
        Grid grid = settings.exchange().parents().get(0).sea().grid();
        if (grid.isStation()) {
            return null;
        }
        try {
            Habitat wide = new Habitat(settings.space().on(grid), sources);
            var layers = layers(new ForcingResolver(settings, sources, wide, schedule));
            divergenceNote = "; divergence is removed over the parent's domain";
            return new SurroundingFlow(wide.sea, wide.openBoundary, wide.seaDepths(), layers, settings.tracking());
        } catch (InputException tooSmall) {
            divergenceNote =
                    "; the forcing does not cover the parent's domain, so divergence is removed over this one alone";
            return null;
        }
    }

    TransportSeries.Interval interval(int firstDay, int days, MeterRegistry meters) {
        boolean open = settings.exchange().openEdges();
        TransportSeries.Interval interval = series.interval(firstDay, days, calendar.dayOfYear(firstDay), open, meters);
        if (!open && flushing.add(interval.matrices().get(0), days)) {
            flushing.warning().ifPresent(warning -> notices.accept("Warning: " + warning));
        }
        return interval;
    }

    /** What the members need to take in animals with a frame's transport. */
    FrameSupplement supplement(ForcingFrame frame, List<EdgeInflow> inflows) {
        int lastDay = frame.getFirstDay() + frame.getDays() - 1;
        return new FrameSupplement(
                "",
                List.of(),
                List.of(),
                inflows,
                Packed.of(series.edgeCells()),
                parents.stream().map(parent -> parent.after(lastDay)).toList());
    }

    String description() {
        var exchange = settings.exchange();
        String source = exchange.parents().isEmpty()
                ? "at the edge's own density"
                : exchange.parents().stream()
                        .map(parent -> parent.file().toString())
                        .distinct()
                        .collect(Collectors.joining(" and ", "from ", ""));
        return settings.tracking().particles() + " particles a cell, every "
                + settings.tracking().intervalDays() + " days"
                + (exchange.openEdges() ? "; animals flow in " + source + divergenceNote : "");
    }

    List<Attribute> findings() {
        return Stream.concat(
                        Stream.of(new Attribute("current_divergence", series.divergence())),
                        flushing.warning().map(warning -> new Attribute(WARNING, warning)).stream())
                .toList();
    }
}
