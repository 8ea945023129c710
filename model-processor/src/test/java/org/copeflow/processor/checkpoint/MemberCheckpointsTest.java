package org.copeflow.processor.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.copeflow.schemas.wire.Checkpoint;
import org.copeflow.schemas.wire.OpenInterval;
import org.copeflow.schemas.wire.PendingForcing;
import org.copeflow.schemas.wire.ResultResume;
import org.copeflow.spacetime.CalendarDate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MemberCheckpointsTest {
    private static final RunIdentity RUN =
            new RunIdentity(List.of("model = \"wilson\""), CalendarDate.parse("2002-01-01"));

    @TempDir
    Path directory;

    private int recordsWritten = 99;
    private int windowDays;

    private Checkpoints.SinkProgress sink() {
        return new Checkpoints.SinkProgress() {
            @Override
            public boolean hasWritten(ResultResume amount) {
                return amount.getRecords() <= recordsWritten;
            }

            @Override
            public void rewind(ResultResume amount) {
                recordsWritten = amount.getRecords();
            }
        };
    }

    private MemberCheckpoints worker() {
        return new MemberCheckpoints(new Checkpoints(directory, RUN, sink(), null, notice -> {}), "a");
    }

    /** One record a day, and the day as the state. */
    private void save(MemberCheckpoints worker, int day) {
        worker.save(
                new Checkpoint(
                        "a",
                        "wilson",
                        "finmarchicus",
                        RUN.settings(),
                        "2002-01-01",
                        7,
                        (long) day,
                        "2001-01-01",
                        false,
                        true,
                        day,
                        Map.of(),
                        List.of(),
                        List.of(),
                        List.of(),
                        ByteBuffer.allocate(0),
                        0,
                        windowDays,
                        new OpenInterval("", "", 0, Map.of()),
                        new PendingForcing(0, 0, 0, Map.of(), Map.of()),
                        null,
                        List.of()),
                out -> out.writeInt(day));
    }

    private int resumedDay() {
        int[] day = {0};
        worker().resume(7, "", header -> in -> day[0] = in.readInt());
        return day[0];
    }

    @Test
    void startingAgainWithAnotherReadingOfTheForcingIsSaid() {
        save(worker(), 1);
        recordsWritten = 0;
        List<String> notices = new ArrayList<>();
        RunIdentity changed = new RunIdentity(
                List.of("forcing.food.units = \"mg C m-3\"", RUN.settings().get(0)), RUN.end());
        var worker = new MemberCheckpoints(new Checkpoints(directory, changed, sink(), null, notices::add), "a");
        assertThat(worker.resume(7, "", header -> in -> {})).isFalse();
        assertThat(notices).singleElement().asString().contains("starts again, with the forcing as it is now read");
    }

    @Test
    void aStaleWorkerNeverReplacesOrRemovesNewerState() {
        MemberCheckpoints stale = worker();
        MemberCheckpoints successor = worker();
        save(stale, 1);
        IntStream.of(8, 9).forEach(day -> save(successor, day));
        IntStream.of(2, 3, 4).forEach(day -> save(stale, day));
        assertThat(resumedDay()).isEqualTo(9);
    }

    @Test
    void aCheckpointAheadOfTheOutputIsNotResumedAndDoesNotPushOutOneThatIsNot() {
        recordsWritten = 2;
        MemberCheckpoints worker = worker();
        IntStream.rangeClosed(1, 6).forEach(day -> save(worker, day));
        assertThat(resumedDay()).isEqualTo(2);
        recordsWritten = 7;
        save(worker, 7);
        assertThat(Checkpoints.checkpointPaths(directory.resolve("checkpoints/a")))
                .hasSize(2);
    }

    @Test
    void everyCheckpointInTheWindowIsKeptAndNoOlderOne() {
        windowDays = 3;
        MemberCheckpoints worker = worker();
        IntStream.rangeClosed(1, 9).forEach(day -> save(worker, day));
        assertThat(Checkpoints.newestFirst(directory.resolve("checkpoints/a")))
                .extracting(file -> file.header().getDaysDone())
                .containsExactly(9L, 8L, 7L, 6L);
    }

    @Test
    void aCopyThatAUserHasNamedIsNotPruned() throws IOException {
        MemberCheckpoints worker = worker();
        save(worker, 1);
        Path first = directory.resolve("checkpoints/a/000000001.checkpoint");
        Path copy = Files.copy(first, first.resolveSibling("0-kept.checkpoint"));
        IntStream.rangeClosed(2, 4).forEach(day -> save(worker, day));
        assertThat(first).doesNotExist();
        assertThat(copy).exists();
    }

    @Test
    void damageToAnyByteOrAnyCutFallsBack() throws IOException {
        save(worker(), 1);
        save(worker(), 2);
        Path newest =
                Checkpoints.checkpointPaths(directory.resolve("checkpoints/a")).get(0);
        byte[] whole = Files.readAllBytes(newest);
        for (int at = 0; at < whole.length; at++) {
            byte[] damaged = whole.clone();
            damaged[at] ^= 0x40;
            for (byte[] bytes : List.of(damaged, Arrays.copyOf(whole, at))) {
                Files.write(newest, bytes);
                assertThat(resumedDay()).as("byte %d", at).isEqualTo(1);
            }
        }
    }

    @Test
    void aWriteThatFailsLeavesTheEarlierCheckpointAndNothingElse() {
        save(worker(), 1);
        Checkpoint header = Checkpoints.newestFirst(directory.resolve("checkpoints/a"))
                .findFirst()
                .orElseThrow()
                .header();
        assertThatThrownBy(() -> worker().save(header, out -> {
                    throw new IOException("No space left on device");
                }))
                .hasMessageContainingAll("No space left", "same command to resume");
        assertThat(Checkpoints.list(directory.resolve("checkpoints/a"), "")).hasSize(1);
        assertThat(resumedDay()).isEqualTo(1);
    }
}
