package org.copeflow.analysis.calibration;

import java.util.ArrayList;
import java.util.List;
import org.copeflow.errors.InputException;
import org.hipparchus.linear.ArrayRealVector;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.hipparchus.random.Well19937c;

/**
 * Drives Hipparchus's CMA-ES one generation at a time, so that a generation can run as one batch. The library asks for
 * costs one by one, but draws a whole generation before it uses any. So each call replays the search from its seed,
 * with costs from the journal, until it has asked for a new generation; this also resumes an interrupted search. A
 * restart is a new search from the best trial so far, with the next seed.
 */
public final class CmaesSearch {
    private static final class StopReplay extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private final CalibrationSettings settings;
    private final CalibrationSettings.Effort effort;

    /** The finished searches and the number of their trials, which need not be replayed. */
    private int searchesDone;

    private int trialsBefore;

    public CmaesSearch(CalibrationSettings settings) {
        this.settings = settings;
        effort = settings.effort();
    }

    /** The next batch of parameter values to run; empty at the end. A search's first batch begins with its start. */
    public List<List<Double>> next(List<TrialJournal.Trial> done) {
        for (; searchesDone <= effort.restarts(); searchesDone++) {
            List<Double> start = searchesDone == 0
                    ? settings.start()
                    : TrialJournal.best(done.subList(0, trialsBefore)).values();
            Replay replay = new Replay(done.subList(trialsBefore, done.size()));
            replay.from(start);
            if (!replay.wanted.isEmpty()) {
                return replay.wanted;
            }
            trialsBefore += replay.answered;
        }
        return List.of();
    }

    /** The number of trials that belong to the searches, once {@link #next} has returned an empty batch. */
    public int trials() {
        return trialsBefore;
    }

    /** The number of the generation that {@link #next} last returned, from 1, counted across restarts. */
    public int generation(List<TrialJournal.Trial> done) {
        return searchesDone * effort.generations() + (done.size() - trialsBefore) / effort.population() + 1;
    }

    /** One search, replayed from its seed until it asks for costs that the journal lacks. */
    private final class Replay {

        private final List<TrialJournal.Trial> known;
        private final List<List<Double>> wanted = new ArrayList<>();
        private int answered;

        Replay(List<TrialJournal.Trial> known) {
            this.known = known;
        }

        private double cost(double[] positions) {
            if (answered > effort.generations() * effort.population()) {
                throw new StopReplay();
            }
            List<Double> values = settings.denormalise(positions);
            if (answered < known.size()) {
                TrialJournal.Trial trial = known.get(answered++);
                if (!trial.values().equals(values)) {
                    throw new InputException(
                            "the trials so far are not those of this search; choose another --out, or add --overwrite.");
                }
                return trial.cost();
            }
            wanted.add(values);
            if (effort.generations() == 0 || wanted.size() == effort.population() + (known.isEmpty() ? 1 : 0)) {
                throw new StopReplay();
            }
            return 0;
        }

        void from(List<Double> start) {
            int size = settings.parameters().size();
            var random = new Well19937c(effort.seed() + searchesDone);
            try {
                new CMAESOptimizer(Integer.MAX_VALUE, 0, true, 0, 10, random, false, null)
                        .optimize(
                                MaxEval.unlimited(),
                                new ObjectiveFunction(this::cost),
                                GoalType.MINIMIZE,
                                new InitialGuess(settings.normalise(start)),
                                new SimpleBounds(new double[size], new ArrayRealVector(size, 1.0).toArray()),
                                new CMAESOptimizer.Sigma(new ArrayRealVector(size, effort.spread()).toArray()),
                                new CMAESOptimizer.PopulationSize(effort.population()));
            } catch (StopReplay expected) {
                // The optimiser has asked for a whole new generation, or has finished its last.
            }
        }
    }
}
