package org.copeflow.processor;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import org.copeflow.errors.InputException;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.drift.DriftingSimulation;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.spacetime.Region;
import org.copeflow.spacetime.Sea;
import org.jspecify.annotations.Nullable;

/**
 * Open edges, a seed region and tags of origin, which only the basin models support.
 *
 * @param seedRegion null to seed as the model's parameters say
 * @param tagged the regions whose animals are followed
 * @param regions finds the cells of a named region
 */
public record DriftSettings(
        boolean openEdges, @Nullable String seedRegion, List<String> tagged, BiFunction<String, Sea, Region> regions) {
    public static final DriftSettings NONE =
            new DriftSettings(false, null, List.of(), (name, sea) -> Region.whole(sea));

    DriftSettings withoutTags() {
        return new DriftSettings(openEdges, seedRegion, List.of(), regions);
    }

    /** Sets up a new simulation, and returns it. */
    Simulation applyTo(Member member, Simulation simulation, Sea sea) {
        if (!openEdges && seedRegion == null && tagged.isEmpty()) {
            return simulation;
        }
        if (!(simulation instanceof DriftingSimulation drifting)) {
            throw new InputException(
                    "the model " + member.model().name()
                            + " has no open edges or origins; use wilson or speirs, or remove domain.inflow, domain.parent and [origins].");
        }
        if (openEdges) {
            drifting.openEdges();
        }
        if (seedRegion != null) {
            drifting.seedOnly(regions.apply(seedRegion, sea).cells());
        }
        if (!tagged.isEmpty()) {
            drifting.tagOrigins(cellsOfOrigins(sea));
        }
        return simulation;
    }

    private Map<String, int[]> cellsOfOrigins(Sea sea) {
        Map<String, int[]> origins = new LinkedHashMap<>();
        Map<Integer, String> owners = new HashMap<>();
        for (String name : tagged) {
            int[] cells = regions.apply(name, sea).cells();
            origins.put(name, cells);
            for (int cell : cells) {
                String other = owners.put(cell, name);
                if (other != null) {
                    throw new InputException(
                            "the regions " + other + " and " + name + " overlap at " + sea.position(cell)
                                    + ", so its animals would have two origins; change one, or leave it out of origins.regions.");
                }
            }
        }
        return origins;
    }
}
