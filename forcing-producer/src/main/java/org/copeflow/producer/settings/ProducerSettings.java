package org.copeflow.producer.settings;

import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.spacetime.Box;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.RunCalendar;
import org.jspecify.annotations.Nullable;

/**
 * All the settings that determine the forcing stream.
 *
 * @param overlays in the order in which they are applied, with anomalies last; the adjustments come after them
 * @param table a station table, which supplies the fields that have no settings of their own
 * @param paper a paper's idealised year, which supplies such fields likewise
 * @param sunPar PAR under an overhead sun in W m-2, for a run with no light data
 */
public record ProducerSettings(
        Time time,
        Space space,
        Map<FieldRole, FieldSettings> fields,
        Map<FieldRole, Adjustment> adjustments,
        Map<FieldRole, List<Overlay>> overlays,
        @Nullable StationTableSettings table,
        @Nullable PaperYear paper,
        Food food,
        double sunPar,
        Tracking tracking,
        Exchange exchange) {
    /** The fields whose anomalies the spin-up leaves out. */
    public Set<FieldRole> plainInSpinUp() {
        return overlays.entrySet().stream()
                .filter(field -> time.spinUpYears > 0 && !time.spinUpAnomalies)
                .filter(field -> field.getValue().stream().anyMatch(overlay -> overlay.anomaly() != null))
                .map(Map.Entry::getKey)
                .collect(Collectors.toSet());
    }

    /** The station's table and the parent runs: files that are not split by date. */
    public Stream<Path> wholeFiles() {
        return Stream.concat(
                Stream.ofNullable(table).map(StationTableSettings::file),
                exchange.parents.stream().map(ParentRun::file));
    }

    /** The same without any anomalies, in a calendar that those may have decided. */
    public ProducerSettings withoutAnomalies(CfCalendar calendar) {
        Map<FieldRole, List<Overlay>> plain = new EnumMap<>(FieldRole.class);
        overlays.forEach((role, own) -> plain.put(
                role, own.stream().filter(overlay -> overlay.anomaly() == null).toList()));
        plain.values().removeIf(List::isEmpty);
        Time same = new Time(time.start, time.years, time.end, time.spinUpYears, true, calendar);
        return new ProducerSettings(
                same, space, fields, adjustments, plain, table, paper, food, sunPar, tracking, exchange);
    }

    /**
     * Whether animals move between cells, and whether any flow in through the domain's edges.
     *
     * @param parents where those come from; empty for the edge cells' own densities
     */
    public record Exchange(boolean transport, boolean openEdges, List<ParentRun> parents) {
        /** Transport if there are currents, and closed edges. */
        public static final Exchange CLOSED = new Exchange(true, false, List.of());
    }

    /** The run ends at {@code end} or, if that is null, after {@code years}. A null calendar is the forcing's. */
    public record Time(
            CalendarDate start,
            int years,
            @Nullable CalendarDate end,
            int spinUpYears,
            boolean spinUpAnomalies,
            @Nullable CfCalendar calendar) {
        /** The run's days, up to some number. The forcing has a calendar unless all of it is climatological. */
        public Schedule schedule(int mostDays, Optional<CfCalendar> forcingCalendar) {
            CfCalendar used = Objects.requireNonNullElse(calendar, forcingCalendar.orElse(CfCalendar.NOLEAP));
            RunCalendar run = new RunCalendar(used, start);
            try {
                int days = Math.min(mostDays, end == null ? run.anniversary(years) : run.day(end));
                boolean repeating = forcingCalendar.isEmpty() && used.hasFixedYearLength();
                return new Schedule(
                        used.cfName(), start.toString(), days, spinUpYears, forcingCalendar.isEmpty(), repeating);
            } catch (InputException e) {
                throw new InputException("[time]: " + e.getMessage() + " Change the date, or time.calendar.", e);
            }
        }
    }

    /** The grid, and the depths in metres from which the sea cells and the animals' layers are derived. */
    public record Space(
            Grid grid,
            double minDepth,
            boolean connectedOnly,
            double surfaceDepth,
            double maxOverwinteringDepth,
            double bottomClearance) {
        public Space on(Grid other) {
            return new Space(other, minDepth, connectedOnly, surfaceDepth, maxOverwinteringDepth, bottomClearance);
        }
    }

    /** A station table, and how to read it. {@code station} selects rows from a table with several stations. */
    public record StationTableSettings(
            Path file,
            @Nullable String station,
            boolean climatology,
            double maxGapDays,
            boolean extendProfiles,
            Map<String, String> columns) {}

    /** A paper's idealised year, with the user's numeric and boolean options by name. */
    public record PaperYear(String name, Map<String, Object> options) {}

    /** The floor is in mg C m-3; if null, it is 4 for the basin models' surface food and 0 for profiles. */
    public record Food(
            double carbonPerChlorophyll, @Nullable Double floor) {}

    /** Steers currents round banks shallower than {@code depth} in m: within a box, or everywhere if that is null. */
    public record Steering(double depth, @Nullable Box box) {}

    /** Where transport matrices are kept, and how much room they may take. */
    public record Cache(Path directory, long bytes) {}

    /** Particle tracking. Diffusivities are in m2 s-1. A null cache or steering turns that feature off.
     *
     * @param gaussian whether a cell's animals are tracked as a normal distribution wherever that will do
     */
    public record Tracking(
            int intervalDays,
            int particles,
            boolean spreadRelease,
            double surfaceDiffusivity,
            double deepDiffusivity,
            boolean removeDivergence,
            long seed,
            @Nullable Cache cache,
            @Nullable Steering steering,
            boolean gaussian) {}
}
