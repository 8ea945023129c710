package org.copeflow.processor;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.processor.checkpoint.CheckpointFile;
import org.copeflow.processor.checkpoint.Checkpoints;
import org.copeflow.processor.checkpoint.FrameChecksums;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.schemas.wire.ForcingStart;
import org.copeflow.schemas.wire.ReadPosition;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.streaming.StreamHeaders;
import org.copeflow.streaming.topics.Bookmarks;

/** Deletes the forcing from before every member's oldest checkpoint, and has members wait for the checkpoints after it. */
final class ForcingTrimmer {
    /** A member's checkpoint cannot be resumed until the sink, which has started again, has rewritten its results. */
    static final class SinkBehindException extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    private final Bookmarks bookmarks;
    private final Checkpoints checkpoints;
    private final List<Member> everyMember;
    private final Set<String> awaited = new HashSet<>();

    ForcingTrimmer(Bookmarks bookmarks, Checkpoints checkpoints, List<Member> everyMember) {
        this.bookmarks = bookmarks;
        this.checkpoints = checkpoints;
        this.everyMember = everyMember;
    }

    /** @param next what the stream would go on from at that position */
    void trim(ReadPosition position, ForcingStart next, ForcingHeader header) {
        Schedule schedule = header.getSchedule();
        int day = next.getFirstDay();
        boolean replayed = schedule.getRepeating()
                || (schedule.getSpinUpYears() > 0
                        && day < StreamHeaders.calendar(schedule).anniversary(1));
        if (replayed || day == StreamHeaders.streamedDays(schedule)) {
            return;
        }
        int domain = FrameChecksums.of(header.getDomain());
        long kept = everyMember.stream()
                .mapToLong(member -> checkpoints.oldestUsable(member.name(), domain))
                .min()
                .orElse(0);
        bookmarks.trim(
                position,
                List.of(next, header),
                preamble -> StreamHeaders.daysBefore((ForcingStart) preamble.get(0), schedule) <= kept);
    }

    /** Throws if a member has a checkpoint to go on from, but must wait for the sink. It cannot start again instead. */
    void requireSink(Member member, ForcingStart start, ForcingHeader header) {
        long needed = StreamHeaders.daysBefore(start, header.getSchedule());
        if (needed > 0 && bookmarks.newest().isPresent()) {
            List<CheckpointFile> files = checkpoints
                    .ofRun(member.name(), FrameChecksums.of(header.getDomain()))
                    .filter(file -> file.header().getDaysDone() >= needed)
                    .toList();
            if (!files.isEmpty() && files.stream().noneMatch(checkpoints::hasSinkReached)) {
                if (awaited.add(member.name())) {
                    checkpoints
                            .notices()
                            .accept("Waiting for the sink to write the results of " + member.name()
                                    + " up to its checkpoint.");
                }
                throw new SinkBehindException();
            }
        }
    }

    /** Whether a pass over the forcing that has failed can simply be begun again. */
    boolean isPassing(Throwable failure) {
        return failure instanceof SinkBehindException || bookmarks.explains(failure);
    }
}
