package org.copeflow.models.bandara;

import java.util.Arrays;
import java.util.stream.Stream;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.api.Setup;
import org.copeflow.models.api.Workers;
import org.copeflow.models.common.ColumnOutputs;
import org.copeflow.models.common.StageCensus;

/** The individuals, with what steps and counts them. */
final class Population {
    /** Fixed, so that sums are taken in the same order on any number of threads. */
    private static final int ANIMALS_PER_PIECE = 2048;

    /** The animals at the end of a day, and each gene summed over them. */
    static final class Count {
        final StageCensus stages = new StageCensus();
        final double[] genes = new double[Individuals.GENES];
    }

    final Individuals all;
    final Breeding breeding;

    private final IndividualStepper stepper;
    private final Workers workers;

    Population(Setup setup, BandaraRates rates, WaterColumn water, ColumnOutputs outputs) {
        Parameters p = setup.parameters();
        workers = setup.workers();
        all = new Individuals(Breeding.capacity(p.whole("max_population")));
        breeding = new Breeding(p, all);
        stepper = new IndividualStepper(p, rates, all, water, outputs);
    }

    private int pieces() {
        return (all.count + ANIMALS_PER_PIECE - 1) / ANIMALS_PER_PIECE;
    }

    private int end(int piece) {
        return Math.min(all.count, (piece + 1) * ANIMALS_PER_PIECE);
    }

    /** Steps every animal, then breeds them. Their depths go into the day's from {@code depthOffset}. */
    void step(long step, StepEvents day, int depthOffset) {
        StepEvents[] pieces = new StepEvents[pieces()];
        workers.run(
                pieces.length,
                (lane, piece) -> pieces[piece] = stepper.step(piece * ANIMALS_PER_PIECE, end(piece), step));
        Stream.of(pieces).forEach(piece -> day.add(piece, depthOffset));
        breeding.breed(pieces, step, day);
    }

    Count count() {
        Count[] pieces = new Count[pieces()];
        workers.run(pieces.length, (lane, piece) -> {
            Count count = new Count();
            for (int i = piece * ANIMALS_PER_PIECE, end = end(piece); i < end; i++) {
                count.stages.add(
                        all.stage[i],
                        all.phase[i] == Individuals.DIAPAUSE,
                        1,
                        all.structure[i],
                        all.reserve[i],
                        all.unlaid[i]);
                for (int gene = 0; gene < Individuals.GENES; gene++) {
                    count.genes[gene] += all.genes[Individuals.GENES * i + gene];
                }
            }
            pieces[piece] = count;
        });
        Count whole = new Count();
        for (Count piece : pieces) {
            whole.stages.add(piece.stages);
            Arrays.setAll(whole.genes, gene -> whole.genes[gene] + piece.genes[gene]);
        }
        return whole;
    }
}
