package org.copeflow.models.bandara;

import static org.copeflow.models.bandara.Individuals.GENES;

import java.io.IOException;
import java.util.Arrays;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.common.ColumnOutputs;
import org.copeflow.models.common.KeyedRandom;
import org.copeflow.models.common.StateStream;

/** Seeding, mating, spawning and inheritance: the part of a step in which individuals meet. It runs on one thread. */
final class Breeding {
    /** Sets the random numbers for breeding apart from those of the same animal's own step. */
    private static final long STREAM = 1L << 40;

    private final Individuals all;
    private final KeyedRandom random;
    private final int ceiling;
    private final double seedsPerStep;
    private final float eggCarbon;
    private final double femaleFraction;
    private final double diapauseFraction;
    private final int shallowest;
    private final int deepest;
    private final int maxEggs;
    private final double crossoverChance;
    private final boolean extrapolate;
    private final double[] mutationChance;
    private double seedsOwed;
    private long nextId = 1;

    Breeding(Parameters p, Individuals all) {
        this.all = all;
        random = new KeyedRandom(p.whole("seed"));
        ceiling = p.whole("max_population");
        seedsPerStep = p.number("seed_fraction") * ceiling;
        eggCarbon = (float) p.number("egg_carbon");
        femaleFraction = p.number("female_fraction");
        diapauseFraction = p.number("diapause_fraction");
        shallowest = p.whole("diapause_shallowest");
        deepest = p.whole("diapause_deepest");
        maxEggs = p.whole("max_eggs");
        crossoverChance = p.number("crossover_chance");
        extrapolate = p.is("crossover", "extrapolate");
        mutationChance = Bandara.GENES.stream()
                .mapToDouble(gene -> p.number("mutation_" + gene))
                .toArray();
    }

    /** Room for the ceiling, for the dead until they are cleared, and for clutches rounded up. */
    static int capacity(int ceiling) {
        return ceiling + ceiling / 50 + 1000;
    }

    /** Adds a step's eggs with random genes, as far as there is room. */
    void seed(long step, StepEvents day) {
        random.key(0, step + STREAM);
        for (seedsOwed += seedsPerStep; seedsOwed >= 1; seedsOwed -= 1) {
            if (all.count < ceiling) {
                int egg = addEgg();
                for (int gene = 0; gene < GENES; gene++) {
                    all.genes[GENES * egg + gene] = (float) random.next();
                }
                day.carbon[ColumnOutputs.SEEDED] += eggCarbon;
            }
        }
    }

    private int addEgg() {
        int traits = (random.next() < femaleFraction ? Individuals.FEMALE : 0)
                | (random.next() < diapauseFraction ? Individuals.BOUND_FOR_DIAPAUSE : 0);
        return all.addEgg(nextId++, eggCarbon, traits, random.between(shallowest, deepest));
    }

    /** Mates and spawns the survivors of a step, and clears away its dead. */
    void breed(StepEvents[] pieces, long step, StepEvents day) {
        int[] males = places(pieces, piece -> piece.males);
        int[] females = places(pieces, piece -> piece.females);
        int[] dead = places(pieces, piece -> piece.dead);
        long wanted = 0;
        for (int mother : females) {
            if (all.has(mother, Individuals.MATED)) {
                wanted += clutch(mother);
            } else if (males.length > 0) {
                int father = males[random.key(all.id[mother], step + STREAM).between(0, males.length - 1)];
                System.arraycopy(all.genes, GENES * father, all.mateGenes, GENES * mother, GENES);
                all.traits[mother] = (byte) (all.traits[mother] | Individuals.MATED);
            }
        }
        double share = Math.min(1, Math.max(0, ceiling - all.count + dead.length) / Math.max(1, (double) wanted));
        Nursery nursery = new Nursery(dead);
        IntStream.Builder spent = IntStream.builder();
        for (int mother : females) {
            if (clutch(mother) > 0 && lay(mother, share, step, nursery, day)) {
                spent.add(mother);
                day.carbon[ColumnOutputs.DIED] -= all.carbon(mother);
            }
        }
        // From the top down, so that the animal moved into a free place is never itself one of the dead.
        int[] gone =
                IntStream.concat(nursery.unusedPlaces(), spent.build()).sorted().toArray();
        for (int k = gone.length - 1; k >= 0; k--) {
            all.remove(gone[k]);
        }
    }

    private static int[] places(StepEvents[] pieces, Function<StepEvents, IntStream.Builder> which) {
        return Stream.of(pieces)
                .map(which)
                .flatMapToInt(IntStream.Builder::build)
                .toArray();
    }

    private int clutch(int mother) {
        return (int) (all.unlaid[mother] / (double) eggCarbon);
    }

    /** Returns whether she has now laid her last egg. Eggs that the ceiling cuts count towards that. */
    private boolean lay(int mother, double share, long step, Nursery nursery, StepEvents day) {
        random.key(all.id[mother], step + STREAM);
        int clutch = clutch(mother);
        int kept = (int) (clutch * share + random.next());
        int born = 0;
        for (; born < kept && nursery.hasRoom(); born++) {
            int egg = nursery.place(addEgg());
            for (int gene = 0; gene < GENES; gene++) {
                all.genes[GENES * egg + gene] =
                        inherit(all.genes[GENES * mother + gene], all.mateGenes[GENES * mother + gene], gene);
            }
        }
        all.unlaid[mother] = (float) (all.unlaid[mother] - clutch * (double) eggCarbon);
        all.eggsLaid[mother] = (short) Math.min(maxEggs, all.eggsLaid[mother] + clutch);
        day.carbon[ColumnOutputs.DISCARDED] -= (clutch - born) * (double) eggCarbon;
        day.eggs += born;
        return all.eggsLaid[mother] >= maxEggs;
    }

    private float inherit(double mother, double father, int gene) {
        if (random.next() < mutationChance[gene]) {
            return (float) random.next();
        }
        if (random.next() >= crossoverChance) {
            return (float) mother;
        }
        double r = random.next();
        return (float)
                (extrapolate
                        ? Math.max(0, Math.min(1, mother + r * (mother - father)))
                        : r * mother + (1 - r) * father);
    }

    /** Puts new eggs in the places of the step's dead, while there are any. */
    private final class Nursery {
        private final int[] free;
        private int used;

        Nursery(int[] free) {
            this.free = free;
        }

        boolean hasRoom() {
            return all.count < all.id.length;
        }

        int place(int last) {
            if (used == free.length) {
                return last;
            }
            all.remove(free[used]);
            return free[used++];
        }

        IntStream unusedPlaces() {
            return Arrays.stream(free, used, free.length);
        }
    }

    void exchange(StateStream state) throws IOException {
        seedsOwed = state.of(seedsOwed);
        nextId = state.of(nextId);
    }
}
