package org.copeflow.processor;

import java.util.ArrayList;
import java.util.List;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.streaming.StreamHeaders;
import reactor.core.publisher.Flux;

/**
 * Turns streamed frames into model steps. Each frame is stepped as it arrives. The first year is also cached, and
 * replayed for the remaining spin-up years and, if the forcing repeats, for every output year.
 */
final class ForcingReplay {
    /** A frame to step from a run day. {@code spinUpYear} counts from 1, and is 0 once output is being written. */
    record Step(FrameSet frame, int firstDay, int spinUpYear) {
        /** The rest of it, for a member whose checkpoint lies within it. */
        Step after(int days) {
            return new Step(frame.slice(days, frame.days()), firstDay + days, spinUpYear);
        }
    }

    private final Schedule schedule;
    private final int yearDays;
    private final boolean cachesYear;
    private final List<Step> firstYear = new ArrayList<>();
    private int daysReceived;

    /** @param firstDay of the stream; if it is not 0, the spin-up is over */
    ForcingReplay(Schedule schedule, int firstDay) {
        daysReceived = firstDay;
        this.schedule = schedule;
        yearDays = StreamHeaders.calendar(schedule).anniversary(1);
        cachesYear = firstDay == 0 && StreamHeaders.replaysFirstYear(schedule);
    }

    long totalDays() {
        return StreamHeaders.totalDays(schedule);
    }

    /** The steps that the next streamed frame makes possible. */
    Flux<Step> stepsFor(FrameSet frame) {
        int first = daysReceived;
        daysReceived += frame.days();
        if (!cachesYear || first >= yearDays) {
            firstYear.clear();
            return first < schedule.getDays() ? Flux.just(new Step(frame, first, 0)) : Flux.empty();
        }
        Step written = new Step(frame, first, 0);
        firstYear.add(written);
        Step step = schedule.getSpinUpYears() > 0 ? new Step(frame.inSpinUp(), first, 1) : written;
        if (daysReceived < yearDays) {
            return Flux.just(step);
        }
        int writtenYears = schedule.getRepeating() ? (schedule.getDays() + yearDays - 1) / yearDays : 1;
        return Flux.range(1, schedule.getSpinUpYears() + writtenYears - 1)
                .concatMapIterable(this::repeatYear, 1)
                .startWith(step);
    }

    /** The steps of one repetition of the cached year. Repetition 0 is the streamed one. */
    private List<Step> repeatYear(int repetition) {
        int writtenYear = repetition - schedule.getSpinUpYears();
        int offset = writtenYear * yearDays;
        List<Step> steps = new ArrayList<>();
        for (Step step : firstYear) {
            int day = offset + step.firstDay();
            if (writtenYear < 0) {
                steps.add(new Step(step.frame().inSpinUp(), step.firstDay(), repetition + 1));
            } else if (day < schedule.getDays()) {
                steps.add(new Step(
                        step.frame().slice(0, Math.min(step.frame().days(), schedule.getDays() - day)), day, 0));
            }
        }
        return steps;
    }
}
