package org.copeflow.streaming.coordination;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.copeflow.schemas.wire.StageState;
import org.copeflow.schemas.wire.StageStatus;
import org.copeflow.streaming.topics.Backlog;

/** The latest status received from each process of a run. Times are nanoseconds on the supervisor's clock. */
final class Heartbeats {
    /** A process that is silent for this long is presumed dead, though its stage may still be restarted. */
    static final long TIMEOUT = Duration.ofSeconds(4).toNanos();

    /**
     * @param position the next offset that the process will read
     * @param historical whether it was already on the topic when this process started */
    record Heartbeat(StageStatus status, long position, long receivedAt, boolean historical) {
        boolean is(StageState state) {
            return status.getState() == state;
        }
    }

    /** Keyed by process id, in order of arrival. */
    private final Map<String, Heartbeat> latest = new LinkedHashMap<>();

    synchronized void add(String process, Heartbeat heartbeat) {
        latest.remove(process);
        latest.put(process, heartbeat);
    }

    private Stream<Heartbeat> of(PipelineStage stage) {
        return latest.values().stream().filter(each -> each.status.getStage().equals(stage.command()));
    }

    /** A stage's latest status, except that a RUNNING does not supersede a FINISHED. */
    synchronized Optional<Heartbeat> last(PipelineStage stage) {
        return of(stage).reduce((old, next) -> old.is(StageState.FINISHED) && next.is(StageState.RUNNING) ? old : next);
    }

    /** Whether a process of the stage has recently reported RUNNING, optionally counting historical reports. */
    synchronized boolean isRunning(PipelineStage stage, long now, boolean orHistorical) {
        return running(stage, now).anyMatch(each -> orHistorical || !each.historical);
    }

    private Stream<Heartbeat> running(PipelineStage stage, long now) {
        return of(stage).filter(each -> each.is(StageState.RUNNING) && now - each.receivedAt < TIMEOUT);
    }

    /** How far the slowest running process of a stage has read. */
    synchronized long slowestPosition(PipelineStage stage, long now) {
        return running(stage, now).mapToLong(Heartbeat::position).min().orElse(Backlog.NO_READER);
    }

    /** Drops the failures of an earlier attempt. */
    synchronized void forgetFailures() {
        latest.values().removeIf(each -> each.is(StageState.FAILED) || each.is(StageState.BAD_INPUT));
    }
}
