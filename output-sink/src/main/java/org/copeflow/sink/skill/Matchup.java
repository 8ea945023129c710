package org.copeflow.sink.skill;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.sink.observations.SampleSeries;
import org.copeflow.sink.observations.SampleSeries.Sample;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;
import org.copeflow.streaming.Descriptions;

/** Pairs each sample with the model's value in its cell and in the output record that holds its date. */
public final class Matchup {
    private record Placed(int cell, double observed) {}

    private final String member;
    private final SampleSeries series;
    private final Sea sea;
    private final RunCalendar calendar;
    private final boolean bySeason;
    private final int[] stages;
    private final SortedMap<String, Integer> excluded = new TreeMap<>();
    private final SortedMap<CalendarDate, List<Placed>> samples = new TreeMap<>();
    /** The model's value for each of a date's samples. By season, a later year replaces an earlier. */
    private final Map<CalendarDate, double[]> modelled = new HashMap<>();

    public Matchup(String member, SampleSeries series, Sea sea, Schedule schedule, List<String> stageNames) {
        this.member = member;
        this.series = series;
        this.sea = sea;
        calendar = Descriptions.calendar(schedule);
        bySeason = Objects.requireNonNullElse(series.settings().bySeason(), schedule.getClimatological());
        stages = series.stages().stream()
                .mapToInt(stageNames::indexOf)
                .filter(stage -> stage >= 0)
                .toArray();
        series.samples().forEach(sample -> place(sample).ifPresent(reason -> excluded.merge(reason, 1, Integer::sum)));
    }

    /** Files a sample under its date, or gives the reason why not. */
    private Optional<String> place(Sample sample) {
        CalendarDate date = sample.date();
        if (Double.isNaN(sample.perSquareMetre())) {
            return Optional.of("not counted");
        }
        if (date == null || Double.isNaN(sample.lat() + sample.lon())) {
            return Optional.of("no date or position");
        }
        Grid grid = sea.grid();
        int cell = !grid.isStation()
                ? grid.cellAt(sample.lat(), sample.lon())
                : grid.distanceMetres(0, sample.lat(), sample.lon())
                                <= 1000 * series.settings().radiusKm()
                        ? 0
                        : -1;
        if (cell < 0) {
            return Optional.of(grid.isStation() ? "too far from the station" : "outside the domain");
        }
        if (sea.seaCell(cell) == Sea.LAND) {
            return Optional.of("in a land cell");
        }
        samples.computeIfAbsent(key(date), unused -> new ArrayList<>())
                .add(new Placed(sea.seaCell(cell), sample.perSquareMetre()));
        return Optional.empty();
    }

    /** A date that the run's calendar lacks counts as the last day of its month. */
    private CalendarDate key(CalendarDate date) {
        CalendarDate key = new CalendarDate(bySeason ? 2001 : date.year(), date.month(), date.day());
        return calendar.calendar().has(key)
                ? key
                : calendar.calendar().date(calendar.calendar().dayNumberOrNext(key) - 1);
    }

    /** Takes the model's values from one record, given as [stage][sea cell]. */
    public void add(int firstDay, int days, float[][] abundance, float[][] diapausers) {
        for (int day = firstDay; day < firstDay + days; day++) {
            CalendarDate key = key(calendar.date(day));
            List<Placed> placed = samples.get(key);
            if (placed == null) {
                continue;
            }
            modelled.put(
                    key,
                    placed.stream()
                            .mapToDouble(sample -> IntStream.of(stages)
                                    .mapToDouble(stage -> abundance[stage][sample.cell()]
                                            + (series.withDiapausers() ? (double) diapausers[stage][sample.cell()] : 0))
                                    .sum())
                            .toArray());
        }
    }

    public Skill skill() {
        SortedMap<String, Integer> reasons = new TreeMap<>(excluded);
        DoubleStream.Builder observed = DoubleStream.builder();
        DoubleStream.Builder model = DoubleStream.builder();
        samples.forEach((date, placed) -> {
            double[] values = modelled.get(date);
            if (values == null) {
                reasons.merge("outside the written dates", placed.size(), Integer::sum);
            } else {
                placed.forEach(sample -> observed.add(sample.observed()));
                DoubleStream.of(values).forEach(model);
            }
        });
        double[] x = observed.build().toArray();
        double[] y = model.build().toArray();
        return new Skill(
                member,
                series.settings().name(),
                series.quantity(),
                series.stages(),
                series.withDiapausers(),
                series.conversion(),
                bySeason ? "season" : "date",
                x.length,
                reasons,
                Scores.of(x, y),
                Scores.of(logs(x), logs(y)));
    }

    private static double[] logs(double[] values) {
        return DoubleStream.of(values).map(value -> Math.log10(value + 1)).toArray();
    }
}
