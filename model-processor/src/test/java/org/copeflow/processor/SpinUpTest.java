package org.copeflow.processor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.errors.InputException;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.api.Workers;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.processor.ProcessorSettings.Period;
import org.copeflow.processor.checkpoint.Checkpoints;
import org.copeflow.processor.checkpoint.RunIdentity;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.Progress;
import org.copeflow.schemas.wire.ResultEnd;
import org.copeflow.schemas.wire.ResultRecord;
import org.copeflow.schemas.wire.ResultResume;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.streaming.coordination.MemberAssignment;
import org.copeflow.streaming.metrics.Liveness;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Schedulers;

/** Spin-ups that stop early or are shared, at a station, against fixed ones. */
class SpinUpTest {
    private static final Member CONTROL = new Member(
            "control",
            ModelProcessorTest.WILSON,
            "finmarchicus",
            new Parameters(ModelProcessorTest.WILSON.parameters("finmarchicus"), Map.of()),
            "");
    private static final Member DYING = CONTROL.withParameters("dying", Map.of("diapause_mortality", 0.05));

    @TempDir
    Path scratch;

    private static ModelProcessor processor(
            SpinUpSettings spinUp, @Nullable Checkpoints checkpoints, Member... members) {
        return new ModelProcessor(
                new ProcessorSettings(
                        List.of(members), Period.MONTH, "same", List.of(), null, null, DriftSettings.NONE, spinUp),
                new Workers(ForkJoinPool.commonPool()),
                new SimpleMeterRegistry(),
                new Liveness(),
                checkpoints,
                null);
    }

    private static void pass(
            ModelProcessor processor, MemberAssignment members, int years, List<SpecificRecord> results) {
        processor
                .runPass(
                        members,
                        Flux.fromIterable(ModelProcessorTest.forcing(365, years, true, 0)),
                        results::add,
                        Schedulers.immediate())
                .block();
    }

    private static List<SpecificRecord> run(int years, SpinUpSettings spinUp, Member... members) {
        List<SpecificRecord> results = new ArrayList<>();
        pass(processor(spinUp, null, members), MemberAssignment.all(members.length), years, results);
        return results;
    }

    private static <T> Stream<T> all(List<SpecificRecord> results, Class<T> type) {
        return results.stream().filter(type::isInstance).map(type::cast);
    }

    private static List<List<ByteBuffer>> records(List<SpecificRecord> results, Member member) {
        List<List<ByteBuffer>> records = all(results, ResultRecord.class)
                .filter(record -> record.getMember().equals(member.name()))
                .map(ResultRecord::getValues)
                .toList();
        assertThat(records).hasSize(12);
        return records;
    }

    private static String reached(List<SpecificRecord> results, Member member) {
        return all(results, ResultEnd.class)
                .filter(end -> end.getMember().equals(member.name()))
                .flatMap(end -> end.getFindings().stream())
                .filter(finding -> finding.getName().equals("spin_up_reached"))
                .map(Attribute::getText)
                .findFirst()
                .orElseThrow();
    }

    private static int yearsStepped(List<SpecificRecord> results) {
        return all(results, Progress.class)
                .mapToInt(Progress::getSpinUpYear)
                .max()
                .orElseThrow();
    }

    @Test
    void aSpinUpThatHasConvergedEqualsAFixedOneOfAsManyYears() {
        List<SpecificRecord> results = run(60, new SpinUpSettings(0.05, List.of()), CONTROL);
        int years = yearsStepped(results);
        assertThat(years).isBetween(3, 30);
        assertThat(reached(results, CONTROL)).startsWith("converged after " + years + " years.");
        assertThat(records(results, CONTROL)).isEqualTo(records(run(years, SpinUpSettings.FIXED, CONTROL), CONTROL));
        assertThat(yearsStepped(run(60, new SpinUpSettings(0.001, List.of()), CONTROL)))
                .isGreaterThan(years);
    }

    @Test
    void aSpinUpThatRunsOutOfYearsOrOfAnimalsSaysSo() {
        List<SpecificRecord> results = run(3, new SpinUpSettings(1e-6, List.of()), CONTROL);
        assertThat(reached(results, CONTROL))
                .startsWith("NOT converged after 3 years.")
                .contains("time.spin_up_years");
        assertThat(records(results, CONTROL)).isEqualTo(records(run(3, SpinUpSettings.FIXED, CONTROL), CONTROL));

        Member unseeded = CONTROL.withParameters("unseeded", Map.of("seed_eggs", 0.0));
        assertThat(reached(run(9, new SpinUpSettings(0.05, List.of()), unseeded), unseeded))
                .contains("NO ANIMALS");
    }

    @Test
    void aSharedSpinUpIsTheControlsAndIsTheSameForAMemberAlone() {
        SpinUpSettings shared = new SpinUpSettings(0, List.of(CONTROL));
        List<SpecificRecord> both = run(2, shared, DYING, CONTROL);
        assertThat(records(both, CONTROL)).isEqualTo(records(run(2, SpinUpSettings.FIXED, CONTROL), CONTROL));
        assertThat(records(both, DYING))
                .isEqualTo(records(run(2, shared, DYING), DYING))
                .isNotEqualTo(records(both, CONTROL))
                .isNotEqualTo(records(run(2, SpinUpSettings.FIXED, DYING), DYING));
    }

    @Test
    void aMemberWithOtherClassesIsRefusedBeforeASharedSpinUp() {
        Member other = CONTROL.withParameters("fewer", Map.of("size_classes", 3L));
        assertThatThrownBy(() -> run(2, new SpinUpSettings(0, List.of(CONTROL)), CONTROL, other))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("fewer cannot take the animals", "remove time.spin_up_shared");
    }

    /**
     * One member is stopped so many messages after its start or before its end, and is then resumed beside one that starts from
     * nothing.
     */
    @ParameterizedTest
    @ValueSource(ints = {30, 53, 140, -20})
    void aResumedSpinUpEndsAsAnUnbrokenOneDoes(int messages) {
        SpinUpSettings settings = new SpinUpSettings(0.05, List.of(CONTROL));
        List<SpecificRecord> before = new ArrayList<>();
        ModelProcessor stopped = processor(settings, checkpoints(), DYING, CONTROL);
        pass(
                stopped,
                firstMemberUntil(
                        before, Math.floorMod(messages, run(60, settings, DYING).size())),
                60,
                before);
        stopped.suspend().block();

        List<SpecificRecord> after = new ArrayList<>();
        pass(processor(settings, checkpoints(), DYING, CONTROL), MemberAssignment.all(2), 60, after);
        assertThat(all(after, ResultResume.class)).hasSize(1);

        List<SpecificRecord> unbroken = run(60, settings, DYING, CONTROL);
        List<SpecificRecord> resumed =
                Stream.concat(before.stream(), after.stream()).toList();
        for (Member member : List.of(DYING, CONTROL)) {
            assertThat(records(resumed, member)).isEqualTo(records(unbroken, member));
            assertThat(reached(resumed, member)).isEqualTo(reached(unbroken, member));
        }
    }

    private static MemberAssignment firstMemberUntil(List<SpecificRecord> results, int messages) {
        return new MemberAssignment() {
            @Override
            public Set<Integer> assigned() {
                return results.size() < messages ? Set.of(0) : Set.of();
            }

            @Override
            public void finish(int member) {
                throw new AssertionError("the member was to be stopped before its end");
            }

            @Override
            public boolean allFinished() {
                return false;
            }
        };
    }

    private Checkpoints checkpoints() {
        Checkpoints.SinkProgress caughtUp = new Checkpoints.SinkProgress() {
            @Override
            public boolean hasWritten(ResultResume amount) {
                return true;
            }

            @Override
            public void rewind(ResultResume amount) {}
        };
        return new Checkpoints(
                scratch, new RunIdentity(List.of(), CalendarDate.parse("2002-01-01")), caughtUp, null, notice -> {});
    }
}
