package org.copeflow.sink;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tags;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.ResultMetadata;
import org.copeflow.schemas.wire.Progress;
import org.jspecify.annotations.Nullable;

/** Tracks one member's domain-wide abundance, export and progress: as meters, and for a summary line at the end. */
final class PopulationSummary {
    /** A population has died out when no cell holds this many animals per m2 (dying ones never reach zero). */
    private static final double EXTINCT_BELOW = 1e-3;

    static final String RESIDUAL = "_residual";

    private final ResultMetadata run;
    private final List<String> stages;
    private final double[] areas;
    private final double area;
    private final Counter exportMeter;
    private final Counter records;
    private final double[] summedOverDays;
    private volatile double[] latest;
    private volatile @Nullable Progress progress;
    private double exported;
    private final Map<String, AtomicReference<Double>> residuals = new TreeMap<>();
    private volatile boolean extinct;
    private int days;

    /** Registers the meters. Each budget has an output variable for its residual. */
    PopulationSummary(ResultMetadata run, List<String> budgets, MeterRegistry meters) {
        budgets.forEach(budget -> residuals.put(budget, new AtomicReference<>(Double.NaN)));
        this.run = run;
        stages = run.stages();
        areas = run.sea().areas();
        area = DoubleStream.of(areas).sum();
        summedOverDays = new double[stages.size()];
        latest = DoubleStream.generate(() -> Double.NaN).limit(stages.size()).toArray();
        Tags member = Tags.of("member", run.member());
        exportMeter = meters.counter("copeflow.exported.animals", member);
        records = meters.counter("copeflow.records.written", member);
        for (int s = 0; s < stages.size(); s++) {
            int stage = s;
            Gauge.builder("copeflow.abundance", () -> latest[stage])
                    .tags(member.and("stage", stages.get(s)))
                    .register(meters);
        }
        Gauge.builder("copeflow.days.stepped", () -> progress(Progress::getDaysDone))
                .tags(member)
                .register(meters);
        Gauge.builder(
                        "copeflow.model.year",
                        () -> progress == null ? Double.NaN : run.calendar().year(progress(Progress::getDay) + 1))
                .tags(member)
                .register(meters);
        Gauge.builder("copeflow.population.extinct", () -> extinct ? 1 : 0)
                .tags(member)
                .register(meters);
        residuals.forEach((budget, value) -> Gauge.builder("copeflow.budget.residual", value::get)
                .tags(member.and("budget", budget))
                .register(meters));
        Gauge.builder("copeflow.days.planned", () -> progress(Progress::getDaysInAll))
                .tags(member)
                .register(meters);
    }

    private double progress(ToDoubleFunction<Progress> part) {
        Progress now = progress;
        return now == null ? 0 : part.applyAsDouble(now);
    }

    /** Keeps the furthest progress, since a worker that takes over a member repeats some days. */
    void advance(Progress now) {
        if (now.getDaysDone() > progress(Progress::getDaysDone)) {
            progress = now;
        }
    }

    void add(OutputRecord period) {
        float[] abundance = period.values("abundance").orElseThrow();
        double[] means = new double[stages.size()];
        double fullestCell = 0;
        for (int cell = 0; cell < areas.length; cell++) {
            double all = 0;
            for (int stage = 0; stage < means.length; stage++) {
                means[stage] += abundance[stage * areas.length + cell] * areas[cell] / area;
                all += abundance[stage * areas.length + cell];
            }
            fullestCell = Math.max(fullestCell, all);
        }
        Arrays.setAll(summedOverDays, stage -> summedOverDays[stage] + means[stage] * period.days);
        for (float animals : period.values("export").orElse(new float[0])) {
            exported += animals;
            exportMeter.increment(animals);
        }
        days += period.days;
        latest = means;
        extinct = fullestCell < EXTINCT_BELOW;
        residuals.forEach(
                (budget, value) -> period.values(budget + RESIDUAL).ifPresent(values -> value.set((double) values[0])));
        records.increment();
    }

    String summary() {
        String text = String.format(
                Locale.ROOT,
                "%s: mean of %s active C5 and adults and %s diapausers %s",
                run.member(),
                rounded(mean("C5") + mean("adult")),
                rounded(mean("diapause")),
                run.units());
        if (exported > 0) {
            double stock = DoubleStream.of(summedOverDays).sum() / days * area;
            text += String.format(
                    Locale.ROOT,
                    "; %.2g animals (%.3g %% of the mean stock) left through open edges",
                    exported,
                    100 * exported / stock);
        }
        return text + (extinct ? "; the population has DIED OUT" : "");
    }

    private static String rounded(double animals) {
        return String.format(Locale.ROOT, animals >= 100 || animals == 0 ? "%.0f" : "%.3g", animals);
    }

    double mean(String stage) {
        return stages.contains(stage) ? summedOverDays[stages.indexOf(stage)] / days : 0;
    }
}
