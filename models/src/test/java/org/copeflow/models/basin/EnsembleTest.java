package org.copeflow.models.basin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.api.Simulation;
import org.copeflow.models.api.Tally;
import org.copeflow.models.common.Stage;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A member's results depend on neither its batch, the threads, the vector width nor restarts. */
class EnsembleTest {
    private static final int CELLS = 300;
    private static final int MEMBERS = 44;

    private final SplittableRandom random = new SplittableRandom(12);
    private final List<Cell> cells = Basins.randomCells(random, CELLS);

    /**
     * Members of one kind can share a batch: a kind has daily deaths or not, and a diapause chain or a clock. Some
     * members are as published, and some are seeded in part of the domain, or only briefly.
     */
    private final List<Map<String, Object>> parameters = IntStream.range(0, MEMBERS)
            .mapToObj(member -> {
                int kind = kind(member);
                Map<String, Object> own = kind == 0 && member % 3 == 0
                        ? new HashMap<>(Map.of("diapause_classes", 12))
                        : Basins.withAdditions(
                                "speirs", Map.of("daily_deaths", kind % 2 == 1, "diapause_chain", kind / 2 == 1));
                own.putAll(Map.of(
                        "development_rate",
                        random.nextDouble(0.006, 0.02),
                        "diapause_duration",
                        random.nextDouble(4, 40),
                        "emergence_first_day",
                        random.nextInt(1, 60),
                        "mortality_exponent",
                        member == 5 ? 0 : random.nextDouble(1, 7),
                        "mortality_N5",
                        member == 7 ? 0.1 : 0.026,
                        "extinction_density",
                        member % 5 == 0 ? 1e-3 : 0,
                        "seed_west",
                        member % 2 == 0 ? -180 : -5,
                        "seed_days",
                        random.nextInt(3, 60)));
                return own;
            })
            .toList();

    private final List<Frame> frames = IntStream.range(0, 12)
            .mapToObj(week -> Basins.withOptional(
                    Basins.frame(
                            1 + 7 * week,
                            Basins.randomField(random, 7, CELLS, -3, 16),
                            Basins.randomField(random, 7, CELLS, -1, 9),
                            Basins.randomField(random, 7, CELLS, -10, 150),
                            Map.of(
                                    "surface",
                                    new Basins.RandomMoves(random, CELLS, 4).matrix(cells),
                                    "deep",
                                    new Basins.RandomMoves(random, CELLS, 1).matrix(cells))),
                    Basins.randomField(random, 7, CELLS, -1, 10),
                    Basins.randomField(random, 7, CELLS, 20, 400)))
            .toList();

    /** The first kind fills more than a batch. */
    private static int kind(int member) {
        return member < 23 ? 0 : 1 + member % 3;
    }

    private Simulation start(int member, int threads) {
        return Basins.start("speirs", "finmarchicus", parameters.get(member), cells, threads);
    }

    private static byte[] saved(Simulation simulation) throws IOException {
        var bytes = new ByteArrayOutputStream();
        simulation.save(new DataOutputStream(bytes));
        return bytes.toByteArray();
    }

    /**
     * A member's two output periods. They end on different days for each member, and the first days are not recorded.
     */
    private record Records(int member, List<Tally> tallies) {
        Records(int member, Simulation simulation) {
            this(member, List.of(new Tally(simulation.outputs(), CELLS), new Tally(simulation.outputs(), CELLS)));
        }

        Recorder of(Frame frame) {
            return day -> frame.dayOfYear() + day < 30 + member / 2
                    ? null
                    : tallies.get(frame.dayOfYear() + day < 60 + member / 2 ? 0 : 1);
        }
    }

    /** A checksum of each member's final state and records, when each frame steps the members in some groups. */
    private List<Long> run(int threads, IntFunction<List<List<Integer>>> groupsOfFrame, boolean restarting)
            throws IOException {
        List<Simulation> members = IntStream.range(0, MEMBERS)
                .mapToObj(member -> start(member, threads))
                .collect(Collectors.toCollection(ArrayList::new));
        List<Records> records = IntStream.range(0, MEMBERS)
                .mapToObj(member -> new Records(member, members.get(member)))
                .toList();
        for (int index = 0; index < frames.size(); index++) {
            Frame frame = frames.get(index);
            for (List<Integer> group : groupsOfFrame.apply(index)) {
                members.get(group.get(0))
                        .stepTogether(
                                group.stream().map(members::get).toList(),
                                frame,
                                group.stream()
                                        .map(member -> records.get(member).of(frame))
                                        .toList());
            }
            if (restarting) {
                int member = 4 * index % MEMBERS;
                Simulation again = start(member, threads);
                again.restore(new DataInputStream(new ByteArrayInputStream(saved(members.get(member)))));
                members.set(member, again);
            }
        }
        List<Long> sums = new ArrayList<>();
        for (int member = 0; member < MEMBERS; member++) {
            CRC32 sum = new CRC32();
            sum.update(saved(members.get(member)));
            for (Tally tally : records.get(member).tallies) {
                members.get(member)
                        .outputs()
                        .forEach(output ->
                                sum.update(Arrays.toString(tally.sums(output)).getBytes(StandardCharsets.UTF_8)));
            }
            assertThat(DoubleStream.of(records.get(member).tallies.get(1).sums(BasinOutputs.ABUNDANCE))
                            .skip((long) Stage.DIAPAUSE * CELLS)
                            .sum())
                    .isPositive();
            sums.add(sum.getValue());
        }
        return sums;
    }

    private List<Long> alone() throws IOException {
        return run(1, frame -> IntStream.range(0, MEMBERS).mapToObj(List::of).toList(), false);
    }

    private List<Long> together() throws IOException {
        return run(2, frame -> List.of(IntStream.range(0, MEMBERS).boxed().toList()), false);
    }

    @Test
    void batchesThreadsAndRestartsChangeNoBit() throws IOException {
        assertThat(start(0, 1).stepsWith(start(1, 1)))
                .as("the tests run with the Vector API")
                .isTrue();
        List<Long> alone = alone();
        assertThat(alone).doesNotHaveDuplicates().isEqualTo(together());
        Random shuffling = new Random(3);
        assertThat(run(
                        3,
                        frame -> {
                            List<Integer> order = IntStream.range(0, MEMBERS)
                                    .boxed()
                                    .collect(Collectors.toCollection(ArrayList::new));
                            Collections.shuffle(order, shuffling);
                            int cut = 1 + shuffling.nextInt(MEMBERS - 1);
                            return List.of(order.subList(0, cut), order.subList(cut, MEMBERS));
                        },
                        true))
                .isEqualTo(alone);
    }

    /** Runs in a child JVM: prints whether members share a batch there, and their checksums. */
    public static void main(String[] args) throws IOException {
        EnsembleTest test = new EnsembleTest();
        System.out.println(test.start(0, 1).stepsWith(test.start(1, 1)) + " " + test.together());
    }

    @ParameterizedTest
    @CsvSource({
        "-XX:MaxVectorSize=16 --add-modules=jdk.incubator.vector, true",
        "-XX:MaxVectorSize=32 --add-modules=jdk.incubator.vector, true",
        "-Dcopeflow.passesAreNotInlined=true --add-modules=jdk.incubator.vector, true",
        "-Xmx500m, false"
    })
    @Tag("long")
    void soDoNarrowerVectorsDirectPassesAndHavingNoVectorModule(String options, boolean inLanes) throws Exception {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString()));
        command.addAll(List.of(options.split(" ", -1)));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), EnsembleTest.class.getName()));
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        String expected = inLanes + " " + alone();
        assertThat(new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                .contains(expected);
    }

    @Test
    void membersWhoseRowsDifferAreSteppedApart() {
        Simulation published = Basins.start("speirs", "finmarchicus", Map.of(), cells, 1);
        assertThat(Stream.of(
                        start(0, 1),
                        Basins.start("wilson", "finmarchicus", Map.of(), cells, 1),
                        Basins.start("speirs", "finmarchicus", Map.of("last_class_N1", 4), cells, 1)))
                .noneMatch(published::stepsWith);
    }

    @Test
    void impossibleDevelopmentInOneLaneIsRefused() {
        parameters.get(3).putAll(Map.of("development_rate", 0.1, "development_exponent", 4));
        assertThatThrownBy(this::together)
                .isInstanceOf(InvalidInputException.class)
                .hasMessageContaining("development rate of");
    }

    @Test
    void recordingOnlySomeCellsChangesNothingInThem() {
        BitSet wanted = BitSet.valueOf(new long[] {0b1011_0000});
        Simulation whole = start(2, 1);
        Simulation part = start(2, 1);
        part.recordOnly(Set.of("abundance"), wanted);
        assertThat(part.outputs()).containsExactly(BasinOutputs.ABUNDANCE);
        double[] all = Basins.step(whole, frames.get(0), CELLS).get(6).sums(BasinOutputs.ABUNDANCE);
        assertThat(Basins.step(part, frames.get(0), CELLS).get(6).sums(BasinOutputs.ABUNDANCE))
                .containsExactly(IntStream.range(0, all.length)
                        .mapToDouble(i -> wanted.get(i % CELLS) ? all[i] : 0)
                        .toArray());
    }
}
