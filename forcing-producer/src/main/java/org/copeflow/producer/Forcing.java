package org.copeflow.producer;

import io.micrometer.core.instrument.MeterRegistry;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.ProducerSettings;
import org.copeflow.producer.settings.Watch;
import org.copeflow.producer.transport.TransportSeries;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.FieldLayout;
import org.copeflow.schemas.wire.ForcingEnd;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.schemas.wire.Transport;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;
import org.copeflow.streaming.StreamHeaders;
import org.copeflow.streaming.metrics.Phase;
import org.jspecify.annotations.Nullable;

/** A run's forcing, validated and ready to stream. The constructor reports every error that can be found in advance. */
public final class Forcing {
    private static final List<FieldRole> CURRENTS =
            List.of(FieldRole.U, FieldRole.V, FieldRole.DEEP_U, FieldRole.DEEP_V);
    private final ProducerSettings settings;
    private final List<FieldLayout> layouts = new ArrayList<>();
    private final ConfiguredSources sources;
    private final Schedule schedule;
    private final RunCalendar calendar;
    private final Habitat habitat;
    private final ForcingResolver resolver;
    private final List<ForcingResolver.Sampler> samplers = new ArrayList<>();

    private final @Nullable TransportSeries transportSeries;

    /**
     * Opens the fields that a model needs.
     *
     * @param optional the needs that are supplied only if the configuration has a source for them
     * @param watch to follow files that are still being written; the constructor then waits for the first day
     */
    public Forcing(
            ProducerSettings settings,
            List<FieldLayout> needs,
            Set<String> optional,
            ForkJoinPool pool,
            Consumer<String> notices,
            @Nullable Watch watch) {
        this.settings = settings;
        if (!settings.space().grid().isStation() && needs.stream().anyMatch(need -> need.getSamplesPerDay() > 1)) {
            throw new InputException("this model runs at one station; set domain.station.");
        }
        sources = new ConfiguredSources(
                settings, ForcingResolver.candidateRoles(needs, settings.space().grid()), watch);
        schedule = schedule(settings.time(), sources.calendar());
        calendar = StreamHeaders.calendar(schedule);
        sources.await(calendar, 0, 1, days());
        habitat = new Habitat(settings.space(), sources);
        resolver = new ForcingResolver(settings, sources, habitat, schedule);
        needs.stream()
                .filter(need -> !optional.contains(need.getName()) || resolver.isGiven(need.getName()))
                .forEach(layouts::add);
        layouts.forEach(layout -> samplers.add(resolver.resolve(layout, needs)));
        boolean hasCurrents = !sea().grid().isStation() && CURRENTS.stream().anyMatch(sources::has);
        if (hasCurrents && sea().grid().columns() * sea().grid().lonStep() > 359.999) {
            throw new InputException(
                    "transport does not wrap around the globe; give domain.lon less than 360 degrees.");
        }
        transportSeries = hasCurrents ? transportSeries(pool, notices) : null;
    }

    private TransportSeries transportSeries(ForkJoinPool pool, Consumer<String> notices) {
        var tracking = settings.tracking();
        List<TransportSeries.Layer> layers = List.of(
                layer("surface", FieldRole.U, FieldRole.V, tracking.surfaceDiffusivity()),
                layer("deep", FieldRole.DEEP_U, FieldRole.DEEP_V, tracking.deepDiffusivity()));
        return new TransportSeries(sea(), habitat.openBoundary, habitat.seaDepths(), layers, tracking, pool, notices);
    }

    private TransportSeries.Layer layer(String name, FieldRole u, FieldRole v, double diffusivity) {
        return new TransportSeries.Layer(name, resolver.field(u)::day, resolver.field(v)::day, diffusivity);
    }

    private static Schedule schedule(ProducerSettings.Time time, Optional<CfCalendar> forcingCalendar) {
        CfCalendar calendar = Objects.requireNonNullElse(time.calendar(), forcingCalendar.orElse(CfCalendar.NOLEAP));
        RunCalendar run = new RunCalendar(calendar, time.start());
        CalendarDate end = time.end();
        try {
            int days = end == null ? run.anniversary(time.years()) : run.day(end);
            boolean repeating = forcingCalendar.isEmpty() && calendar.hasFixedYearLength();
            return new Schedule(
                    calendar.cfName(),
                    time.start().toString(),
                    days,
                    time.spinUpYears(),
                    forcingCalendar.isEmpty(),
                    repeating);
        } catch (InputException e) {
            throw new InputException("[time]: " + e.getMessage() + " Change the date, or time.calendar.", e);
        }
    }

    public Sea sea() {
        return habitat.sea;
    }

    public boolean hasTransport() {
        return transportSeries != null;
    }

    /** The stream's first message. The given {@code provenance} attributes precede the producer's own. */
    public ForcingHeader header(String fingerprint, List<Attribute> provenance) {
        List<Attribute> all = new ArrayList<>(provenance);
        all.addAll(resolver.provenance(false));
        if (!sea().grid().isStation()) {
            String cutOff = "; " + habitat.cutOffCells + " more are cut off from them and count as land";
            String open = habitat.openBoundary.isEmpty() ? "" : "; open where the ocean model's grid ends";
            all.add(new Attribute("sea_cells", sea().size() + (habitat.cutOffCells == 0 ? "" : cutOff) + open));
            var tracking = settings.tracking();
            String tracked = tracking.particles() + " particles a cell, every " + tracking.intervalDays() + " days";
            String closed = "none: no currents are given, so every cell is closed";
            all.add(new Attribute("transport", hasTransport() ? tracked : closed));
        }
        return new ForcingHeader(fingerprint, StreamHeaders.domain(sea()), schedule, layouts, all);
    }

    int days() {
        return StreamHeaders.streamedDays(schedule);
    }

    /** The frame that starts on a day. It ends with its transport interval, or at the run's anniversary or end. */
    ForcingFrame frame(int first, MeterRegistry meters) {
        int intervalEnd = calendar.nextInterval(first, settings.tracking().intervalDays());
        int end = Math.min(days(), Math.min(intervalEnd, calendar.nextAnniversary(first)));
        sources.await(calendar, first, end, days());
        resolver.requireCoverage(first, end);
        long started = System.nanoTime();
        List<ByteBuffer> values = new ArrayList<>();
        for (int i = 0; i < layouts.size(); i++) {
            ForcingResolver.Sampler field = samplers.get(i);
            int perDay = layouts.get(i).getSamplesPerDay();
            values.add(Packed.of(IntStream.range(0, (end - first) * perDay)
                    .mapToObj(k -> field.at(first + k / perDay, k % perDay))
                    .toArray(float[][]::new)));
        }
        Phase.READ.timer(meters).record(System.nanoTime() - started, TimeUnit.NANOSECONDS);
        List<Transport> transport = transportSeries == null
                ? List.of()
                : transportSeries.matrices(first, end - first, calendar.dayOfYear(first), meters);
        return new ForcingFrame(first, end - first, values, transport);
    }

    void registerMeters(MeterRegistry meters) {
        resolver.registerMeters(meters);
    }

    ForcingEnd end() {
        List<String> fillNotes = resolver.fillNotes();
        // Listing only the files that were read gives watch mode the same provenance as a batch run.
        sources.opener.describeUsed();
        List<Attribute> attributes = new ArrayList<>(resolver.provenance(true));
        attributes.removeIf(attribute -> !attribute.getName().startsWith("input_"));
        attributes.add(
                0, new Attribute("forcing_filled", fillNotes.isEmpty() ? "nothing" : String.join("; ", fillNotes)));
        if (transportSeries != null) {
            attributes.add(new Attribute("current_divergence", transportSeries.divergence()));
        }
        return new ForcingEnd(attributes);
    }
}
