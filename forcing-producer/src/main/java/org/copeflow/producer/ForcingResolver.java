package org.copeflow.producer;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.series.LayeredField;
import org.copeflow.producer.series.OverlayArea;
import org.copeflow.producer.series.Sun;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.ProducerSettings;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.FieldLayout;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;
import org.copeflow.streaming.StreamHeaders;
import org.jspecify.annotations.Nullable;

/** Meets each need of a model from the sources: directly, or derived from them or from the sun. */
final class ForcingResolver {
    /** The mixed layer ends where temperature differs by this from that at the surface. */
    private static final double MIXED_LAYER_DEGREES = 0.5;

    /** A field's values at one of a day's samples, in a new array. */
    interface Samples {
        float[] at(int day, int sample);
    }

    private final ProducerSettings settings;
    private final ConfiguredSources sources;
    private final Habitat habitat;
    private final RunCalendar calendar;
    private final int days;
    private final Map<FieldRole, LayeredField> fields = new EnumMap<>(FieldRole.class);
    private final Map<String, String> derived = new LinkedHashMap<>();
    private @Nullable FoodField food;

    ForcingResolver(ProducerSettings settings, ConfiguredSources sources, Habitat habitat, Schedule schedule) {
        this.settings = settings;
        this.sources = sources;
        this.habitat = habitat;
        calendar = StreamHeaders.calendar(schedule);
        days = StreamHeaders.streamedDays(schedule);
    }

    private static Optional<FieldRole> role(String name) {
        return FieldRole.forcing().filter(role -> role.key().equals(name)).findFirst();
    }

    /** The fields that could meet a model's needs. */
    static Set<FieldRole> wanted(List<FieldLayout> needs, Grid grid) {
        Set<FieldRole> roles = EnumSet.of(FieldRole.CHLOROPHYLL);
        for (FieldLayout need : needs) {
            role(need.getName()).ifPresent(roles::add);
            if (need.getName().equals(FieldRole.DEEP_TEMPERATURE.key())) {
                roles.addAll(List.of(FieldRole.BATHYMETRY, FieldRole.ICE));
            }
        }
        if (!roles.contains(FieldRole.FOOD)) {
            roles.remove(FieldRole.CHLOROPHYLL);
        }
        if (!grid.isStation()) {
            roles.addAll(List.of(FieldRole.BATHYMETRY, FieldRole.U, FieldRole.V));
        }
        return roles;
    }

    boolean isGiven(String name) {
        return role(name).filter(sources::has).isPresent();
    }

    /** Meets one need; the model's others may be drawn on to derive it. */
    Samples samples(FieldLayout need, List<FieldLayout> all) {
        return switch (need.getName()) {
            case "food" -> food(need);
            case "sun_height" -> (day, sample) -> new float[] {(float) sunHeight(day, sample, need)};
            case "bathymetry" -> (day, sample) -> habitat.seaDepths();
            case "par" -> light(need);
            case "daily_mean_par" -> meanLight(need);
            case "mixed_layer_depth" ->
                sources.has(FieldRole.MIXED_LAYER_DEPTH)
                        ? direct(FieldRole.MIXED_LAYER_DEPTH, need)
                        : mixedLayer(need, all);
            default ->
                direct(
                        role(need.getName())
                                .orElseThrow(() -> new InputException(
                                        "the model needs '" + need.getName() + "', which Copeflow cannot supply.")),
                        need);
        };
    }

    private Samples direct(FieldRole role, FieldLayout need) {
        String unit = role.quantity().unit().replace("mg C", "mg");
        if (need.getName().equals(role.key()) && !Set.of("", unit).contains(need.getUnits())) {
            throw new InputException("the model asks for " + role.key() + " in " + need.getUnits()
                    + ", but Copeflow supplies it in " + unit + "; change the model's ForcingNeed.");
        }
        LayeredField field = field(role, need.getDepths());
        return need.getSamplesPerDay() == 1
                ? (day, sample) -> field.day(day)
                : (day, sample) -> field.at(day, sample / (double) need.getSamplesPerDay(), habitat.sea.lon(0));
    }

    /** A field at its layer's depth in every sea cell. */
    LayeredField field(FieldRole role) {
        return field(role, List.of());
    }

    private LayeredField field(FieldRole role, List<Double> profile) {
        return fields.computeIfAbsent(
                role,
                unused -> profile.isEmpty()
                        ? layered(role, habitat.sea, () -> habitat.depths(role), habitat::seaDepths)
                        : column(role, profile));
    }

    private LayeredField column(FieldRole role, List<Double> profile) {
        Stream.concat(
                        Stream.of(sources.get(role)),
                        sources.overlays(role).stream().flatMap(overlay -> Stream.ofNullable(overlay.source())))
                .filter(source -> !source.fillsAColumn())
                .findFirst()
                .ifPresent(flat -> {
                    throw new InputException(
                            "the model needs a profile of " + role.key() + ", but " + flat.description()
                                    + " has only one depth; give a file with levels, or a table with a depth column.");
                });
        float[] depths = new float[profile.size()];
        IntStream.range(0, depths.length)
                .forEach(i -> depths[i] = profile.get(i).floatValue());
        return layered(role, habitat.sea.stacked(depths.length), () -> depths, () -> {
            float[] bed = new float[depths.length];
            Arrays.fill(bed, habitat.seaDepths()[0]);
            return bed;
        });
    }

    private LayeredField layered(FieldRole role, Sea sea, Supplier<float[]> depths, Supplier<float[]> seaDepths) {
        List<OverlayArea> overlays = sources.overlays(role).stream()
                .map(overlay -> overlay.on(role, sea, seaDepths))
                .toList();
        return new LayeredField(role, sources.get(role), overlays, sea, depths, calendar, days);
    }

    /** Ice takes food away only at the surface of the basin models; a profile is what there is under the ice. */
    private Samples food(FieldLayout need) {
        FieldRole role = sources.has(FieldRole.FOOD) ? FieldRole.FOOD : FieldRole.CHLOROPHYLL;
        boolean profile = !need.getDepths().isEmpty();
        FoodField supply = new FoodField(role == FieldRole.CHLOROPHYLL, profile, settings.food());
        food = supply;
        Samples carbon = direct(role, need);
        Samples ice = !profile && sources.has(FieldRole.ICE) ? direct(FieldRole.ICE, need) : null;
        return (day, sample) -> supply.food(carbon.at(day, sample), ice == null ? null : ice.at(day, sample));
    }

    private double sunHeight(int day, int sample, FieldLayout need) {
        return Sun.height(habitat.sea.lat(0), dayOfSolarYear(day) + sample / (double) need.getSamplesPerDay());
    }

    /** Days since 1 January. A 360-day year is stretched over the sun's 365. */
    private int dayOfSolarYear(int day) {
        int intoYear = calendar.dayOfYear(day) - 1;
        return calendar.calendar() == CfCalendar.DAYS_360 ? (int) ((intoYear + 0.5) * 365 / 360) : intoYear;
    }

    private double meanSun(int day) {
        return Sun.dailyMean(habitat.sea.lat(0), dayOfSolarYear(day));
    }

    private void noteSunlight() {
        derived.put("par", "computed from the sun, " + settings.sunPar() + " W m-2 overhead");
    }

    private Samples light(FieldLayout need) {
        if (!sources.has(FieldRole.PAR)) {
            noteSunlight();
            return (day, sample) ->
                    new float[] {(float) (settings.sunPar() * Math.max(0, sunHeight(day, sample, need)))};
        }
        if (sources.get(FieldRole.PAR).timeline().resolvesTheDay()) {
            return direct(FieldRole.PAR, need);
        }
        // A daily mean held round the clock would light the night.
        derived.put("par_daily_cycle", "each day's mean, shared out by the height of the sun");
        LayeredField mean = field(FieldRole.PAR);
        return (day, sample) -> {
            double height = sunHeight(day, sample, need);
            return new float[] {height <= 0 ? 0 : (float) (mean.day(day)[0] * height / meanSun(day))};
        };
    }

    private Samples meanLight(FieldLayout need) {
        if (!sources.has(FieldRole.PAR)) {
            noteSunlight();
            return (day, sample) -> new float[] {(float) (settings.sunPar() * meanSun(day))};
        }
        LayeredField light = field(FieldRole.PAR);
        return sources.get(FieldRole.PAR).isRunningDailyMean()
                ? direct(FieldRole.PAR, need)
                : (day, sample) -> light.day(day);
    }

    private Samples mixedLayer(FieldLayout need, List<FieldLayout> all) {
        FieldLayout profile = all.stream()
                .filter(other -> other.getName().equals(FieldRole.TEMPERATURE.key())
                        && !other.getDepths().isEmpty())
                .findFirst()
                .orElseThrow(() -> new InputException("the run needs " + FieldRole.MIXED_LAYER_DEPTH.table() + "."));
        derived.put(
                "mixed_layer_depth", "where temperature is " + MIXED_LAYER_DEGREES + " degC from that at the surface");
        LayeredField temperature = field(FieldRole.TEMPERATURE, profile.getDepths());
        return (day, sample) -> {
            float[] column = temperature.at(day, sample / (double) need.getSamplesPerDay(), habitat.sea.lon(0));
            int level = 0;
            while (level + 1 < column.length && Math.abs(column[level + 1] - column[0]) <= MIXED_LAYER_DEGREES) {
                level++;
            }
            return new float[] {profile.getDepths().get(level).floatValue()};
        };
    }

    /** Where each field came from, which are invented, and which the configuration gives in vain. */
    List<Attribute> provenance(boolean onlyUsed) {
        List<Attribute> facts = new ArrayList<>();
        List<String> idealised = new ArrayList<>();
        List<String> unused = new ArrayList<>();
        InputAttributes understood = new InputAttributes();
        sources.all().forEach((role, source) -> {
            if (fields.containsKey(role) || !role.changesWithTime()) {
                LayeredField field = fields.get(role);
                String when = field == null
                        ? ""
                        : " ("
                                + (onlyUsed
                                        ? field.base.usage()
                                        : source.timeline().description()) + ")";
                List<OverlayArea> overlays =
                        field == null ? habitat.overlays.getOrDefault(role, List.of()) : field.overlays();
                facts.add(new Attribute(
                        "input_" + role.key(),
                        source.description()
                                + when
                                + overlays.stream()
                                        .map(area -> "; then " + area.description())
                                        .collect(Collectors.joining())));
                // A deeper field that shares its surface field's files is set in that one's table.
                understood.add(role, (sources.isGiven(role) ? role : role.atSurface()).table(), source, overlays);
                // One depth is a fact about a station, but an invention on a grid.
                if ((source.isIdealised()
                                || overlays.stream()
                                        .flatMap(area -> area.source().stream())
                                        .anyMatch(FieldSource::isIdealised))
                        && (role.changesWithTime() || !habitat.sea.grid().isStation())) {
                    idealised.add(role.key());
                }
            } else if (sources.isGiven(role)) {
                unused.add(role.key());
            }
        });
        derived.forEach((name, how) -> facts.add(new Attribute("input_" + name, how)));
        facts.addAll(understood.attributes());
        if (!idealised.isEmpty()) {
            facts.add(new Attribute("idealised_forcing", String.join(", ", idealised)));
        }
        if (!unused.isEmpty()) {
            facts.add(new Attribute("unused_forcing", String.join(", ", unused)));
        }
        return facts;
    }

    void admit(int firstDay, int end) {
        fields.values().forEach(field -> field.admit(firstDay, end));
    }

    void measure(MeterRegistry meters) {
        fields.forEach((role, field) -> Gauge.builder("copeflow.forcing.filled.ratio", field.base::filledShare)
                .tag("field", role.key())
                .register(meters));
    }

    /** What has been filled in or floored so far, in words. */
    List<String> filling() {
        return Stream.concat(
                        fields.values().stream().flatMap(LayeredField::filling),
                        food == null ? Stream.empty() : food.flooring())
                .toList();
    }
}
