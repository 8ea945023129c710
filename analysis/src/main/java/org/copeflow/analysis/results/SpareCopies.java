package org.copeflow.analysis.results;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.function.ObjIntConsumer;
import org.copeflow.files.OutputFiles;
import org.copeflow.netcdf.NetcdfOutput;
import org.copeflow.netcdf.RecordReuse;

/**
 * The previous cycle's version of each of a forecast's NetCDF files. The next cycle brings that up to date and swaps it in,
 * so it copies few records, and never rewrites the file that users are reading.
 */
public final class SpareCopies {
    private static final String SPARE = "spare-";
    private static final String WRITTEN = "written-";

    private final CacheDirectory directory;
    private final boolean keeps;

    SpareCopies(CacheDirectory directory, boolean keeps) {
        this.directory = directory;
        this.keeps = keeps;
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
                : directory.attempt(() -> {
                    CacheDirectory.Entry spare =
                            directory.find(directory.name(SPARE, file)).orElse(null);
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
            Path spare = directory.attempt(() -> directory.vacate(directory.name(SPARE, file), standing));
            try {
                Files.createLink(spare, file);
            } catch (IOException | UnsupportedOperationException noHardLinks) {
                // The next cycle copies every record.
            }
        }
    }

    /** Notes how many records a file that is derived from the results has been written with. */
    public void noteWritten(Path product, int records) {
        if (keeps && records > 0) {
            directory.attempt(() -> Files.createFile(directory.vacate(directory.name(WRITTEN, product), records)));
        }
    }

    /** How many records of such a file still stand. */
    public int standing(Path product) {
        return !keeps
                ? 0
                : directory
                        .attempt(() -> directory.find(directory.name(WRITTEN, product)))
                        .map(CacheDirectory.Entry::records)
                        .orElse(0);
    }
}
