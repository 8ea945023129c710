package org.copeflow.processor;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import org.copeflow.processor.checkpoint.MemberCheckpoints;
import org.copeflow.streaming.metrics.Phase;
import org.jspecify.annotations.Nullable;

/** The meters of a member that this process is stepping. */
final class MemberMeters {
    private final MeterRegistry registry;
    private final Timer steps;
    private final Timer stepping;
    private final Timer saving;
    private final String member;
    private final List<Gauge> gauges = new ArrayList<>();
    private final AtomicReference<Double> transport = new AtomicReference<>();

    MemberMeters(MeterRegistry registry, String member, @Nullable MemberCheckpoints checkpoints) {
        this.registry = registry;
        steps = registry.timer("copeflow.model.steps", "member", member);
        stepping = Phase.STEP.timer(registry);
        saving = Phase.CHECKPOINT.timer(registry);
        this.member = member;
        if (checkpoints != null) {
            gauges.add(Gauge.builder("copeflow.checkpoint.age.seconds", checkpoints::ageSeconds)
                    .tag("member", member)
                    .register(registry));
        }
    }

    /** The most by which a cell's shares and export miss 1 in the latest matrices. */
    void transported(double residual) {
        if (transport.getAndSet(residual) == null) {
            gauges.add(Gauge.builder("copeflow.budget.residual", transport::get)
                    .tags("member", member, "budget", "transport")
                    .register(registry));
        }
    }

    void stepped(long nanos) {
        stepping.record(nanos, TimeUnit.NANOSECONDS);
        steps.record(nanos, TimeUnit.NANOSECONDS);
    }

    void checkpoint(Runnable save) {
        saving.record(save);
    }

    void remove() {
        gauges.forEach(registry::remove);
    }
}
