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
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.copeflow.analysis.results.Abundances;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.ResultMetadata;
import org.copeflow.schemas.wire.Progress;
import org.copeflow.schemas.wire.VariableLayout;
import org.jspecify.annotations.Nullable;

/** Tracks one member's domain-wide abundance, export, import and progress: as meters, and for a summary line at the end. */
final class PopulationSummary {
    private static final String RESIDUAL = "_residual";

    private final ResultMetadata run;
    private final List<String> stages;

    private final double area;
    private final Counter exportMeter;
    private final Counter importMeter;
    private final Counter records;
    private final double[] summedOverDays;
    private volatile double[] latest;
    private volatile @Nullable Progress progress;
    private double exported;
    private double imported;
    private final Map<String, AtomicReference<Double>> residuals = new TreeMap<>();
    private volatile boolean extinct;
    private volatile boolean finished;
    private int days;

    /** Registers the meters, with one for the budget of each variable named BUDGET_residual. */
    PopulationSummary(ResultMetadata run, long daysPlanned, List<VariableLayout> variables, MeterRegistry meters) {
        variables.stream()
                .map(VariableLayout::getName)
                .filter(name -> name.endsWith(RESIDUAL))
                .forEach(name -> residuals.put(name.replace(RESIDUAL, ""), new AtomicReference<>(Double.NaN)));
        this.run = run;
        stages = run.stages();
        area = DoubleStream.of(run.sea().areas()).sum();
        summedOverDays = new double[stages.size()];
        latest = DoubleStream.generate(() -> Double.NaN).limit(stages.size()).toArray();
        Tags member = Tags.of("member", run.member());
        exportMeter = meters.counter("copeflow.exported.animals", member);
        importMeter = meters.counter("copeflow.imported.animals", member);
        records = meters.counter("copeflow.records.written", member);
        for (int s = 0; s < stages.size(); s++) {
            int stage = s;
            gauge(meters, "copeflow.abundance", member.and("stage", stages.get(s)), () -> latest[stage]);
        }
        gauge(meters, "copeflow.days.stepped", member, () -> finished ? daysPlanned : daysStepped());
        gauge(meters, "copeflow.model.year", member, this::year);
        gauge(meters, "copeflow.population.extinct", member, () -> extinct ? 1 : 0);
        residuals.forEach(
                (budget, value) -> gauge(meters, "copeflow.budget.residual", member.and("budget", budget), value::get));
        gauge(meters, "copeflow.days.planned", member, () -> daysPlanned);
    }

    private static void gauge(MeterRegistry meters, String name, Tags tags, Supplier<Number> value) {
        Gauge.builder(name, value).tags(tags).register(meters);
    }

    private double year() {
        Progress now = progress;
        return now == null ? Double.NaN : run.calendar().year(now.getDay() + 1);
    }

    private long daysStepped() {
        Progress now = progress;
        return now == null ? 0 : now.getDaysDone();
    }

    /** Keeps the furthest progress, since a worker that takes over a member repeats some days. */
    void advance(Progress now) {
        if (now.getDaysDone() > daysStepped()) {
            progress = now;
        }
    }

    /** Counts every day as stepped. A sink that resumes after a member has finished hears none of its progress. */
    void finish() {
        finished = true;
    }

    void add(OutputRecord record) {
        double[] means = record.summary(
                "domain",
                () -> OutputRecord.widened(
                        record.values(OutputRecord.DOMAIN_ABUNDANCE).orElseThrow()));
        // A record that is read back from a file without abundance has only its means.
        double fullestCell = record.summary("fullest cell", () -> new double[] {
            record.values("abundance")
                    .map(this::fullestCell)
                    .orElseGet(() -> DoubleStream.of(means).sum())
        })[0];
        Arrays.setAll(summedOverDays, stage -> summedOverDays[stage] + means[stage] * record.days);
        for (double animals : totals(record, "export")) {
            exported += animals;
            exportMeter.increment(animals);
        }
        for (double animals : totals(record, "import")) {
            imported += animals;
            importMeter.increment(animals);
        }
        days += record.days;
        latest = means;
        extinct = fullestCell < Abundances.EXTINCT_BELOW;
        residuals.forEach((budget, value) ->
                DoubleStream.of(totals(record, budget + RESIDUAL)).findFirst().ifPresent(value::set));
        records.increment();
    }

    /** A variable that is not by cell; empty if the record lacks it. */
    private static double[] totals(OutputRecord record, String variable) {
        return record.summary(
                variable, () -> OutputRecord.widened(record.values(variable).orElse(new float[0])));
    }

    private double fullestCell(float[] abundance) {
        double[] all = new double[run.sea().size()];
        for (int i = 0; i < abundance.length; i++) {
            all[i % all.length] += abundance[i];
        }
        return DoubleStream.of(all).max().orElseThrow();
    }

    String summary() {
        String text = String.format(
                Locale.ROOT,
                "%s: mean of %s active C5 and adults and %s diapausers %s",
                run.member(),
                Abundances.rounded(mean("C5") + mean("adult")),
                Abundances.rounded(mean("diapause")),
                run.units());
        if (exported > 0) {
            double stock = DoubleStream.of(summedOverDays).sum() / days * area;
            text += String.format(
                    Locale.ROOT,
                    "; %.2g animals (%.3g %% of the mean stock) left through open edges",
                    exported,
                    100 * exported / stock);
        }
        text += imported > 0 ? String.format(Locale.ROOT, "; %.2g came in", imported) : "";
        return text + (extinct ? "; the population has DIED OUT" : "");
    }

    double mean(String stage) {
        return stages.contains(stage) ? summedOverDays[stages.indexOf(stage)] / days : 0;
    }
}
