package org.copeflow.streaming.topics;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.errors.InputException;
import org.copeflow.files.OutputFiles;
import org.copeflow.schemas.Codec;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.Bookmark;
import org.copeflow.schemas.wire.ReadPosition;
import org.copeflow.streaming.topics.RunTopics.Topic;

/**
 * Deletes the start of a topic that a stage no longer needs. A reader that starts again needs the stream's headers, so
 * those are first stored in the run's directory, as a bookmark that readers then begin at.
 *
 * <p>A bookmark's name has the topic's unique id and its offset. None replaces another, so several workers need no lock.
 */
public final class Bookmarks {
    private static final String DIRECTORY = ".bookmarks";

    private record Candidate(ReadPosition position, List<SpecificRecord> preamble) {}

    private final RunTopics topics;
    private final Topic topic;
    private final Path directory;
    private final String prefix;
    private final Consumer<String> notices;
    private final List<Candidate> candidates = new ArrayList<>();
    private boolean refused;

    public Bookmarks(RunTopics topics, Topic topic, Path output, Consumer<String> notices) {
        this.topics = topics;
        this.topic = topic;
        this.notices = notices;
        directory = output.resolve(DIRECTORY);
        prefix = topic.label() + "." + topics.id(topic) + ".";
    }

    /** Where to begin reading; empty for the topic's start. */
    public Optional<Bookmark> newest() {
        while (true) {
            Optional<Path> file = files(prefix).stream().max(Comparator.naturalOrder());
            if (file.isEmpty()) {
                return Optional.empty();
            }
            try {
                return Optional.of((Bookmark) Codec.decode(Files.readAllBytes(file.get())));
            } catch (IOException | IllegalArgumentException | ClassCastException e) {
                // If it has gone, another worker has just stored a newer one.
                if (Files.exists(file.get(), LinkOption.NOFOLLOW_LINKS)) {
                    throw new InputException(
                            file.get()
                                    + " is damaged; give all the stages a new --run-id, and they go on from the checkpoints.",
                            e);
                }
            }
        }
    }

    /** The messages that open the stream at a bookmark. */
    public static List<SpecificRecord> preamble(Bookmark bookmark) {
        return bookmark.getPreamble().stream()
                .map(Packed::bytes)
                .map(Codec::decode)
                .toList();
    }

    /** Whether a failure is only that another process has moved the bookmark past this reader, which can begin again. */
    public boolean explains(Throwable failure) {
        return failure instanceof RecordsDeletedException deleted
                && newest().filter(bookmark -> bookmark.getPosition().getOffset() > deleted.offset)
                        .isPresent();
    }

    /**
     * Notes a position that the stage has come to, and deletes the records before the latest such that it can do without.
     * The last few stay in any case, for programs that follow the topic and for a producer that starts again.
     *
     * @param preamble the messages that would open the stream there
     * @param isEnough whether the stage could start again from a preamble
     */
    public void trim(ReadPosition position, List<SpecificRecord> preamble, Predicate<List<SpecificRecord>> isEnough) {
        if (refused) {
            return;
        }
        candidates.removeIf(fromAnEarlierPass -> fromAnEarlierPass.position.getOffset() >= position.getOffset());
        candidates.add(new Candidate(position, preamble));
        for (int i = candidates.size() - 1 - Backlog.STEPS; i >= 0; i--) {
            if (isEnough.test(candidates.get(i).preamble)) {
                moveTo(candidates.get(i));
                candidates.subList(0, i + 1).clear();
                return;
            }
        }
    }

    private void moveTo(Candidate chosen) {
        long offset = chosen.position.getOffset();
        Path file = directory.resolve(prefix + String.format(Locale.ROOT, "%019d", offset));
        Bookmark bookmark = new Bookmark(
                chosen.position,
                chosen.preamble.stream()
                        .map(Codec::encode)
                        .map(ByteBuffer::wrap)
                        .toList());
        try {
            Files.createDirectories(directory);
            OutputFiles.replaceShared(file, partial -> Files.write(partial, Codec.encode(bookmark)));
        } catch (IOException e) {
            throw OutputFiles.failure(file, e);
        }
        OutputFiles.syncDirectoryOf(directory);
        delete(files(prefix).stream().filter(older -> older.compareTo(file) < 0));
        if (!topics.deleteBefore(topic, offset)) {
            refused = true;
            notices.accept("Warning: the cluster does not let this user delete old records, so " + topics.name(topic)
                    + " grows until the run ends; ask for the Delete ACL on it.");
        }
    }

    /** Deletes the bookmarks of earlier runs' topics of this kind. They describe output that is about to be replaced. */
    public void forgetEarlierRuns() {
        List<Path> own = files(prefix);
        delete(files(topic.label()).stream().filter(file -> !own.contains(file)));
    }

    /** Deletes the bookmarks of every topic, once the run is complete. */
    public void clear() {
        delete(files("").stream());
        var unused = directory.toFile().delete();
    }

    private List<Path> files(String start) {
        try (Stream<Path> files = Files.list(directory)) {
            return files.filter(file -> String.valueOf(file.getFileName()).startsWith(start))
                    .toList();
        } catch (NoSuchFileException none) {
            return List.of();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read " + directory + "; check its permissions.", e);
        }
    }

    private static void delete(Stream<Path> files) {
        files.forEach(file -> {
            try {
                Files.deleteIfExists(file);
            } catch (IOException e) {
                throw OutputFiles.failure(file, e);
            }
        });
    }
}
