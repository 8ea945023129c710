package org.copeflow.pipeline.resume;

import java.nio.file.Path;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.copeflow.errors.InputException;
import org.copeflow.pipeline.config.Configuration;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.processor.checkpoint.CheckpointFile;
import org.copeflow.processor.checkpoint.StartingState;
import org.copeflow.producer.settings.StreamedPart;
import org.copeflow.schemas.wire.Domain;
import org.copeflow.schemas.wire.ForcingStart;
import org.copeflow.schemas.wire.OpenInterval;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.Grid;
import org.copeflow.streaming.StreamHeaders;

/** Gathers the open transport intervals that a stream goes on from. */
public final class StartingInterval {
    private StartingInterval() {}

    /** A stream from the run's first day, with any interval that start_from left open. */
    public static StreamedPart ofNewRun(Configuration configuration, int windowDays, int mostDays) {
        return new StreamedPart(
                new ForcingStart(0, windowDays, 0, ofStartFrom(configuration).orElse(List.of())), mostDays, true);
    }

    /** Empty if start_from is set, and its checkpoints cannot be read here. The workers say why, if they need them. */
    static Optional<List<OpenInterval>> ofStartFrom(Configuration configuration) {
        Supplier<Path> earlier = configuration.processor().startFrom();
        if (earlier == null) {
            return Optional.of(List.of());
        }
        try {
            CalendarDate start = configuration.producer().time().start();
            Grid grid = configuration.producer().space().grid();
            return Optional.of(of(
                    configuration,
                    member -> Optional.of(StartingState.find(earlier.get(), member.name(), member.species(), start))
                            .filter(file -> !isOnAnotherGrid(file, grid))));
        } catch (InputException unreadable) {
            return Optional.empty();
        }
    }

    private static boolean isOnAnotherGrid(CheckpointFile file, Grid grid) {
        Domain domain = file.header().getGrid();
        return domain != null && !StreamHeaders.sea(domain).grid().equals(grid);
    }

    /** One for each change of the forcing, from the first member with that change that has a checkpoint. */
    static List<OpenInterval> of(Configuration configuration, Function<Member, Optional<CheckpointFile>> checkpoints) {
        Map<String, OpenInterval> found = new LinkedHashMap<>();
        for (Member member : configuration.processor().members()) {
            if (!found.containsKey(member.forcing())) {
                checkpoints
                        .apply(member)
                        .map(file -> file.header().getOpen())
                        .filter(open -> !open.getOrigin().isEmpty())
                        .ifPresent(open -> found.put(member.forcing(), open));
            }
        }
        // Members that leave the currents alone share the run's own, even if every member changes some other field.
        found.values().stream()
                .min(Comparator.comparing(open -> !open.getForcing().isEmpty()))
                .ifPresent(own -> found.putIfAbsent("", own));
        return found.entrySet().stream()
                .map(each -> OpenInterval.newBuilder(each.getValue())
                        .setForcing(each.getKey())
                        .build())
                .toList();
    }
}
