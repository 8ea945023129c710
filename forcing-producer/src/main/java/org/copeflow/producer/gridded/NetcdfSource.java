package org.copeflow.producer.gridded;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.producer.gridded.geometry.FieldGeometry;
import org.copeflow.producer.gridded.sampling.FieldSubset;
import org.copeflow.producer.gridded.sampling.RecordSampler;
import org.copeflow.producer.gridded.time.FileTimes.Stamp;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.gridded.variable.StoredValues;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.series.Interpretation;
import org.copeflow.producer.series.Timeline;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.NetcdfFiles;
import org.copeflow.spacetime.Sea;
import org.jspecify.annotations.Nullable;

/** One variable in NetCDF files, as a source. No file stays open between reads. */
final class NetcdfSource implements FieldSource {
    /** Opening a file costs more than a small record does, so a reader that is going forward reads up to this many at once. */
    private static final int RECORDS_AHEAD = 512;

    private static final int VALUES_AHEAD = 500_000;

    final FileSeries series;
    private final FieldSubset.@Nullable Heading heading;
    private final Supplier<FieldSource> bathymetry;

    /**
     * @param heading for a current along the grid: which part of it to give
     * @param bathymetry asked for only by evenly spaced levels
     */
    NetcdfSource(FileSeries series, FieldSubset.@Nullable Heading heading, Supplier<FieldSource> bathymetry) {
        this.series = series;
        this.heading = heading;
        this.bathymetry = bathymetry;
    }

    @Override
    public Timeline timeline() {
        return series.timeline;
    }

    @Override
    public String description() {
        List<Path> meshes = series.geometry().mesh.files();
        return series.description()
                + (meshes.isEmpty()
                        ? ""
                        : meshes.stream()
                                .map(path -> String.valueOf(path.getFileName()))
                                .collect(Collectors.joining(" and ", ", with ", "")))
                + (series.settings.layout().levels() == NetcdfFiles.Levels.SIGMA
                        ? ", levels taken as evenly spaced"
                        : "");
    }

    @Override
    public boolean keepsUtc() {
        return true;
    }

    @Override
    public Interpretation interpretation() {
        return series.interpretation().and(series.geometry().interpretation);
    }

    @Override
    public boolean hasLevels() {
        return series.hasLevels;
    }

    @Override
    public Reader on(Sea sea, Supplier<float[]> depths) {
        return new RecordReader(new RecordSampler.Target(
                sea,
                depths,
                () -> bathymetry.get().on(sea, () -> new float[sea.size()]).record(0)));
    }

    private final class RecordReader implements Reader {
        private final RecordSampler.Target target;
        private final StoredValues stored = new StoredValues();
        private final Map<Stamp, RecordSampler.Sample> ahead = new HashMap<>();
        private final BitSet seen = new BitSet();
        private @Nullable RecordSampler sampler;
        private long filled;
        private double raised;
        private int together = 1;
        private int next = -1;

        RecordReader(RecordSampler.Target target) {
            this.target = target;
        }

        @Override
        public float[] record(int index) {
            List<Stamp> copies = series.records.get(index);
            Stamp first = copies.get(0);
            if (!ahead.containsKey(first)) {
                int most = Math.max(
                        1, Math.min(RECORDS_AHEAD, VALUES_AHEAD / target.sea().size()));
                together = index == next ? Math.min(most, 8 * together) : 1;
                ahead.clear();
                ahead.putAll(read(
                        series.records.subList(index, Math.min(series.records.size(), index + together)).stream()
                                .map(each -> each.get(0))
                                .toList()));
                next = index + ahead.size();
            }
            RecordSampler.Sample sample = requireNonNull(ahead.get(first));
            for (Stamp copy : copies.subList(1, copies.size())) {
                if (!sample.agreesWith(requireNonNull(read(List.of(copy)).get(copy)))) {
                    throw new InputException("record " + first.index() + " of " + first.file() + " and record "
                            + copy.index() + " of " + copy.file() + " have the same time but different "
                            + (series.role == FieldRole.OTHER ? "values" : series.role.key())
                            + "; leave one of them out.");
                }
            }
            if (!seen.get(index)) {
                filled += sample.filled();
                raised += sample.raisedShare();
            }
            seen.set(index);
            series.used.set(index);
            return sample.values();
        }

        /** A file that is growing may be unreadable for a moment. */
        private Map<Stamp, RecordSampler.Sample> read(List<Stamp> stamps) {
            return series.watch == null || sampler == null
                    ? readNow(stamps)
                    : series.watch.until(() -> readNow(stamps));
        }

        /** The first record, and as many of the rest as its file holds without a fault; theirs is met if they are needed. */
        private Map<Stamp, RecordSampler.Sample> readNow(List<Stamp> stamps) {
            Map<Stamp, RecordSampler.Sample> samples = new HashMap<>();
            Path path = stamps.get(0).file();
            try (NetcdfInput file = NetcdfInput.open(path)) {
                FieldVariable layout = new FieldVariable(file, series.role, series.settings);
                FieldGeometry geometry = series.geometry(layout);
                if (sampler == null || !sampler.geometry.signature.equals(geometry.signature)) {
                    sampler = new RecordSampler(layout, geometry, target, stored, heading);
                }
                List<Stamp> own = stamps.stream()
                        .takeWhile(stamp -> stamp.file().equals(path))
                        .toList();
                layout.willRead(own.stream().mapToInt(Stamp::index).max().orElseThrow());
                for (Stamp stamp : own) {
                    samples.put(stamp, sampler.sample(layout, stamp.index()));
                }
            } catch (InputException e) {
                if (samples.isEmpty()) {
                    throw e;
                }
            }
            return samples;
        }

        @Override
        public double filledShare() {
            return filled / (double) target.sea().size() / Math.max(1, seen.cardinality());
        }

        @Override
        public double raisedShare() {
            return raised / Math.max(1, seen.cardinality());
        }
    }
}
