package org.copeflow.processor;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.copeflow.errors.InputException;
import org.copeflow.models.api.Output;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.api.Tally;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.spacetime.Sea;
import org.copeflow.streaming.StreamHeaders;
import org.jspecify.annotations.Nullable;

/**
 * A spin-up that may stop early, or serve several members. It steps a simulation of its own, whose animals the members take
 * when it is over. Its result depends on neither which members share it nor where they run.
 */
final class SpinUp {
    private static final String ABUNDANCE = "abundance";

    /** One year's change can be small by chance, as when a population turns from growth to decline. */
    private static final int STEADY_YEARS = 2;

    final Member member;
    final Simulation simulation;

    private final double tolerance;
    private final int cells;
    private final int yearDays;
    private final int mostYears;
    private final AnnualMeans means;

    private int steadyYears;
    private @Nullable Tally sample;
    private @Nullable List<Attribute> findings;

    /** @param simulation of the member, empty and with no tags of origin */
    SpinUp(Member member, Simulation simulation, double tolerance, Sea sea, Schedule schedule) {
        this.member = member;
        this.simulation = simulation;
        this.tolerance = tolerance;
        cells = sea.size();
        yearDays = StreamHeaders.calendar(schedule).anniversary(1);
        mostYears = schedule.getSpinUpYears();
        means = new AnnualMeans(sea);
        BitSet everywhere = new BitSet();
        everywhere.set(0, cells);
        simulation.recordOnly(Set.of(ABUNDANCE), everywhere);
    }

    /** The recorder of the next frame. It samples only the last day, which costs next to nothing. */
    Recorder recorder(int days) {
        Tally last = tolerance > 0 ? new Tally(simulation.outputs(), cells) : null;
        sample = last;
        return day -> day == days - 1 ? last : null;
    }

    /** Takes in the step that has just been made, with any pending days, which are so many in all. */
    void stepped(ForcingReplay.Step step, int days) {
        if (sample != null) {
            means.add(sample.sums(abundance()), days);
            sample = null;
        }
        if (step.firstDay() + step.frame().days() == yearDays) {
            endYear(step.spinUpYear());
        }
    }

    private Output abundance() {
        return simulation.outputs().stream()
                .filter(output -> output.name().equals(ABUNDANCE))
                .findFirst()
                .orElseThrow(
                        () -> new InputException("the model " + member.model().name()
                                + " has no abundance to judge a spin-up by; remove time.spin_up_tolerance."));
    }

    private void endYear(int year) {
        if (tolerance == 0) {
            findings = year == mostYears ? List.of() : null;
            return;
        }
        AnnualMeans.Change change = means.endYear();
        steadyYears = year > 1 && change.size() <= tolerance ? steadyYears + 1 : 0;
        if (steadyYears == STEADY_YEARS || year == mostYears) {
            findings = List.of(new Attribute("spin_up_reached", describe(year, change)));
        }
    }

    private String describe(int years, AnnualMeans.Change change) {
        if (means.wasEmpty()) {
            return "stopped after " + years + " years with NO ANIMALS.";
        }
        String last = String.format(
                Locale.ROOT,
                "In the last, the annual mean abundance changed by %s%.1f %%%s, against a tolerance of %.1f %% for %d years running.",
                means.boxes() > 1 ? "up to " : "",
                100 * change.size(),
                means.boxes() > 1
                        ? " (in the " + AnnualMeans.BOX_DEGREES + " degree box around " + change.position() + ")"
                        : "",
                100 * tolerance,
                STEADY_YEARS);
        return steadyYears == STEADY_YEARS
                ? "converged after " + years + " years. " + last
                : "NOT converged after " + years + " years. " + last + " Raise time.spin_up_years.";
    }

    /** What to tell the user of it, once it is over; until then null. */
    @Nullable
    List<Attribute> findings() {
        return findings;
    }

    void save(DataOutput out) throws IOException {
        simulation.save(out);
        means.save(out);
        out.writeInt(steadyYears);
    }

    void restore(DataInput in) throws IOException {
        simulation.restore(in);
        means.restore(in);
        steadyYears = in.readInt();
    }
}
