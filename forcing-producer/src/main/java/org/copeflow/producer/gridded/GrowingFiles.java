package org.copeflow.producer.gridded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.FileTime;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.Tiles;
import org.copeflow.producer.gridded.time.FileTimes.Stamp;
import org.copeflow.producer.settings.Watch;
import org.jspecify.annotations.Nullable;

/**
 * The records of files that are still being written, as far as they can be trusted. A record is whole once another
 * follows it in its file. A file's last record needs the file to have settled too, and the newest of all is held back.
 */
final class GrowingFiles {
    /** Of a file, or of all the tiles that it stands for. */
    private record Written(long size, FileTime modified) {
        /** @param listed the files that stand for themselves, such as those that are numbered in order of time */
        static Written of(Path path, Set<Path> listed) throws IOException {
            long size = 0;
            FileTime modified = FileTime.fromMillis(0);
            for (Path tile : Tiles.namedLike(path)) {
                if (!tile.equals(path) && listed.contains(tile)) {
                    break;
                }
                BasicFileAttributes own = Files.readAttributes(tile, BasicFileAttributes.class);
                size += own.size();
                modified = Collections.max(List.of(modified, own.lastModifiedTime()));
            }
            return new Written(size, modified);
        }
    }

    /** @param written null if it could not be read, so that the next refresh looks again */
    private record Look(@Nullable Written written, long since, List<Stamp> stamps) {}

    private final Watch watch;
    private final Function<Path, List<Stamp>> scan;
    private final Map<Path, Look> looks = new HashMap<>();

    GrowingFiles(Watch watch, Function<Path, List<Stamp>> scan) {
        this.watch = watch;
        this.scan = scan;
    }

    /** Looks again at the files that have changed. One that has gone keeps its records, for they may have been used. */
    void refresh(List<Path> files) {
        Set<Path> listed = Set.copyOf(files);
        for (Path path : files) {
            try {
                Written now = Written.of(path, listed);
                Look before = looks.get(path);
                if (before == null || !now.equals(before.written)) {
                    look(path, now, before == null ? List.of() : before.stamps);
                }
            } catch (IOException renamedMeanwhile) {
                looks.remove(path);
            }
        }
    }

    private void look(Path path, Written now, List<Stamp> before) {
        long since = Math.min(System.currentTimeMillis(), now.modified.toMillis());
        try {
            looks.put(path, new Look(now, since, scan.apply(path)));
        } catch (InputException e) {
            if (!e.mayPass() && isSettled(since)) {
                throw e;
            }

            looks.put(path, new Look(null, Long.MAX_VALUE, before));
        }
    }

    private boolean isSettled(long since) {
        return since <= System.currentTimeMillis() - watch.settle().toMillis();
    }

    /** In order of time; with the newest only if asked, and if its file has settled. */
    List<Stamp> trusted(boolean withNewest) {
        double newest = looks.values().stream()
                .flatMap(look -> look.stamps.stream())
                .mapToDouble(Stamp::time)
                .max()
                .orElse(0);
        return looks.values().stream()
                .flatMap(look -> look.stamps.stream()
                        .limit(isSettled(look.since) ? look.stamps.size() : Math.max(0, look.stamps.size() - 1)))
                .filter(stamp -> withNewest || stamp.time() < newest)
                .sorted(Stamp.ORDER)
                .toList();
    }
}
