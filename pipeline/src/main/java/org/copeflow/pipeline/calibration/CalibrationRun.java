package org.copeflow.pipeline.calibration;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.copeflow.analysis.calibration.CalibrationResult;
import org.copeflow.analysis.calibration.CalibrationSettings;
import org.copeflow.analysis.calibration.CmaesSearch;
import org.copeflow.analysis.calibration.ParameterEstimate;
import org.copeflow.analysis.calibration.Refinement;
import org.copeflow.analysis.calibration.TrialJournal;
import org.copeflow.pipeline.Host;

/** A calibration from start to end: the CMA-ES search, the refinement steps, and each parameter's uncertainty. */
public final class CalibrationRun implements AutoCloseable {
    /** A generation or a refinement step that has ended, and about how long the rest of its kind will take. */
    public record Round(String kind, int number, int inAll, double leastCost, Duration remaining) {}

    private final CalibrationSettings settings;
    private final TrialJournal journal;
    private final TrialRunner trials;
    private final Consumer<String> notices;
    private final Consumer<Round> listener;

    /** Resumes the journal in the directory, unless told to overwrite it. */
    public CalibrationRun(
            CalibrationPlan plan, Host host, Path directory, boolean overwrite, Consumer<Round> listener) {
        this.listener = listener;
        settings = plan.settings;
        notices = host.notices();
        journal = new TrialJournal(directory, plan.identity(), settings, overwrite);
        trials = new TrialRunner(plan, host, directory);
    }

    public CalibrationResult run() {
        refine(search());
        return result();
    }

    /** Returns how many of the journal's trials came from CMA-ES. */
    private int search() {
        if (!journal.trials().isEmpty()) {
            notices.accept("Resuming after " + journal.trials().size() + " trials.");
        }
        int generations =
                settings.effort().generations() * (1 + settings.effort().restarts());
        CmaesSearch search = new CmaesSearch(settings);
        for (List<List<Double>> next = search.next(journal.trials());
                !next.isEmpty();
                next = search.next(journal.trials())) {
            long started = System.nanoTime();
            int generation = search.generation(journal.trials());
            journal.add(trials.score(next));
            if (generations > 0) {
                tell("Generation", generation, generations, started);
            }
        }
        return search.trials();
    }

    private void refine(int searched) {
        Refinement refinement = new Refinement(settings, trials::results);
        int steps = settings.effort().refinements();
        for (int step = refinement.stepsDone(journal.trials(), searched) + 1; step <= steps; step++) {
            long started = System.nanoTime();
            journal.add(refinement.step(step, journal.best().values()));
            tell("Refinement", step, steps, started);
        }
    }

    private CalibrationResult result() {
        TrialJournal.Trial best = journal.best();
        notices.accept("Moving each parameter in turn, to see how well it is pinned down.");
        // The best trial is included, so that the model cannot refuse the whole batch.
        List<TrialJournal.Trial> all = new ArrayList<>(
                trials.score(Stream.concat(Stream.of(best.values()), ParameterEstimate.probes(settings, best).stream())
                        .toList()));
        all.addAll(journal.trials());
        return new CalibrationResult(
                settings,
                ParameterEstimate.all(settings, best, all),
                trials.fit(settings.start()),
                trials.fit(best.values()));
    }

    private void tell(String kind, int number, int inAll, long startedNanos) {
        Duration remaining = Duration.ofNanos(System.nanoTime() - startedNanos).multipliedBy(inAll - number);
        listener.accept(new Round(kind, number, inAll, journal.best().cost(), remaining));
    }

    @Override
    public void close() {
        trials.close();
    }
}
