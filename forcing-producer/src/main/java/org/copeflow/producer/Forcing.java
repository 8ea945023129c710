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

/** A run's forcing, checked and ready to stream. Building it refuses whatever can be known to be wrong beforehand. */
public final class Forcing {
    private static final List<FieldRole> CURRENTS =
            List.of(FieldRole.U, FieldRole.V, FieldRole.DEEP_U, FieldRole.DEEP_V);
    private final ProducerSettings settings;
    private final List<FieldLayout> layouts = new ArrayList<>();
    private final ConfiguredSources sources;
    private final Schedule schedule;
    private final RunCalendar calendar;
    private final Habitat habitat;
    private final ForcingResolver supplies;
    private final List<ForcingResolver.Samples> streamed = new ArrayList<>();

    private final @Nullable TransportSeries currents;

    /** Supplies the fields that a model needs; those named as optional only if they are given. */
    public Forcing(
            ProducerSettings settings,
            List<FieldLayout> needs,
            Set<String> optional,
            ForkJoinPool pool,
            Consumer<String> notices) {
        this(settings, needs, optional, pool, notices, null);
    }

    /** The same, following files as they are written if there is a watch. It then waits for the first day. */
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
                settings, ForcingResolver.wanted(needs, settings.space().grid()), watch);
        schedule = schedule(settings.time(), sources.calendar());
        calendar = StreamHeaders.calendar(schedule);
        sources.await(calendar, 0, 1, days());
        habitat = new Habitat(settings.space(), sources);
        supplies = new ForcingResolver(settings, sources, habitat, schedule);
        needs.stream()
                .filter(need -> !optional.contains(need.getName()) || supplies.isGiven(need.getName()))
                .forEach(layouts::add);
        layouts.forEach(layout -> streamed.add(supplies.samples(layout, needs)));
        boolean moving = !sea().grid().isStation() && CURRENTS.stream().anyMatch(sources::has);
        if (moving && sea().grid().columns() * sea().grid().lonStep() > 359.999) {
            throw new InputException(
                    "transport does not wrap around the globe; give domain.lon less than 360 degrees.");
        }
        var tracking = settings.tracking();
        currents = moving
                ? new TransportSeries(
                        sea(),
                        habitat.beyond,
                        habitat.seaDepths(),
                        List.of(
                                new TransportSeries.Layer(
                                        "surface",
                                        supplies.field(FieldRole.U)::day,
                                        supplies.field(FieldRole.V)::day,
                                        tracking.surfaceDiffusivity()),
                                new TransportSeries.Layer(
                                        "deep",
                                        supplies.field(FieldRole.DEEP_U)::day,
                                        supplies.field(FieldRole.DEEP_V)::day,
                                        tracking.deepDiffusivity())),
                        tracking,
                        pool,
                        notices)
                : null;
    }

    private static Schedule schedule(ProducerSettings.Time time, Optional<CfCalendar> ofForcing) {
        CfCalendar calendar = Objects.requireNonNullElse(time.calendar(), ofForcing.orElse(CfCalendar.NOLEAP));
        RunCalendar run = new RunCalendar(calendar, time.start());
        CalendarDate end = time.end();
        try {
            int days = end == null ? run.anniversary(time.years()) : run.day(end);
            boolean repeating = ofForcing.isEmpty() && calendar.yearsAreEqual();
            return new Schedule(
                    calendar.cfName(),
                    time.start().toString(),
                    days,
                    time.spinUpYears(),
                    ofForcing.isEmpty(),
                    repeating);
        } catch (InputException e) {
            throw new InputException("[time]: " + e.getMessage() + " Change the date, or time.calendar.", e);
        }
    }

    public Sea sea() {
        return habitat.sea;
    }

    public boolean hasTransport() {
        return currents != null;
    }

    /** Opens the stream; {@code provenance} comes before what the producer knows itself. */
    public ForcingHeader header(String fingerprint, List<Attribute> provenance) {
        List<Attribute> all = new ArrayList<>(provenance);
        all.addAll(supplies.provenance(false));
        if (!sea().grid().isStation()) {
            all.add(new Attribute(
                    "sea_cells",
                    sea().size()
                            + (habitat.cutOffCells == 0
                                    ? ""
                                    : "; " + habitat.cutOffCells + " more are cut off from them and count as land")
                            + (habitat.beyond.isEmpty() ? "" : "; open where the ocean model's grid ends")));
            all.add(new Attribute(
                    "transport",
                    currents == null
                            ? "none: no currents are given, so every cell is closed"
                            : settings.tracking().particles() + " particles a cell, every "
                                    + settings.tracking().intervalDays() + " days"));
        }
        return new ForcingHeader(fingerprint, StreamHeaders.domain(sea()), schedule, layouts, all);
    }

    int days() {
        return StreamHeaders.streamedDays(schedule);
    }

    /** The frame that starts on a day. It ends with its transport interval, or sooner at the run's anniversary or end. */
    ForcingFrame frame(int first, MeterRegistry meters) {
        int end = Math.min(
                days(),
                Math.min(
                        calendar.nextInterval(first, settings.tracking().intervalDays()),
                        calendar.nextAnniversary(first)));
        sources.await(calendar, first, end, days());
        supplies.admit(first, end);
        long started = System.nanoTime();
        List<ByteBuffer> values = new ArrayList<>();
        for (int i = 0; i < layouts.size(); i++) {
            ForcingResolver.Samples field = streamed.get(i);
            int perDay = layouts.get(i).getSamplesPerDay();
            values.add(Packed.of(IntStream.range(0, (end - first) * perDay)
                    .mapToObj(k -> field.at(first + k / perDay, k % perDay))
                    .toArray(float[][]::new)));
        }
        Phase.READ.timer(meters).record(System.nanoTime() - started, TimeUnit.NANOSECONDS);
        List<Transport> transport =
                currents == null ? List.of() : currents.matrices(first, end - first, calendar.dayOfYear(first), meters);
        return new ForcingFrame(first, end - first, values, transport);
    }

    void measure(MeterRegistry meters) {
        supplies.measure(meters);
    }

    ForcingEnd end() {
        List<String> filling = supplies.filling();
        // Naming only what was used makes a watching run's record the same as a batch run's.
        sources.opener.describeUsed();
        List<Attribute> findings = new ArrayList<>(supplies.provenance(true));
        findings.removeIf(fact -> !fact.getName().startsWith("input_"));
        findings.add(0, new Attribute("forcing_filled", filling.isEmpty() ? "nothing" : String.join("; ", filling)));
        if (currents != null) {
            findings.add(new Attribute("current_divergence", currents.divergence()));
        }
        return new ForcingEnd(findings);
    }
}
