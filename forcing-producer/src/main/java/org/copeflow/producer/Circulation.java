package org.copeflow.producer;

import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.copeflow.errors.InputException;
import org.copeflow.producer.series.OverlaidField;
import org.copeflow.producer.series.Timeline;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.ProducerSettings;
import org.copeflow.producer.settings.StreamedPart;
import org.copeflow.producer.transport.EdgeFlushing;
import org.copeflow.producer.transport.IntervalCurrents;
import org.copeflow.producer.transport.ParentBoundary;
import org.copeflow.producer.transport.SurroundingFlow;
import org.copeflow.producer.transport.TransportSeries;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.EdgeInflow;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.schemas.wire.FrameSupplement;
import org.copeflow.schemas.wire.OpenInterval;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.spacetime.CalendarDate;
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
    private final IntervalCurrents currents = new IntervalCurrents();

    /** For a nested run, a clause on the domain over which divergence is removed. */
    private String divergenceNote = "";

    Circulation(
            ProducerSettings settings,
            ConfiguredSources sources,
            Habitat habitat,
            ForcingResolver resolver,
            Schedule schedule,
            int firstDay,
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
        List<TransportSeries.Layer> layers = layers("", resolver, sea);
        series = new TransportSeries(
                sea,
                habitat.openBoundary,
                habitat.seaDepths(),
                layers,
                settings.tracking(),
                surroundings(sources, schedule, firstDay),
                pool,
                notices);
        parents = settings.exchange().parents().stream()
                .map(parent -> series.boundary(parent, calendar, firstDay, StreamHeaders.streamedDays(schedule)))
                .toList();
        flushing = new EdgeFlushing(sea);
    }

    private List<TransportSeries.Layer> layers(String domain, ForcingResolver resolver, Sea sea) {
        // Every field is opened before any is added, since one that is missing leaves the surroundings out.
        List<OverlaidField> fields = CURRENTS.stream().map(resolver::field).toList();
        List<IntFunction<float[]>> held = IntStream.range(0, fields.size())
                .mapToObj(i -> currents.component(domain + CURRENTS.get(i).key(), sea.size(), fields.get(i)::day))
                .toList();
        var tracking = settings.tracking();
        return List.of(
                new TransportSeries.Layer("surface", held.get(0), held.get(1), tracking.surfaceDiffusivity()),
                new TransportSeries.Layer("deep", held.get(2), held.get(3), tracking.deepDiffusivity()));
    }

    /** This run's currents on its parent's grid; null if it has no parent, or they do not reach that far. */
    private @Nullable SurroundingFlow surroundings(ConfiguredSources sources, Schedule schedule, int firstDay) {
        if (settings.exchange().parents().isEmpty() || !settings.tracking().removeDivergence()) {
            return null;
        }
        Grid grid = settings.exchange().parents().get(0).sea().grid();
        if (grid.isStation()) {
            return null;
        }
        try {
            Habitat wide = new Habitat(settings.space().on(grid), sources);
            ForcingResolver resolver = new ForcingResolver(settings, sources, wide, schedule, firstDay);
            if (firstDay == StreamedPart.NONE.firstDay()) {
                // No day has been read, and only reading one shows whether the currents reach that far.
                CURRENTS.forEach(role -> resolver.field(role).base.readAnyRecord());
            }
            var layers = layers("surrounding ", resolver, wide.sea);
            divergenceNote = "; divergence is removed over the parent's domain";
            return new SurroundingFlow(wide.sea, wide.openBoundary, wide.seaDepths(), layers, settings.tracking());
        } catch (InputException tooSmall) {
            divergenceNote =
                    "; the forcing does not cover the parent's domain, so divergence is removed over this one alone";
            return null;
        }
    }

    /** Goes on from an interval that an earlier run left open before a day, and returns how many days that has. */
    int carry(OpenInterval open, int day) {
        currents.carry(open, day);
        return currents.days();
    }

    /** Adds a day to the open interval, and returns a checksum of all that its transport depends on. */
    int add(int day) {
        CRC32 checksum = new CRC32();
        currents.add(day, checksum);
        parents.forEach(parent -> checksum.update(parent.after(day).getValues()));
        return (int) checksum.getValue();
    }

    OpenInterval open(String changes, CalendarDate origin) {
        return new OpenInterval(changes, origin.toString(), currents.days(), currents.packed());
    }

    /** Ends the open interval before a day, and returns its transport. */
    TransportSeries.Interval close(int end, MeterRegistry meters) {
        boolean open = settings.exchange().openEdges();
        int days = currents.days();
        TransportSeries.Interval interval =
                series.interval(end - days, days, calendar.dayOfYear(end - days), open, meters);
        if (!open && flushing.add(interval.matrices().get(0), days)) {
            flushing.warning().ifPresent(warning -> notices.accept("Warning: " + warning));
        }
        discard();
        return interval;
    }

    /** Ends the open interval without tracking it. */
    void discard() {
        currents.clear();
    }

    Stream<Timeline> timelines() {
        return parents.stream().map(ParentBoundary::timeline);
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
        List<Attribute> findings = new ArrayList<>(List.of(new Attribute("current_divergence", series.divergence())));
        flushing.warning().ifPresent(warning -> findings.add(new Attribute(WARNING, warning)));
        if (currents.days() > 0) {
            findings.add(new Attribute(
                    "open_transport",
                    "the currents of the last " + (currents.days() == 1 ? "day" : currents.days() + " days")
                            + " have yet to move the animals, as transport.interval_days is "
                            + settings.tracking().intervalDays() + "; a run that goes on from this one applies them"));
        }
        return findings;
    }
}
