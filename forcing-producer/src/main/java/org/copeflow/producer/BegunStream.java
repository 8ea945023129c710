package org.copeflow.producer;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.copeflow.producer.settings.StreamedPart;
import org.copeflow.schemas.wire.Bookmark;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.schemas.wire.ForcingStart;
import org.copeflow.streaming.StreamHeaders;
import org.copeflow.streaming.topics.Bookmarks;
import org.copeflow.streaming.topics.RunTopics;
import org.copeflow.streaming.topics.RunTopics.Topic;
import org.copeflow.streaming.topics.StoredMessages;
import org.jspecify.annotations.Nullable;

/**
 * A stream that an earlier producer began, and that must be completed as it was.
 *
 * @param part what to stream; empty if the topic no longer says, so that it must be made again from the run's start
 * @param firstMessage 0 or, for a part that begins at a bookmark, the number of the message there
 */
public record BegunStream(Optional<StreamedPart> part, long firstMessage) {
    /** Empty if the topic has no header yet. */
    public static Optional<BegunStream> on(RunTopics topics, @Nullable Bookmarks bookmarks) {
        Optional<Bookmark> bookmark = Optional.ofNullable(bookmarks).flatMap(Bookmarks::newest);
        if (bookmark.isPresent()) {
            List<SpecificRecord> preamble = Bookmarks.preamble(bookmark.get());
            long next = bookmark.get()
                    .getPosition()
                    .getWriters()
                    .values()
                    .iterator()
                    .next()
                    .getMessage();
            return Optional.of(new BegunStream(partOf(preamble), next));
        }
        try (StoredMessages stored = new StoredMessages(topics, Topic.FORCING)) {
            Optional<StoredMessages.Message> first = stored.get(0);
            if (first.isEmpty() && stored.wasWritten(0)) {
                return Optional.of(new BegunStream(Optional.empty(), 0));
            }
            return partOf(Stream.concat(first.stream(), stored.get(1).stream())
                            .map(StoredMessages.Message::content)
                            .toList())
                    .map(part -> new BegunStream(Optional.of(part), 0));
        }
    }

    private static Optional<StreamedPart> partOf(List<SpecificRecord> opening) {
        ForcingStart start = !opening.isEmpty() && opening.get(0) instanceof ForcingStart given
                ? given
                : StreamHeaders.FROM_THE_START;
        return opening.stream()
                .filter(ForcingHeader.class::isInstance)
                .map(ForcingHeader.class::cast)
                .findFirst()
                .map(header -> new StreamedPart(
                        start,
                        header.getSchedule().getDays(),
                        header.getProvenance().contains(StreamHeaders.OPEN_ENDED)));
    }
}
