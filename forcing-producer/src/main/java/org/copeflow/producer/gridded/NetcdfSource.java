package org.copeflow.producer.gridded;

import static java.util.Objects.requireNonNull;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.producer.gridded.FileTimes.Stamp;
import org.copeflow.producer.series.Source;
import org.copeflow.producer.series.Timeline;
import org.copeflow.producer.settings.FieldSettings.NetcdfFiles;
import org.copeflow.producer.settings.Role;
import org.copeflow.spacetime.Sea;

/** One field in a set of NetCDF files, in order of time whatever their names. No file stays open between reads. */
public final class NetcdfSource implements Source {
    private static final double MINUTE = 1.0 / 1440;
    /** A station takes so little from each record that opening the file would cost more, so it reads ahead. */
    private static final int RECORDS_AHEAD = 500;

    private final Role role;
    private final NetcdfFiles settings;
    private final String description;
    private final boolean hasLevels;
    private final Timeline timeline;
    /** For each record, every place that holds it: files may overlap. */
    private final List<List<Stamp>> records = new ArrayList<>();

    public NetcdfSource(Role role, NetcdfFiles settings) {
        this.role = role;
        this.settings = settings;
        List<Path> files = settings.patterns().stream()
                .flatMap(pattern -> pattern.files().stream())
                .distinct()
                .toList();
        List<FileTimes> times = new ArrayList<>();
        Set<String> variables = new LinkedHashSet<>();
        boolean levels = true;
        for (Path path : files) {
            try (NetcdfInput file = NetcdfInput.open(path)) {
                FileLayout layout = new FileLayout(file, role, settings);
                times.add(new FileTimes(file, layout, role, settings));
                variables.add(layout.variable.name());
                levels &= layout.depths.length > 1;
            }
        }
        hasLevels = levels;
        description = files.get(0) + (files.size() > 1 ? " and " + (files.size() - 1) + " more" : "") + ", variable "
                + String.join(" or ", variables);
        timeline = order(files, times);
    }

    private Timeline order(List<Path> files, List<FileTimes> times) {
        FileTimes first = times.get(0);
        for (int i = 1; i < times.size(); i++) {
            if (times.get(i).calendar != first.calendar || times.get(i).climatology != first.climatology) {
                throw new InputException(files.get(0) + " and " + files.get(i) + " differ in calendar, or only one is a"
                        + " climatology; give " + role.table() + " files of one kind.");
            }
        }
        List<Stamp> stamps = times.stream()
                .flatMap(each -> each.stamps.stream())
                .sorted(Comparator.comparingDouble(Stamp::time))
                .toList();
        for (Stamp stamp : stamps) {
            if (records.isEmpty()
                    || stamp.time() - records.get(records.size() - 1).get(0).time() > MINUTE / 2) {
                records.add(new ArrayList<>());
            }
            records.get(records.size() - 1).add(stamp);
        }
        double[] middles =
                records.stream().mapToDouble(copies -> copies.get(0).time()).toArray();
        try {
            return first.climatology
                    ? Timeline.climatology(first.calendar, middles, settings.maxGapDays())
                    : Timeline.dated(
                            first.calendar,
                            middles,
                            stamps.get(0).from(),
                            stamps.get(stamps.size() - 1).to(),
                            settings.maxGapDays());
        } catch (InputException e) {
            throw e.at(description);
        }
    }

    @Override
    public Timeline timeline() {
        return timeline;
    }

    @Override
    public String description() {
        return description;
    }

    @Override
    public boolean keepsUtc() {
        return true;
    }

    @Override
    public boolean hasLevels() {
        return hasLevels;
    }

    @Override
    public Reader on(Sea sea, Supplier<float[]> depths) {
        RecordSampler sampler = new RecordSampler(role, settings, sea, depths);
        int[] filled = new int[records.size()];
        BitSet seen = new BitSet();
        Map<Stamp, RecordSampler.Sample> ahead = new HashMap<>();
        int together = sea.grid().isStation() ? RECORDS_AHEAD : 1;
        return new Reader() {
            @Override
            public float[] record(int index) {
                Stamp first = records.get(index).get(0);
                if (!ahead.containsKey(first)) {
                    ahead.clear();
                    ahead.putAll(read(
                            sampler,
                            records.subList(index, Math.min(records.size(), index + together)).stream()
                                    .map(copies -> copies.get(0))
                                    .toList()));
                }
                RecordSampler.Sample sample = requireNonNull(ahead.get(first));
                for (Stamp copy :
                        records.get(index).subList(1, records.get(index).size())) {
                    if (!Arrays.equals(
                            requireNonNull(read(sampler, List.of(copy)).get(copy))
                                    .values(),
                            sample.values())) {
                        throw new InputException("record " + first.index() + " of " + first.file() + " and record "
                                + copy.index() + " of " + copy.file() + " have the same time but different "
                                + role.key()
                                + "; leave one of them out.");
                    }
                }
                seen.set(index);
                filled[index] = sample.filled();
                return sample.values();
            }

            @Override
            public double filledShare() {
                return IntStream.of(filled).asDoubleStream().sum() / sea.size() / Math.max(1, seen.cardinality());
            }
        };
    }

    /** The first record, and as many of the rest as its file holds without a fault; theirs is met if they are needed. */
    private Map<Stamp, RecordSampler.Sample> read(RecordSampler sampler, List<Stamp> stamps) {
        Map<Stamp, RecordSampler.Sample> samples = new HashMap<>();
        Path path = stamps.get(0).file();
        try (NetcdfInput file = NetcdfInput.open(path)) {
            FileLayout layout = new FileLayout(file, role, settings);
            List<Stamp> own = stamps.stream()
                    .takeWhile(stamp -> stamp.file().equals(path))
                    .toList();
            layout.willRead(own.stream().mapToInt(Stamp::index).max().orElseThrow());
            own.forEach(stamp -> samples.put(stamp, sampler.sample(layout, stamp.index())));
        } catch (InputException e) {
            if (samples.isEmpty()) {
                throw e;
            }
        }
        return samples;
    }
}
