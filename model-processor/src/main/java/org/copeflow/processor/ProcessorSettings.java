package org.copeflow.processor;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.ForcingNeed;
import org.copeflow.models.api.Model;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.api.Workers;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.FieldLayout;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;
import org.copeflow.streaming.StreamException;
import org.copeflow.streaming.StreamHeaders;
import org.jspecify.annotations.Nullable;

/**
 * The members that the processor steps, and how it averages and selects their results.
 *
 * @param provenance global attributes of the output, which precede those from the forcing
 * @param startFrom the output directory of a run whose final state is the initial condition; null to start empty
 * @param selection null for all the results
 * @param drift what the members do beyond drifting between the domain's cells
 */
public record ProcessorSettings(
        List<Member> members,
        Period period,
        String fingerprint,
        List<Attribute> provenance,
        @Nullable Supplier<Path> startFrom,
        @Nullable OutputSelection selection,
        DriftSettings drift,
        SpinUpSettings spinUp) {

    /**
     * An ensemble member: one model, species and parameter set. Its name is also that of its output file.
     *
     * @param fitted a notice for the user if the parameters come from a calibration; otherwise empty
     * @param forcing its own offsets and factors, as "key = value" joined by "; "; empty if it takes the run's
     */
    public record Member(
            String name, Model model, String species, Parameters parameters, String fitted, String forcing) {
        /** A member on the run's own forcing. */
        public Member(String name, Model model, String species, Parameters parameters, String fitted) {
            this(name, model, species, parameters, fitted, "");
        }

        /** A copy with a new name and some parameters overridden. */
        public Member withParameters(String newName, Map<String, ?> changes) {
            Map<String, Object> values = new HashMap<>(parameters.values());
            values.putAll(changes);
            return new Member(
                    newName, model, species, new Parameters(model.parameters(species), values), fitted, forcing);
        }

        public List<ForcingNeed> needs() {
            return model.forcing(parameters);
        }

        /** The model's warnings about an empty initial population and about optional forcing that the stream lacks. */
        public List<String> warnings(Simulation simulation, ForcingHeader header, boolean startsEmpty) {
            Stream<String> lacking = needs().stream()
                    .map(ForcingNeed::name)
                    .filter(need -> lacks(header, need))
                    .flatMap(need -> simulation.warningWithout(need).stream());
            return Stream.concat(startsEmpty ? simulation.warnings().stream() : Stream.empty(), lacking)
                    .toList();
        }
    }

    /** The averaging period of an output record. The run's start and end truncate the first and last. */
    public enum Period {
        DAY,
        /** Counted from 1 January; the year's last week takes the days left over. */
        WEEK,
        MONTH,
        YEAR;

        /** The first day after the period that contains a day. */
        public int end(RunCalendar calendar, int day) {
            return switch (this) {
                case DAY -> day + 1;
                case WEEK -> calendar.nextInterval(day, 7);
                case MONTH -> calendar.nextMonth(day);
                case YEAR -> calendar.nextInterval(day, 366);
            };
        }
    }

    /** The forcing fields that any member uses, including the optional ones. */
    public List<FieldLayout> needs() {
        return forcing()
                .map(need -> new FieldLayout(need.name(), need.units(), need.samplesPerDay(), need.depths()))
                .distinct()
                .toList();
    }

    public ProcessorSettings with(List<Member> others) {
        return new ProcessorSettings(others, period, fingerprint, provenance, startFrom, selection, drift, spinUp);
    }

    /** For a calibration's trials, each of which takes the whole spin-up, so that its cost is smooth in the parameters. */
    public ProcessorSettings with(OutputSelection wanted) {
        return new ProcessorSettings(
                members, period, fingerprint, provenance, startFrom, wanted, drift.withoutTags(), SpinUpSettings.FIXED);
    }

    /** Refuses a stream that was made with other settings, or that lacks a required field. */
    void requireCompatible(ForcingHeader header) {
        StreamHeaders.requireSameSettings(fingerprint, header.getFingerprint());
        for (FieldLayout need : needs()) {
            boolean mayOmit = lacks(header, need.getName()) && optionalNeeds().contains(need.getName());
            if (!header.getFields().contains(need) && !mayOmit) {
                throw new StreamException("the forcing stream lacks " + need.getName() + " in " + need.getUnits() + ", "
                        + need.getSamplesPerDay() + " times a day at "
                        + Math.max(1, need.getDepths().size()) + " depths.");
            }
        }
    }

    private static boolean lacks(ForcingHeader header, String field) {
        return header.getFields().stream().map(FieldLayout::getName).noneMatch(field::equals);
    }

    public Set<String> optionalNeeds() {
        Set<String> names = forcing().map(ForcingNeed::name).collect(Collectors.toCollection(HashSet::new));
        forcing().filter(need -> !need.optional()).forEach(need -> names.remove(need.name()));
        return names;
    }

    private Stream<ForcingNeed> forcing() {
        return Stream.concat(members.stream(), spinUp.shared().stream())
                .flatMap(member -> member.needs().stream())
                .distinct();
    }

    public SimulationFactory starter(Sea sea, Workers workers) {
        return new SimulationFactory(this, sea, workers);
    }

    public static List<Cell> cells(Sea sea) {
        double[] areas = sea.areas();
        return IntStream.range(0, sea.size())
                .mapToObj(cell -> new Cell(sea.lat(cell), sea.lon(cell), areas[cell]))
                .toList();
    }
}
