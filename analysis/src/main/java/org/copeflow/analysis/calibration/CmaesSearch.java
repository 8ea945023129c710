package org.copeflow.analysis.calibration;

import java.util.ArrayList;
import java.util.List;
import org.copeflow.errors.InputException;
import org.hipparchus.optim.InitialGuess;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.SimpleBounds;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.nonlinear.scalar.ObjectiveFunction;
import org.hipparchus.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.hipparchus.random.Well19937c;

/**
 * Hipparchus's CMA-ES, a generation at a time. The library asks for one cost after another, but draws a whole generation
 * before it looks at any. So the search is replayed from its seed, answered from the journal, until it has asked for a
 * generation that is not there. That also resumes it. A restart is another search, with the next seed, from the best
 * trial so far.
 */
public final class CmaesSearch {
    private static final class Enough extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private final CalibrationSettings settings;
    private final CalibrationSettings.Effort effort;

    /** The searches that are over, and the trials that they took; they need not be replayed again. */
    private int searchesDone;

    private int trialsBefore;

    public CmaesSearch(CalibrationSettings settings) {
        this.settings = settings;
        effort = settings.effort();
    }

    /** The values to score after the trials so far; none at the end. Each search's first batch leads with its start. */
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

    /** Once {@link #next} has no more: how many of the trials are the searches'. */
    public int trials() {
        return trialsBefore;
    }

    /** The number of the generation that {@link #next} last gave, from 1, counting through every restart. */
    public int generation(List<TrialJournal.Trial> done) {
        return searchesDone * effort.generations() + (done.size() - trialsBefore) / effort.population() + 1;
    }

    /** One search, run from its seed until it asks for what is not known. */
    private final class Replay {
        private final List<CalibrationSettings.Range> ranges = settings.parameters();
        private final List<TrialJournal.Trial> known;
        private final List<List<Double>> wanted = new ArrayList<>();
        private int answered;

        Replay(List<TrialJournal.Trial> known) {
            this.known = known;
        }

        private double cost(double[] shares) {
            if (answered > effort.generations() * effort.population()) {
                throw new Enough();
            }
            List<Double> values = settings.values(shares);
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
                throw new Enough();
            }
            return 0;
        }

        void from(List<Double> start) {
            try {
                new CMAESOptimizer(
                                Integer.MAX_VALUE,
                                0,
                                true,
                                0,
                                10,
                                new Well19937c(effort.seed() + searchesDone),
                                false,
                                null)
                        .optimize(
                                MaxEval.unlimited(),
                                new ObjectiveFunction(this::cost),
                                GoalType.MINIMIZE,
                                new InitialGuess(settings.shares(start)),
                                new SimpleBounds(
                                        new double[ranges.size()],
                                        ranges.stream().mapToDouble(range -> 1).toArray()),
                                new CMAESOptimizer.Sigma(ranges.stream()
                                        .mapToDouble(range -> effort.spread())
                                        .toArray()),
                                new CMAESOptimizer.PopulationSize(effort.population()));
            } catch (Enough expected) {
                // It has asked for a whole new generation, or has had all of its generations.
            }
        }
    }
}
