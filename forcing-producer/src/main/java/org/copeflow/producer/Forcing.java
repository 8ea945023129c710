package org.copeflow.producer;

import com.google.common.collect.Sets;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.errors.InputException;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.ProducerSettings;
import org.copeflow.producer.settings.Watch;
import org.copeflow.producer.transport.TransportSeries;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.EdgeInflow;
import org.copeflow.schemas.wire.FieldLayout;
import org.copeflow.schemas.wire.ForcingEnd;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;
import org.copeflow.streaming.StreamHeaders;
import org.copeflow.streaming.metrics.Phase;
import org.jspecify.annotations.Nullable;

/** A run's forcing, validated and ready to stream. The constructor reports every error that can be found in advance. */
public final class Forcing {
    /** A frame, and the water that enters the domain with its transport. */
    record Interval(ForcingFrame frame, List<EdgeInflow> inflows) {}

    private final ProducerSettings settings;
    private final List<FieldLayout> layouts = new ArrayList<>();
    private final ConfiguredSources sources;
    private final Schedule schedule;
    private final RunCalendar calendar;
    private final Habitat habitat;
    private final ForcingResolver resolver;
    private final List<ForcingResolver.Sampler> samplers = new ArrayList<>();

    private final @Nullable Circulation circulation;
    private final List<ForcingVariant> variants = new ArrayList<>();

    /** The run's own first year and each variant's, without anomalies; empty if the spin-up has them. */
    private final List<ForcingVariant> spinUps = new ArrayList<>();

    /** Opens the same needs under other settings, with or without transport. */
    private final BiFunction<ProducerSettings, Boolean, Forcing> reopen;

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
        this(
                settings,
                needs,
                optional,
                pool,
                notices,
                watch,
                settings.exchange().transport());
        if (circulation == null
                && settings.exchange().transport()
                && settings.exchange().openEdges()) {
            throw new InputException(
                    "animals cannot flow in without currents; give [forcing.u] and [forcing.v], or set domain.inflow = \"none\".");
        }
        addSpinUp("", Set.of(), settings);
    }

    private Forcing(
            ProducerSettings settings,
            List<FieldLayout> needs,
            Set<String> optional,
            ForkJoinPool pool,
            Consumer<String> notices,
            @Nullable Watch watch,
            boolean transport) {
        this.settings = settings;
        reopen = (changed, moving) -> new Forcing(changed, needs, optional, pool, notice -> {}, watch, moving);
        if (!settings.space().grid().isStation() && needs.stream().anyMatch(need -> need.getSamplesPerDay() > 1)) {
            throw new InputException("this model runs at one station; set domain.station.");
        }
        sources = new ConfiguredSources(
                settings, ForcingResolver.candidateRoles(needs, settings.space().grid()), watch);
        schedule = schedule(
                settings.time(),
                sources.calendar()
                        .or(() -> settings.exchange().parents().stream()
                                .filter(parent -> !parent.repeats())
                                .map(parent -> parent.calendar().calendar())
                                .findFirst()));
        calendar = StreamHeaders.calendar(schedule);
        sources.await(calendar, 0, 1, days());
        habitat = new Habitat(settings.space(), sources);
        resolver = new ForcingResolver(settings, sources, habitat, schedule);
        needs.stream()
                .filter(need -> !optional.contains(need.getName()) || resolver.isGiven(need.getName()))
                .forEach(layouts::add);
        layouts.forEach(layout -> samplers.add(resolver.resolve(layout, needs)));
        boolean hasCurrents =
                !sea().grid().isStation() && Circulation.CURRENTS.stream().anyMatch(sources::has);
        circulation = transport && hasCurrents
                ? new Circulation(settings, sources, habitat, resolver, schedule, pool, notices)
                : null;
    }

    /** Adds the forcing of the members whose offsets and factors are those of {@code changed}. */
    public void addVariant(String changes, ProducerSettings changed) {
        Set<FieldRole> roles = FieldRole.forcing()
                .filter(role -> !Objects.equals(
                        settings.adjustments().get(role), changed.adjustments().get(role)))
                .collect(Collectors.toSet());
        variants.add(variant(changes, roles, changed));
        addSpinUp(changes, roles, changed);
    }

    private void addSpinUp(String changes, Set<FieldRole> adjusted, ProducerSettings of) {
        if (!of.plainInSpinUp().isEmpty()) {
            spinUps.add(variant(
                    StreamHeaders.inSpinUp(changes),
                    Sets.union(adjusted, of.plainInSpinUp()),
                    of.withoutAnomalies(calendar.calendar())));
        }
    }

    private ForcingVariant variant(String changes, Set<FieldRole> roles, ProducerSettings changed) {
        boolean ownTransport = hasTransport() && roles.stream().anyMatch(FieldRole::isCurrent);
        return new ForcingVariant(changes, roles, reopen.apply(changed, ownTransport));
    }

    /** How many versions of the first year's fields are streamed. */
    public int versions() {
        return 1 + variants.size() + spinUps.size();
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
        return circulation != null;
    }

    /** Whether this is a grid whose animals were meant to drift, but have no currents. */
    public boolean lacksCurrents() {
        return circulation == null
                && settings.exchange().transport()
                && !sea().grid().isStation();
    }

    /** The stream's first message. The given {@code provenance} attributes precede the producer's own. */
    public ForcingHeader header(String fingerprint, List<Attribute> provenance) {
        List<Attribute> all = new ArrayList<>(provenance);
        all.addAll(resolver.provenance(false));
        if (!sea().grid().isStation()) {
            String cutOff = "; " + habitat.cutOffCells + " more are cut off from them and count as land";
            String open = habitat.openBoundary.isEmpty() ? "" : "; open where the ocean model's grid ends";
            all.add(new Attribute("sea_cells", sea().size() + (habitat.cutOffCells == 0 ? "" : cutOff) + open));
            String closed = "none: " + (lacksCurrents() ? "no currents are given" : "transport.enabled is false")
                    + ", so every cell is closed";
            all.add(new Attribute("transport", circulation == null ? closed : circulation.description()));
        }
        if (!spinUps.isEmpty()) {
            all.add(new Attribute("spin_up", "on the first year without its anomalies"));
        }
        variants.forEach(variant ->
                variant.provenance(variant.forcing().resolver.provenance(false)).forEach(all::add));
        return new ForcingHeader(fingerprint, StreamHeaders.domain(sea()), schedule, layouts, all);
    }

    int days() {
        return StreamHeaders.streamedDays(schedule);
    }

    /** The frame that starts on a day, after any supplements to it. */
    List<SpecificRecord> messages(int first, MeterRegistry meters) {
        Interval interval = interval(first, meters);
        List<SpecificRecord> messages = new ArrayList<>();
        if (circulation != null && settings.exchange().openEdges()) {
            messages.add(circulation.supplement(interval.frame(), interval.inflows()));
        }
        variants.forEach(variant -> messages.add(variant.supplement(interval.frame(), layouts, meters)));
        if (first < calendar.anniversary(1)) {
            spinUps.forEach(variant -> messages.add(variant.supplement(interval.frame(), layouts, meters)));
        }
        messages.add(interval.frame());
        return messages;
    }

    /** The frame that starts on a day. It ends with its transport interval, or at the run's anniversary or end. */
    Interval interval(int first, MeterRegistry meters) {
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
        var transport = circulation == null
                ? new TransportSeries.Interval(List.of(), List.of())
                : circulation.interval(first, end - first, meters);
        return new Interval(new ForcingFrame(first, end - first, values, transport.matrices()), transport.inflows());
    }

    void registerMeters(MeterRegistry meters) {
        resolver.registerMeters(meters);
    }

    ForcingEnd end() {
        List<Attribute> all = new ArrayList<>(findings(List.of()));
        variants.forEach(variant -> variant.findings(resolver.fillNotes()).forEach(all::add));
        return new ForcingEnd(all);
    }

    List<Attribute> findings(List<String> moreFillNotes) {
        List<String> fillNotes = Stream.concat(resolver.fillNotes().stream(), moreFillNotes.stream())
                .toList();
        // Listing only the files that were read gives watch mode the same provenance as a batch run.
        sources.opener.describeUsed();
        List<Attribute> attributes = new ArrayList<>(resolver.provenance(true));
        attributes.removeIf(attribute -> !attribute.getName().startsWith("input_"));
        attributes.add(
                0, new Attribute("forcing_filled", fillNotes.isEmpty() ? "nothing" : String.join("; ", fillNotes)));
        if (circulation != null) {
            attributes.addAll(circulation.findings());
        }
        return attributes;
    }
}
