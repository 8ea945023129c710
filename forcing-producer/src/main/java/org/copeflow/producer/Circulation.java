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
import org.copeflow.producer.transport.TransportSeries;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.EdgeInflow;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.schemas.wire.FrameSupplement;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;
import org.copeflow.streaming.StreamHeaders;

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

    Circulation(
            ProducerSettings settings,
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
        var tracking = settings.tracking();
        List<TransportSeries.Layer> layers = List.of(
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
        series = new TransportSeries(sea, habitat.openBoundary, habitat.seaDepths(), layers, tracking, pool, notices);
        parents = settings.exchange().parents().stream()
                .map(parent -> series.boundary(parent, calendar, StreamHeaders.streamedDays(schedule)))
                .toList();
        flushing = new EdgeFlushing(sea);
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
                + (exchange.openEdges() ? "; animals flow in " + source : "");
    }

    List<Attribute> findings() {
        return Stream.concat(
                        Stream.of(new Attribute("current_divergence", series.divergence())),
                        flushing.warning().map(warning -> new Attribute(WARNING, warning)).stream())
                .toList();
    }
}
