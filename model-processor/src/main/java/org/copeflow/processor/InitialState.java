package org.copeflow.processor;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.copeflow.errors.InputException;
import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.api.Setup;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.api.Workers;
import org.copeflow.models.drift.DriftingSimulation;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.processor.checkpoint.CheckpointFile;
import org.copeflow.processor.checkpoint.FrameChecksums;
import org.copeflow.processor.checkpoint.StartingState;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.Checkpoint;
import org.copeflow.schemas.wire.Domain;
import org.copeflow.schemas.wire.FieldLayout;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.schemas.wire.ForcingStart;
import org.copeflow.spacetime.Sea;
import org.copeflow.streaming.StreamHeaders;

/** Gives a new member the animals of the run that start_from names. */
final class InitialState {
    /**
     * @param pending the days that the simulation has yet to be stepped through
     * @param findings what to tell the user
     */
    record Restored(PendingDays pending, List<Attribute> findings) {}

    private final Path earlier;
    private final Member member;
    private final ForcingHeader forcing;
    private final Workers workers;
    private final CheckpointFile file;
    private final Checkpoint header;

    InitialState(Path earlier, Member member, ForcingHeader forcing, Workers workers) {
        this.earlier = earlier;
        this.member = member;
        this.forcing = forcing;
        this.workers = workers;
        file = StartingState.find(
                earlier,
                member.name(),
                member.species(),
                StreamHeaders.calendar(forcing.getSchedule()).start());
        header = file.header();
        if (!header.getModel().equals(member.model().name())
                || !header.getSpecies().equals(member.species())) {
            throw new InputException("start_from: " + earlier + " is a run of another model or species than "
                    + member.name() + "'s; make them the same.");
        }
    }

    /**
     * Restores the state into a simulation. Its pending days are stepped here, with the earlier run's parameters, unless the
     * new member would step them just as that run did.
     */
    Restored restore(Simulation simulation, ForcingStart start, boolean tagged) {
        Sea sea = StreamHeaders.sea(forcing.getDomain());
        if (header.getDomain() != FrameChecksums.of(forcing.getDomain())) {
            return regrid(simulation, sea);
        }
        if (header.getOpen().getDays() > 0
                && start.getOpen().isEmpty()
                && forcing.getProvenance().contains(StreamHeaders.OPEN_ENDED)) {
            throw new InputException(
                    "start_from: " + earlier
                            + " ended within a transport interval, and the producer could not read its currents; make that directory visible to the producer too, and give a new --run-id.");
        }
        PendingDays pending = PendingDays.of(header.getPending());
        Map<String, Object> parameters = header.getPending().getParameters();
        Set<String> fields =
                forcing.getFields().stream().map(FieldLayout::getName).collect(Collectors.toSet());
        if (pending.days() == 0
                || (!tagged
                        && parameters.equals(member.parameters().values())
                        && fields.equals(pending.frame().fields().keySet()))) {
            readInto(simulation);
            return new Restored(pending, List.of());
        }
        Simulation before = startEarlier(sea);
        readInto(before);
        before.step(pending.frame(), Recorder.NOTHING);
        try {
            StateCopy.copy(before, simulation);
        } catch (InvalidInputException e) {
            throw misfit(e);
        }
        return new Restored(PendingDays.NONE, List.of());
    }

    private Restored regrid(Simulation simulation, Sea sea) {
        Domain domain = header.getGrid();
        if (domain == null) {
            throw otherPlace(
                    "grid or coast", ", or run it again with this Copeflow, which can start from a coarser grid");
        }
        Sea coarseSea = StreamHeaders.sea(domain);
        if (domain.getStation() || sea.grid().isStation() || !(simulation instanceof DriftingSimulation fine)) {
            throw otherPlace("station or grid", "");
        }
        if (coarseSea.grid().equals(sea.grid())) {
            throw otherPlace("coast", "");
        }
        CoarseStart cells = new CoarseStart(coarseSea, sea, earlier.toString());
        Simulation coarse = startEarlier(coarseSea);
        readInto(coarse);
        PendingDays pending = PendingDays.of(header.getPending());
        if (pending.days() > 0) {
            coarse.step(pending.frame(), Recorder.NOTHING);
        }
        try {
            fine.copyCells((DriftingSimulation) coarse, cells.sources);
        } catch (InvalidInputException e) {
            throw misfit(e);
        }
        return new Restored(
                PendingDays.NONE,
                List.of(new Attribute(
                        "started_from", cells.description(header.getOpen().getDays()))));
    }

    private InputException otherPlace(String what, String otherRemedy) {
        return new InputException("start_from: " + earlier + " is a run of another " + what + " than " + member.name()
                + "'s; make them the same" + otherRemedy + ".");
    }

    private InputException misfit(InvalidInputException e) {
        return new InputException(file.path() + " does not fit this model and its parameters: " + e.getMessage(), e);
    }

    /** An empty simulation with the parameters that the earlier run had for its pending days, if there are any. */
    private Simulation startEarlier(Sea sea) {
        Member before = member.withParameters(member.name(), header.getPending().getParameters());
        return member.model()
                .start(new Setup(member.species(), before.parameters(), ProcessorSettings.cells(sea), workers));
    }

    private void readInto(Simulation simulation) {
        StartingState.restore(file, in -> {
            OutputAccumulator.skip(header, in);
            StateCopy.restore(simulation, in);
        });
    }
}
