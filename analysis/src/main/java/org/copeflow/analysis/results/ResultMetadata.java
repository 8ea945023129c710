package org.copeflow.analysis.results;

import java.util.List;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;

/**
 * What comparing a member with samples needs to know of it, whether from the stream or from its file.
 *
 * @param units of abundance: m-2 or, in a box, m-3
 */
public record ResultMetadata(
        String member,
        String species,
        Sea sea,
        RunCalendar calendar,
        boolean climatological,
        List<String> stages,
        String units) {}
