package org.copeflow.models.basin;

import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.Parameters;

/** Where and when eggs are added to start the population. */
final class Seeding {
    private final double[] eggs;
    private final int days;
    private final double west;
    private final double perDay;

    Seeding(Parameters parameters, List<Cell> cells) {
        days = parameters.whole("seed_days");
        west = parameters.number("seed_west");
        perDay = parameters.number("seed_eggs");
        eggs = cells.stream()
                .mapToDouble(cell -> Math.IEEEremainder(cell.lon(), 360) >= west ? perDay : 0)
                .toArray();
    }

    private Seeding(Seeding other, IntToDoubleFunction eggsOfCell) {
        days = other.days;
        west = other.west;
        perDay = other.perDay;
        eggs = IntStream.range(0, other.eggs.length).mapToDouble(eggsOfCell).toArray();
    }

    /** The same seeding in just these cells, whatever seed_west says. */
    Seeding movedTo(int[] cells) {
        Set<Integer> seeded = IntStream.of(cells).boxed().collect(Collectors.toSet());
        return new Seeding(this, cell -> seeded.contains(cell) ? perDay : 0);
    }

    /** The part of this seeding that falls in some cells. */
    Seeding within(IntPredicate cells) {
        return new Seeding(this, cell -> cells.test(cell) ? eggs[cell] : 0);
    }

    /** Eggs per m2 on a day counted from the first that was stepped. */
    double eggs(int cell, long day) {
        return day < days ? eggs[cell] : 0;
    }

    /** Whether seeding continues after {@code daysStepped} days. */
    boolean lastsBeyond(long daysStepped) {
        return daysStepped < days;
    }

    List<String> warnings() {
        return days > 0 && DoubleStream.of(eggs).anyMatch(each -> each > 0)
                ? List.of()
                : List.of("No cell is seeded, so every abundance is zero. Eggs go only to cells east of seed_west = "
                        + west + "; check that, seed_eggs and seed_days.");
    }
}
