package org.copeflow.analysis.results;

import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.CheckedOutputStream;

/** What has been computed from a member's records: a few numbers from each, and running sums over them all. */
final class RecordSummaries {
    /** Raise this when a summary's meaning changes. Files of another format are ignored. */
    private static final int FORMAT = 3;

    private static final String CHECKSUM = "checksum";

    private final NavigableMap<Integer, Map<String, double[]>> byRecord = new TreeMap<>();

    /** By key, and then by the number of records that they run over. */
    private final Map<String, NavigableMap<Integer, List<double[]>>> sums = new HashMap<>();

    /** The keys that have been asked for. The others, such as those of regions that have been redrawn, are not saved. */
    private final Set<String> used = new HashSet<>(Set.of(CHECKSUM));

    /** How many of the first records it depends on. */
    int records() {
        return byRecord.isEmpty() ? 0 : byRecord.lastKey() + 1;
    }

    /** Forgets whatever depends on more than so many records. */
    void rewind(int records) {
        byRecord.tailMap(records, true).clear();
        sums.values().forEach(each -> each.tailMap(records, false).clear());
    }

    /** Whether its last record is still the result's, as it may not be in a directory restored from a backup. */
    boolean describes(StoredResult result) {
        return byRecord.isEmpty()
                || (records() <= result.recordCount()
                        && Arrays.equals(
                                byRecord.lastEntry().getValue().get(CHECKSUM),
                                checksum(result.outputRecord(records() - 1))));
    }

    private static double[] checksum(OutputRecord record) {
        return Stream.of(OutputRecord.LATE_STAGES, "temperature", "food", StoredResult.REVISION)
                .mapToDouble(name -> Arrays.hashCode(record.values(name).orElse(null)))
                .toArray();
    }

    /**
     * The memory of one of a result's records. Running sums cannot be undone, so they are kept at two places.
     *
     * @param settled the records that no cycle is expected to revise
     * @param resumedAfter the records that this cycle has kept, as the next one most likely will
     */
    OutputRecord.Memory of(int index, int settled, int resumedAfter) {
        return new OutputRecord.Memory() {
            private Map<String, double[]> stored(OutputRecord record) {
                return byRecord.computeIfAbsent(index, unused -> new HashMap<>(Map.of(CHECKSUM, checksum(record))));
            }

            @Override
            public double[] summary(OutputRecord record, String key, Supplier<double[]> compute) {
                used.add(key);
                double[] known = byRecord.getOrDefault(index, Map.of()).get(key);
                if (known != null) {
                    return known;
                }
                double[] computed = compute.get();
                stored(record).put(key, computed);
                return computed;
            }

            @Override
            public void addTo(OutputRecord record, String key, double[][] running, Runnable add) {
                used.add(key);
                NavigableMap<Integer, List<double[]>> known = sums.computeIfAbsent(key, unused -> new TreeMap<>());
                int nextKept = index < settled ? settled : index < resumedAfter ? resumedAfter : Integer.MAX_VALUE;
                Map.Entry<Integer, List<double[]>> shortcut = known.floorEntry(nextKept);
                if (shortcut == null || shortcut.getKey() <= index) {
                    add.run();
                } else if (shortcut.getKey() == index + 1) {
                    Arrays.setAll(running, row -> shortcut.getValue().get(row).clone());
                }
                if (index + 1 == nextKept) {
                    stored(record);
                    known.subMap(index < settled ? 0 : settled, false, nextKept, false)
                            .clear();
                    known.put(nextKept, Stream.of(running).map(double[]::clone).toList());
                }
            }
        };
    }

    void write(Path file) throws IOException {
        CRC32 crc = new CRC32();
        try (DataOutputStream out = new DataOutputStream(
                new CheckedOutputStream(new BufferedOutputStream(new FileOutputStream(file.toFile())), crc))) {
            out.writeInt(FORMAT);
            sums.keySet().retainAll(used);
            out.writeInt(byRecord.size());
            for (var record : byRecord.entrySet()) {
                record.getValue().keySet().retainAll(used);
                out.writeInt(record.getKey());
                out.writeInt(record.getValue().size());
                for (var summary : record.getValue().entrySet()) {
                    out.writeUTF(summary.getKey());
                    write(out, summary.getValue());
                }
            }
            out.writeInt(sums.size());
            for (var sum : sums.entrySet()) {
                out.writeUTF(sum.getKey());
                out.writeInt(sum.getValue().size());
                for (var kept : sum.getValue().entrySet()) {
                    out.writeInt(kept.getKey());
                    out.writeInt(kept.getValue().size());
                    for (double[] row : kept.getValue()) {
                        write(out, row);
                    }
                }
            }
            out.writeInt((int) crc.getValue());
        }
    }

    /** Zeros alone, such as the sums of a month that is yet to come, are written as minus their number. */
    private static void write(DataOutputStream out, double[] values) throws IOException {
        if (Arrays.equals(values, new double[values.length])) {
            out.writeInt(-values.length);
            return;
        }
        ByteBuffer bytes = ByteBuffer.allocate(Double.BYTES * values.length);
        bytes.asDoubleBuffer().put(values);
        out.writeInt(values.length);
        out.write(bytes.array());
    }

    /** A file that is damaged gives no summaries. */
    static RecordSummaries read(Path file) throws IOException {
        RecordSummaries summaries = new RecordSummaries();
        byte[] bytes = Files.readAllBytes(file);
        int end = bytes.length - Integer.BYTES;
        CRC32 crc = new CRC32();
        crc.update(bytes, 0, Math.max(0, end));
        DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes));
        if (end <= 0 || ByteBuffer.wrap(bytes).getInt(end) != (int) crc.getValue() || in.readInt() != FORMAT) {
            return summaries;
        }
        for (int records = in.readInt(); records > 0; records--) {
            Map<String, double[]> record = new HashMap<>();
            summaries.byRecord.put(in.readInt(), record);
            for (int left = in.readInt(); left > 0; left--) {
                record.put(in.readUTF(), readValues(in));
            }
        }
        for (int left = in.readInt(); left > 0; left--) {
            NavigableMap<Integer, List<double[]>> sum = new TreeMap<>();
            summaries.sums.put(in.readUTF(), sum);
            for (int places = in.readInt(); places > 0; places--) {
                List<double[]> values = new ArrayList<>();
                sum.put(in.readInt(), values);
                for (int rows = in.readInt(); rows > 0; rows--) {
                    values.add(readValues(in));
                }
            }
        }
        return summaries;
    }

    private static double[] readValues(DataInputStream in) throws IOException {
        int length = in.readInt();
        double[] values = new double[Math.abs(length)];
        if (length > 0) {
            ByteBuffer.wrap(in.readNBytes(Double.BYTES * length))
                    .asDoubleBuffer()
                    .get(values);
        }
        return values;
    }
}
