package org.copeflow.models.basin;

import java.util.List;
import java.util.stream.DoubleStream;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.Parameters;

/** Where and when eggs are added to start the population. */
final class Seeding {
    private final double[] eggs;
    private final int days;
    private final double west;

    Seeding(Parameters parameters, List<Cell> cells) {
        days = parameters.whole("seed_days");
        west = parameters.number("seed_west");
        double perDay = parameters.number("seed_eggs");
        eggs = cells.stream()
                .mapToDouble(cell -> Math.IEEEremainder(cell.lon(), 360) >= west ? perDay : 0)
                .toArray();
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
