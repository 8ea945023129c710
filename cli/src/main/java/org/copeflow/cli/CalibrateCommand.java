package org.copeflow.cli;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;
import org.copeflow.calibration.CalibrationSettings;
import org.copeflow.calibration.Estimate;
import org.copeflow.calibration.Journal;
import org.copeflow.calibration.Outcome;
import org.copeflow.calibration.Refinement;
import org.copeflow.calibration.Search;
import org.copeflow.cli.config.Configuration;
import org.copeflow.sink.OutputDirectory;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "calibrate",
        description = "Fits the parameters under [calibration] to the observations. It resumes in DIR.")
final class CalibrateCommand implements Runnable {
    @Mixin
    final Options.Config config = new Options.Config();

    @Mixin
    final Options.Out out = new Options.Out();

    @Option(
            names = "--write",
            paramLabel = "FILE",
            description = "The fitted configuration (default: DIR/calibrated.toml).")
    @Nullable
    Path destination;

    private final Terminal terminal;
    private final Shutdown shutdown;

    CalibrateCommand(Terminal terminal, Shutdown shutdown) {
        this.terminal = terminal;
        this.shutdown = shutdown;
    }

    @Override
    public void run() {
        Configuration given = config.read(terminal);
        ForkJoinPool pool = config.pool();
        CalibrationPlan plan = new CalibrationPlan(given, pool, terminal);
        Path where = out.directory(config);
        FittedConfiguration result = new FittedConfiguration(
                given,
                config.file,
                Objects.requireNonNullElse(destination, where.resolve("calibrated.toml")),
                out.overwrite);
        terminal.say(plan.run.headline());
        plan.notes().forEach(terminal::say);
        try (OutputDirectory held = OutputDirectory.hold(where)) {
            Journal journal = new Journal(held.path(), plan.identity(), plan.settings, out.overwrite);
            try (Trials trials = new Trials(plan, pool, where, shutdown)) {
                int searched = search(plan.settings, journal, trials);
                refine(plan.settings, journal, trials, searched);
                Outcome outcome = outcome(plan.settings, journal, trials);
                outcome.write(where);
                result.write(outcome);
                outcome.sentences().forEach(terminal::say);
            }
        } finally {
            pool.shutdownNow();
        }
        terminal.say("Wrote:");
        List.of(
                        result.file(),
                        where.resolve(Outcome.TABLE),
                        where.resolve(Outcome.PARAMETERS),
                        where.resolve(Journal.NAME))
                .forEach(file -> terminal.say("  " + file));
    }

    /** Gives the number of the journal's trials that are the search's. */
    private int search(CalibrationSettings settings, Journal journal, Trials trials) {
        if (!journal.trials().isEmpty()) {
            terminal.say("Resuming after " + journal.trials().size() + " trials.");
        }
        int generations =
                settings.effort().generations() * (1 + settings.effort().restarts());
        Search search = new Search(settings);
        for (List<List<Double>> next = search.next(journal.trials());
                !next.isEmpty();
                next = search.next(journal.trials())) {
            long started = System.nanoTime();
            int generation = search.generation(journal.trials());
            journal.add(trials.score(next));
            if (generations > 0) {
                sayProgress("Generation", generation, generations, journal, started);
            }
        }
        return search.trials();
    }

    private void refine(CalibrationSettings settings, Journal journal, Trials trials, int searched) {
        Refinement refinement = new Refinement(settings, trials::results);
        int steps = settings.effort().refinements();
        for (int step = refinement.stepsDone(journal.trials(), searched) + 1; step <= steps; step++) {
            long started = System.nanoTime();
            journal.add(refinement.step(step, journal.best().values()));
            sayProgress("Refinement", step, steps, journal, started);
        }
    }

    private void sayProgress(String round, int number, int rounds, Journal journal, long started) {
        terminal.say(String.format(
                Locale.ROOT,
                "%s %d of %d: least cost %.4g, about %s left",
                round,
                number,
                rounds,
                journal.best().cost(),
                ProgressDisplay.inWords(
                        Duration.ofNanos(System.nanoTime() - started).multipliedBy(rounds - number))));
    }

    private Outcome outcome(CalibrationSettings settings, Journal journal, Trials trials) {
        Journal.Trial best = journal.best();
        terminal.say("Moving each parameter in turn, to see how well it is pinned down.");
        // The best trial goes along, so that one at least is sure to run.
        List<Journal.Trial> all = new ArrayList<>(
                trials.score(Stream.concat(Stream.of(best.values()), Estimate.probes(settings, best).stream())
                        .toList()));
        all.addAll(journal.trials());
        return new Outcome(
                settings, Estimate.all(settings, best, all), trials.fit(settings.start()), trials.fit(best.values()));
    }
}
