package org.copeflow.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.AxisLayout;
import org.copeflow.schemas.wire.Bookmark;
import org.copeflow.schemas.wire.Checkpoint;
import org.copeflow.schemas.wire.Chunk;
import org.copeflow.schemas.wire.Domain;
import org.copeflow.schemas.wire.EdgeInflow;
import org.copeflow.schemas.wire.FieldLayout;
import org.copeflow.schemas.wire.ForcingEnd;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.schemas.wire.ForcingStart;
import org.copeflow.schemas.wire.FrameCurrents;
import org.copeflow.schemas.wire.FrameInputs;
import org.copeflow.schemas.wire.FrameSupplement;
import org.copeflow.schemas.wire.LedgerLayout;
import org.copeflow.schemas.wire.LedgerRows;
import org.copeflow.schemas.wire.NamedValues;
import org.copeflow.schemas.wire.OpenInterval;
import org.copeflow.schemas.wire.PendingForcing;
import org.copeflow.schemas.wire.Progress;
import org.copeflow.schemas.wire.ReadPosition;
import org.copeflow.schemas.wire.ResultEnd;
import org.copeflow.schemas.wire.ResultHeader;
import org.copeflow.schemas.wire.ResultRecord;
import org.copeflow.schemas.wire.ResultResume;
import org.copeflow.schemas.wire.Schedule;
import org.copeflow.schemas.wire.StageState;
import org.copeflow.schemas.wire.StageStatus;
import org.copeflow.schemas.wire.Transport;
import org.copeflow.schemas.wire.VariableLayout;
import org.copeflow.schemas.wire.WriterPosition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CodecTest {
    /** One record of each kind, as wire format 1 stored them in src/test/resources/v1. */
    static Stream<SpecificRecord> records() {
        Domain domain = new Domain(false, 30.0, -80.0, 0.25, 0.5, 1, 3, Packed.of(new int[] {0, 2}));
        Schedule schedule = new Schedule("noleap", "2001-01-01", 365, 14, true, true);
        List<Attribute> facts = List.of(new Attribute("transport", "100 particles"));
        Transport transport = new Transport(
                "deep",
                Packed.of(new int[] {0, 1, 2}),
                Packed.of(new int[] {1, 1}),
                Packed.of(new float[] {1, 0.75f}),
                Packed.of(new float[] {0, 0.25f}));
        EdgeInflow inflow = new EdgeInflow(
                "deep", Packed.of(new int[] {1}), Packed.of(new int[] {0}), Packed.of(new float[] {0.5f}));
        NamedValues food = new NamedValues("food", Packed.of(new float[] {8, 80}));
        return Stream.of(
                new Chunk(3L, 1, 2, 99, ByteBuffer.wrap(new byte[] {1, 2, 3})),
                new StageStatus("sink", StageState.BAD_INPUT, "no such file"),
                new ForcingHeader(
                        "abc", domain, schedule, List.of(new FieldLayout("food", "mg m-3", 1, List.of(20.0))), facts),
                new ForcingFrame(7, 1, List.of(Packed.of(new float[] {4, 40})), List.of(transport)),
                new ForcingEnd(facts),
                new ResultHeader(
                        "a",
                        "wilson",
                        "finmarchicus",
                        "abc",
                        domain,
                        schedule,
                        List.of(new AxisLayout("stage", "life stage", "1", List.of("E"), List.of())),
                        List.of(new VariableLayout(
                                "abundance", "by stage", "m-2", List.of("stage"), true, "time: mean")),
                        List.of(new LedgerLayout("years", List.of("date", "eggs"), List.of("eggs"))),
                        facts),
                new LedgerRows("a", "years", 0L, List.of(List.of("2001-12-31", "5"))),
                new ResultRecord("a", 0, 0, 31, List.of(Packed.of(new float[] {1, Float.NaN}))),
                new Progress("a", 7L, 5475L, 1, 6),
                new ResultEnd("a", 12, facts),
                new ResultResume("a", 3, Map.of("years", 2L)),
                new Checkpoint(
                        "a",
                        "wilson",
                        "finmarchicus",
                        List.of("model = 1"),
                        "2002-01-01",
                        7,
                        14L,
                        "2001-01-15",
                        false,
                        true,
                        0,
                        Map.of("years", 2L),
                        List.of(0),
                        List.of(List.of(1, 2)),
                        List.of(),
                        ByteBuffer.allocate(0),
                        0,
                        0,
                        new OpenInterval("", "", 0, Map.of()),
                        new PendingForcing(0, 0, 0, Map.of(), Map.of()),
                        null,
                        List.of()),
                transport,
                inflow,
                new FrameSupplement(
                        "forcing.food.factor = 2",
                        List.of(food),
                        List.of(transport),
                        List.of(inflow),
                        Packed.of(new int[] {0}),
                        List.of(food)));
    }

    /** The records that format 2 added or changed, as src/test/resources/v2 stores them. */
    static Stream<SpecificRecord> recordsOfFormatTwo() {
        OpenInterval open = new OpenInterval("", "2001-01-01", 1, Map.of("u", Packed.of(new float[] {0.5f, 0})));
        Checkpoint first = (Checkpoint)
                records().filter(Checkpoint.class::isInstance).findFirst().orElseThrow();
        return Stream.of(
                new ForcingStart(8, 20, 2, List.of(open)),
                new Bookmark(
                        new ReadPosition(40L, Map.of("", new WriterPosition(9L, List.of(ByteBuffer.wrap(new byte[] {1, 2
                        }))))),
                        List.of(ByteBuffer.wrap(Codec.encode(new ResultResume("a", 3, Map.of()))))),
                new FrameInputs(true, false, List.of(new FrameCurrents(List.of(5), open))),
                Checkpoint.newBuilder(first)
                        .setFrames(List.of())
                        .setInputNames(List.of("food"))
                        .setInputs(Packed.of(new int[] {1, 2, 0}))
                        .setHeldDays(2)
                        .setWindowDays(20)
                        .setOpen(open)
                        .setPending(new PendingForcing(
                                1,
                                15,
                                365,
                                Map.of("food", List.of(Packed.of(new float[] {4, 40}))),
                                Map.of("rate", 0.5, "classes", 10L, "seeded", true, "rule", "daily")))
                        .build());
    }

    @ParameterizedTest
    @MethodSource("recordsOfFormatTwo")
    void whatFormatTwoStoredStillOpens(SpecificRecord record) throws IOException {

        try (InputStream stored =
                getClass().getResourceAsStream("/v2/" + record.getSchema().getName() + ".avro")) {
            assertThat(Codec.decode(stored.readAllBytes())).isEqualTo(record);
        }
    }

    @ParameterizedTest
    @MethodSource({"records", "recordsOfFormatTwo"})
    void aRecordSurvivesEncoding(SpecificRecord record) {
        assertThat(Codec.decode(Codec.encode(record))).isEqualTo(record);
    }

    @ParameterizedTest
    @MethodSource("records")
    void whatFormatOneStoredStillOpens(SpecificRecord record) throws IOException {

        try (InputStream stored =
                getClass().getResourceAsStream("/v1/" + record.getSchema().getName() + ".avro")) {
            assertThat(Codec.decode(stored.readAllBytes())).isEqualTo(record);
        }
    }

    @ParameterizedTest
    @MethodSource("records")
    void mutatedBytesGiveARecordOrAClearRefusal(SpecificRecord record) {
        SplittableRandom random = new SplittableRandom(13);
        byte[] whole = Codec.encode(record);
        int refused = 0;
        for (int trial = 0; trial < 1000; trial++) {
            byte[] bytes = Arrays.copyOf(whole, trial % 5 == 0 ? random.nextInt(11, whole.length + 4) : whole.length);
            // A run of high bits makes a length of up to two thousand million.
            for (int at = random.nextInt(10, bytes.length), left = random.nextInt(5);
                    at < bytes.length && left >= 0;
                    at++, left--) {
                bytes[at] = (byte) (left > 0 ? 0x80 | random.nextInt(128) : random.nextInt(trial % 2 == 0 ? 16 : 256));
            }
            try {
                assertThat(Codec.decode(bytes).getSchema()).isEqualTo(record.getSchema());
            } catch (IllegalArgumentException e) {
                assertThat(e).hasMessage("it is cut short or damaged");
                refused++;
            }
        }
        assertThat(refused).isGreaterThan(100);
    }

    /** A Progress with its fields in another order, a narrower number, and a field that has since been dropped. */
    private static Schema earlierProgress(boolean withDay) {
        var fields = SchemaBuilder.record(Progress.class.getName())
                .fields()
                .requiredInt("daysDone")
                .requiredString("host")
                .requiredString("member")
                .requiredLong("daysInAll")
                .requiredInt("spinUpYear");
        return (withDay ? fields.requiredInt("day") : fields).endRecord();
    }

    @Test
    void aRecordOfAnEarlierSchemaIsDecodedIntoThePresentOne() throws IOException {
        Schema earlier = earlierProgress(true);
        GenericRecordBuilder record = new GenericRecordBuilder(earlier);
        Map.of("daysDone", 7, "host", "ocean", "member", "a", "daysInAll", 5475L, "spinUpYear", 1, "day", 6)
                .forEach(record::set);
        var bytes = new ByteArrayOutputStream();
        new BinaryMessageEncoder<GenericRecord>(GenericData.get(), earlier).encode(record.build(), bytes);
        Progress expected = new Progress("a", 7L, 5475L, 1, 6);

        Decoders decoders = new Decoders(List.of(Chunk.getClassSchema(), Progress.getClassSchema()), List.of(earlier));
        assertThat(decoders.decode(bytes.toByteArray())).isEqualTo(expected);
        assertThat(decoders.decode(Codec.encode(expected))).isEqualTo(expected);
        assertThatThrownBy(() -> Codec.decode(bytes.toByteArray())).hasMessageContaining("is unknown");
    }

    @Test
    void aNewFieldWithoutADefaultIsRefusedBeforeAnyRecordIsRead() {
        assertThatThrownBy(() -> new Decoders(List.of(Progress.getClassSchema()), List.of(earlierProgress(false))))
                .hasMessageContainingAll("Progress", "default");
    }

    @Test
    void floatsAreLittleEndian() {
        assertThat(Packed.of(new float[] {1}).array()).containsExactly(0, 0, 0x80, 0x3F);
    }

    @Test
    void foreignAndDamagedBytesAreRefused() {
        byte[] bytes = Codec.encode(new StageStatus("sink", StageState.RUNNING, "a message"));
        assertThatThrownBy(() -> Codec.decode(Arrays.copyOf(bytes, bytes.length - 3)))
                .hasMessageContaining("cut short");
        bytes[4]++;
        assertThatThrownBy(() -> Codec.decode(bytes)).hasMessageContaining("is unknown");
        assertThatThrownBy(() -> Codec.decode(new byte[20])).hasMessageContaining("not an Avro");
    }
}
