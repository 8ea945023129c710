package org.copeflow.processor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.copeflow.models.api.Frame;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.streaming.StreamHeaders;
import reactor.core.publisher.Flux;

/**
 * Orders the steps of a run. Streamed frames are stepped as they come; the first year is also kept, and replayed for
 * the rest of the spin-up and, if the forcing repeats, for every written year.
 */
final class ForcingReplay {
    /** A frame to step. Its day counts from the run's start within its spin-up year, which is 0 when written. */
    record Step(Frame frame, int firstDay, int spinUpYear) {}

    private final Schedule schedule;
    private final int yearDays;
    private final boolean keepsYear;
    private final List<Step> firstYear = new ArrayList<>();
    private int received;

    ForcingReplay(Schedule schedule) {
        this.schedule = schedule;
        yearDays = StreamHeaders.calendar(schedule).anniversary(1);
        keepsYear = schedule.getSpinUpYears() > 0 || (schedule.getRepeating() && schedule.getDays() > yearDays);
    }

    long daysInAll() {
        return (long) schedule.getSpinUpYears() * yearDays + schedule.getDays();
    }

    /** The steps that the next streamed frame makes possible. */
    Flux<Step> after(Frame frame) {
        int first = received;
        received += frame.days();
        if (!keepsYear || first >= yearDays) {
            firstYear.clear();
            return Flux.just(new Step(frame, first, 0));
        }
        Step step = new Step(frame, first, Math.min(1, schedule.getSpinUpYears()));
        firstYear.add(step);
        if (received < yearDays) {
            return Flux.just(step);
        }
        int writtenYears = schedule.getRepeating() ? (schedule.getDays() + yearDays - 1) / yearDays : 1;
        return Flux.range(1, schedule.getSpinUpYears() + writtenYears - 1)
                .concatMapIterable(this::pass, 1)
                .startWith(step);
    }

    /** The kept year on its pass through the model, counted from 0. */
    private List<Step> pass(int pass) {
        int writtenYear = pass - schedule.getSpinUpYears();
        if (writtenYear < 0) {
            return firstYear.stream()
                    .map(step -> new Step(step.frame(), step.firstDay(), pass + 1))
                    .toList();
        }
        int offset = writtenYear * yearDays;
        return firstYear.stream()
                .filter(step -> offset + step.firstDay() < schedule.getDays())
                .map(step -> new Step(
                        cut(step.frame(), schedule.getDays() - offset - step.firstDay()), offset + step.firstDay(), 0))
                .toList();
    }

    /** A frame's first days. Its transport would come after the run's end, so it is dropped. */
    private static Frame cut(Frame frame, int days) {
        if (days >= frame.days()) {
            return frame;
        }
        Map<String, float[][]> fields = new HashMap<>();
        frame.fields()
                .forEach((name, samples) ->
                        fields.put(name, Arrays.copyOf(samples, samples.length / frame.days() * days)));
        return new Frame(frame.dayOfYear(), days, frame.yearLength(), fields, Map.of());
    }
}
