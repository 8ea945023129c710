package org.copeflow.benchmarks;

import com.sun.management.UnixOperatingSystemMXBean;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryUsage;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.netcdf.NetcdfOutput;
import org.copeflow.producer.gridded.NetcdfFields;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.series.IdealisedSource;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.FilePattern;
import org.copeflow.producer.settings.NetcdfFiles;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;

/** Reads one year of daily files, and then ten: time should grow tenfold, and the heap and open files not at all. */
public final class FilesBenchmark {
    private static final int SIDE = 60;

    private record Cost(double seconds, long heap, long openFiles) {}

    private FilesBenchmark() {}

    public static void main(String[] args) throws IOException {
        Path scratch = Files.createTempDirectory("copeflow-files");
        try {
            for (int day = 0; day < 3650; day++) {
                write(Files.createDirectories(scratch.resolve(Integer.toString(2001 + day / 365))), day);
            }
            read(scratch.resolve("2001"));
            read(scratch.resolve("2002"));
            Cost one = read(scratch.resolve("2001"));
            Cost ten = read(scratch);
            System.out.printf(
                    Locale.ROOT,
                    "365 files: %.2f s, %.1f MB of heap, %d open%n3650 files: %.2f s, %.1f MB of heap, %d open%ntime ratio %.1f%n",
                    one.seconds,
                    one.heap / 1e6,
                    one.openFiles,
                    ten.seconds,
                    ten.heap / 1e6,
                    ten.openFiles,
                    ten.seconds / one.seconds);
        } finally {
            try (Stream<Path> tree = Files.walk(scratch)) {
                tree.sorted(Comparator.reverseOrder()).map(Path::toFile).forEach(File::delete);
            }
        }
    }

    private static void write(Path directory, int day) {
        double[] axis = IntStream.range(0, SIDE).mapToDouble(i -> i / 2.0).toArray();
        float[] values = new float[SIDE * SIDE];
        Arrays.fill(values, 5 + day / 1000f);
        try (NetcdfOutput file = new NetcdfOutput(directory.resolve(String.format(Locale.ROOT, "sst_%05d.nc", day)))) {
            for (String name : List.of("lat", "lon")) {
                file.dimension(name, SIDE);
                file.variable(name, NetcdfOutput.Type.DOUBLE, List.of(name));
            }
            file.dimension("time", 1);
            file.variable("time", NetcdfOutput.Type.DOUBLE, List.of("time"), "units", "days since 2001-01-01");
            file.variable("sst", NetcdfOutput.Type.FLOAT, List.of("time", "lat", "lon"), "units", "degC");
            file.create();
            file.write("lat", axis);
            file.write("lon", axis);
            file.write("time", new double[] {day + 0.5});
            file.write("sst", values);
        }
    }

    private static Cost read(Path directory) {
        var system = (UnixOperatingSystemMXBean) ManagementFactory.getOperatingSystemMXBean();
        long started = System.nanoTime();
        FieldSource source = new NetcdfFields(
                        role -> Optional.empty(), () -> IdealisedSource.constant(FieldRole.BATHYMETRY, 100), null)
                .open(FieldRole.TEMPERATURE, NetcdfFiles.of(new FilePattern(directory, ".").files()));
        FieldSource.Reader reader = source.on(Sea.everywhere(new Grid(5, 5, 0.5, 0.5, 40, 40)), () -> new float[1600]);
        long open = 0;
        for (int record = 0; record < source.timeline().size(); record++) {
            reader.record(record);
            open = Math.max(open, system.getOpenFileDescriptorCount());
        }
        double seconds = (System.nanoTime() - started) / 1e9;
        ManagementFactory.getMemoryMXBean().gc();
        long heap = ManagementFactory.getMemoryPoolMXBeans().stream()
                .map(MemoryPoolMXBean::getCollectionUsage)
                .filter(Objects::nonNull)
                .mapToLong(MemoryUsage::getUsed)
                .sum();
        // This keeps the reader alive while the heap is measured.
        reader.record(0);
        return new Cost(seconds, heap, open);
    }
}
