package org.copeflow.analysis.results;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.copeflow.files.OutputFiles;

/**
 * Spares a forecast's cycle from reading and copying the records that it does not step again. It keeps the
 * {@link RecordSummaries} that the scores and the report need, and {@link SpareCopies} of the files. Whatever is missing is
 * made again.
 */
public final class RecordCache {
    private static final String SUMMARIES = "summaries-";

    public final SpareCopies spares;

    private final CacheDirectory directory;
    private final boolean keeps;
    private final int unsettledDays;
    private final Map<Path, RecordSummaries> summaries = new HashMap<>();

    /** The fewest records that any member has kept in this cycle. */
    private int resumedAfter = Integer.MAX_VALUE;

    /**
     * @param keeps false to make no entries, and only discard those that a run outdates
     * @param unsettledDays how far before the end of its results a run is expected to go back
     */
    public RecordCache(Path output, boolean keeps, int unsettledDays) {
        this.keeps = keeps;
        this.unsettledDays = unsettledDays;
        directory = new CacheDirectory(output);
        spares = new SpareCopies(directory, keeps);
    }

    /** Discards whatever depends on more than a member's first records. Call it before any others are replaced. */
    public void rewind(int records) {
        resumedAfter = Math.min(resumedAfter, records);
        summaries.values().forEach(each -> each.rewind(records));
        directory.attempt(() -> {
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
            RecordSummaries own = summaries.computeIfAbsent(result, unused -> directory.attempt(() -> load(stored)));
            int settled = stored.recordsBeforeLast(unsettledDays);
            stored.remember(record -> own.of(record, settled, resumedAfter));
            return stored;
        } catch (RuntimeException e) {
            stored.close();
            throw e;
        }
    }

    private RecordSummaries load(StoredResult stored) throws IOException {
        Optional<CacheDirectory.Entry> entry = directory.find(directory.name(SUMMARIES, stored.file.path()));
        RecordSummaries loaded = entry.isEmpty()
                ? new RecordSummaries()
                : RecordSummaries.read(entry.get().path());
        entry.ifPresent(found -> loaded.rewind(found.records()));
        return loaded.describes(stored) ? loaded : new RecordSummaries();
    }

    /** Stores the summaries for the next cycle. */
    public void save() {
        summaries.forEach((result, each) -> directory.attempt(() -> {
            if (each.records() > 0) {
                OutputFiles.replace(directory.vacate(directory.name(SUMMARIES, result), each.records()), each::write);
            }
            return true;
        }));
    }
}
