package org.copeflow.analysis.results;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import org.copeflow.files.OutputFiles;
import org.copeflow.netcdf.NetcdfOutput;
import org.copeflow.netcdf.RecordReuse;

/**
 * Spares a forecast's cycle from reading and copying all its earlier records. Those from before the days that may be
 * revised are settled. For them it keeps the {@link RecordSummaries} that the scores and the report need, and the
 * previous cycle's copy of each NetCDF file, which the next brings up to date and swaps in. Whatever is missing is made again.
 */
public final class RecordCache {
    private static final String DIRECTORY = ".settled-records";
    private static final String SUMMARIES = "summaries-";
    private static final String SPARE = "spare-";
    private static final String WRITTEN = "written-";

    private final Path output;
    private final CacheDirectory directory;
    private final boolean keeps;
    private final int unsettledDays;
    private final Map<Path, RecordSummaries> summaries = new HashMap<>();

    /**
     * @param keeps false to make no entries, and only discard those that a run outdates
     * @param unsettledDays how far before the end of its results a run is expected to go back
     */
    public RecordCache(Path output, boolean keeps, int unsettledDays) {
        this.output = output;
        this.keeps = keeps;
        this.unsettledDays = unsettledDays;
        directory = new CacheDirectory(output.resolve(DIRECTORY));
    }

    private interface Operation<T> {
        T run() throws IOException;
    }

    private <T> T attempt(Operation<T> operation) {
        try {
            return operation.run();
        } catch (IOException e) {
            throw OutputFiles.failure(output.resolve(DIRECTORY), e);
        }
    }

    /** Discards whatever depends on more than a member's first records. Call it before any others are replaced. */
    public void rewind(int records) {
        summaries.values().removeIf(each -> each.records() > records);
        attempt(() -> {
            directory.keepUpTo(records);
            return true;
        });
    }

    /** Opens a result of the run, whose records remember their summaries. */
    public StoredResult open(Path result) {
        StoredResult stored = StoredResult.open(result);
        if (!keeps) {
            return stored;
        }
        try {
            stored.remember(summaries.computeIfAbsent(result, unused -> attempt(() -> load(stored))), unsettledDays);
            return stored;
        } catch (RuntimeException e) {
            stored.close();
            throw e;
        }
    }

    private RecordSummaries load(StoredResult stored) throws IOException {
        Optional<CacheDirectory.Entry> entry = directory.find(name(SUMMARIES, stored.file.path()));
        RecordSummaries loaded = entry.isEmpty()
                ? new RecordSummaries()
                : RecordSummaries.read(entry.get().path());
        return loaded.describes(stored) ? loaded : new RecordSummaries();
    }

    /** Stores the summaries for the next cycle. */
    public void save() {
        summaries.forEach((result, each) -> attempt(() -> {
            if (each.records() > 0) {
                OutputFiles.replace(directory.vacate(name(SUMMARIES, result), each.records()), each::write);
            }
            return true;
        }));
    }

    private String name(String kind, Path file) {
        return kind
                + output.toAbsolutePath()
                        .normalize()
                        .relativize(file.toAbsolutePath().normalize())
                        .toString()
                        .replace(File.separatorChar, '+');
    }

    /**
     * Gives {@code partial}, a new version of a file that has no records yet, the first ones from its spare copy.
     *
     * @param write writes one of the new version's records, by its index
     * @return how many it has now; no more than {@code most}
     */
    public int reuse(Path file, Path partial, int most, ObjIntConsumer<NetcdfOutput> write) {
        return !keeps
                ? 0
                : attempt(() -> {
                    CacheDirectory.Entry spare =
                            directory.find(name(SPARE, file)).orElse(null);
                    if (spare == null || most == 0) {
                        return 0;
                    }
                    // Once it has been touched, it must never be taken for a spare again.
                    Path older = directory.scratch();
                    Files.deleteIfExists(older);
                    Files.move(spare.path(), older);
                    OutputFiles.syncDirectoryOf(older);
                    int records = Math.min(most, spare.records());
                    if (hasOtherNames(older, file) || !RecordReuse.graft(partial, older, records, write)) {
                        Files.delete(older);
                        return 0;
                    }
                    Files.move(older, partial, StandardCopyOption.REPLACE_EXISTING);
                    return records;
                });
    }

    /** A user may have kept a cycle's output by a hard link, and a cycle that was killed leaves the output itself as the spare. */
    private static boolean hasOtherNames(Path spare, Path file) throws IOException {
        return spare.getFileSystem().supportedFileAttributeViews().contains("unix")
                ? !Files.getAttribute(spare, "unix:nlink").equals(1)
                : Files.exists(file) && Files.isSameFile(spare, file);
    }

    /** Keeps a file that is about to be replaced as the spare copy, with so many records that still stand. */
    public void retire(Path file, int standing) {
        if (keeps && standing > 0 && Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
            Path spare = attempt(() -> directory.vacate(name(SPARE, file), standing));
            try {
                Files.createLink(spare, file);
            } catch (IOException | UnsupportedOperationException noHardLinks) {
                // The next cycle copies every record.
            }
        }
    }

    /** Notes how many settled records a file that is derived from the results has been written with. */
    public void noteWritten(Path product, int settled) {
        if (keeps && settled > 0) {
            attempt(() -> Files.createFile(directory.vacate(name(WRITTEN, product), settled)));
        }
    }

    /** How many records of such a file still stand. */
    public int standing(Path product) {
        return !keeps
                ? 0
                : attempt(() -> directory.find(name(WRITTEN, product)))
                        .map(CacheDirectory.Entry::records)
                        .orElse(0);
    }
}
