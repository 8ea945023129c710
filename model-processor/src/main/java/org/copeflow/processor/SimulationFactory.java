package org.copeflow.processor;

import java.io.UncheckedIOException;
import java.util.List;
import java.util.function.Function;
import org.copeflow.errors.InputException;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.api.Setup;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.api.Workers;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.spacetime.Sea;

/**
 * Makes members' empty simulations, which share one list of cells. Parameters are validated as each is made; its state is
 * allocated at the first step.
 */
public final class SimulationFactory implements Function<Member, Simulation> {
    final Sea sea;

    private final ProcessorSettings settings;
    private final Workers workers;
    private final List<Cell> cells;

    SimulationFactory(ProcessorSettings settings, Sea sea, Workers workers) {
        this.settings = settings;
        this.sea = sea;
        this.workers = workers;
        cells = List.copyOf(ProcessorSettings.cells(sea));
    }

    @Override
    public Simulation apply(Member member) {
        Simulation simulation = settings.drift().applyTo(member, start(member, cells), sea);
        if (!settings.spinUp().shared().isEmpty()) {
            requireSameClasses(member);
        }
        return simulation;
    }

    /** A new spin-up for a member. */
    SpinUp spinUp(Member member, Schedule schedule) {
        Member standIn = settings.spinUp().standIn(member);
        Simulation simulation = settings.drift().withoutTags().applyTo(standIn, start(standIn, cells), sea);
        return new SpinUp(standIn, simulation, settings.spinUp().tolerance(), sea, schedule);
    }

    private Simulation start(Member member, List<Cell> where) {
        try {
            return member.model().start(new Setup(member.species(), member.parameters(), where, workers));
        } catch (InvalidInputException e) {
            throw new InputException("[parameters] of " + member.name() + ": " + e.getMessage(), e);
        }
    }

    /** Tries the handover of a shared spin-up in one cell, so that it cannot fail when the years have been spent. */
    private void requireSameClasses(Member member) {
        List<Cell> one = cells.subList(0, 1);
        try {
            StateCopy.copy(start(settings.spinUp().standIn(member), one), start(member, one));
        } catch (InvalidInputException | UncheckedIOException e) {
            throw new InputException(
                    member.name()
                            + " cannot take the animals of a shared spin-up, since its parameters divide them into other"
                            + " classes; remove time.spin_up_shared, or run it apart.",
                    e);
        }
    }
}
