package org.copeflow.streaming.coordination;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.copeflow.schemas.wire.StageState;
import org.copeflow.schemas.wire.StageStatus;

/** What has been heard from the processes of a run. Times are nanoseconds on the listener's own clock. */
final class Heartbeats {
    /** A process that has not spoken for this long is taken for dead, though its stage may yet be started again. */
    static final long ALIVE = Duration.ofSeconds(4).toNanos();

    /** @param old whether it was said before the listener started */
    record Heard(StageStatus status, long at, boolean old) {
        boolean is(StageState state) {
            return status.getState() == state;
        }
    }

    /** By process, with the latest last. */
    private final Map<String, Heard> heard = new LinkedHashMap<>();

    synchronized void hear(String process, StageStatus status, long now, boolean old) {
        heard.remove(process);
        heard.put(process, new Heard(status, now, old));
    }

    private Stream<Heard> of(PipelineStage stage) {
        return heard.values().stream().filter(each -> each.status.getStage().equals(stage.command()));
    }

    /** A stage's last word. Once one of its processes has finished, that is what counts. */
    synchronized Optional<Heard> last(PipelineStage stage) {
        return of(stage)
                .reduce((before, after) ->
                        before.is(StageState.FINISHED) && after.is(StageState.RUNNING) ? before : after);
    }

    /** Whether any of a stage's processes has said lately that it runs; with {@code orOld}, or may have. */
    synchronized boolean isRunning(PipelineStage stage, long now, boolean orOld) {
        return of(stage).anyMatch(each -> each.is(StageState.RUNNING) && now - each.at < ALIVE && (orOld || !each.old));
    }

    /** Drops the failures of an earlier attempt. */
    synchronized void forgetFailures() {
        heard.values().removeIf(each -> each.is(StageState.FAILED) || each.is(StageState.BAD_INPUT));
    }
}
