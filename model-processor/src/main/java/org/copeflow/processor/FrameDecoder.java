package org.copeflow.processor;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.copeflow.models.api.Cell;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.api.TransportMatrix;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.FieldLayout;
import org.copeflow.schemas.wire.ForcingFrame;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.schemas.wire.Transport;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.streaming.StreamException;
import org.copeflow.streaming.StreamHeaders;

/** Decodes Avro forcing frames into model frames, checking their order and sizes against the stream's header. */
public final class FrameDecoder {
    private final List<FieldLayout> layouts;
    private final RunCalendar calendar;
    private final List<Cell> cells;
    private final int streamedDays;
    private int nextDay;

    public FrameDecoder(ForcingHeader header, List<Cell> cells) {
        layouts = header.getFields();
        calendar = StreamHeaders.calendar(header.getSchedule());
        this.cells = cells;
        streamedDays = StreamHeaders.streamedDays(header.getSchedule());
    }

    /** The days decoded so far. */
    int days() {
        return nextDay;
    }

    public Frame decode(ForcingFrame frame) {
        var packed = frame.getFields();
        if (frame.getFirstDay() != nextDay || frame.getDays() < 1 || packed.size() != layouts.size()) {
            throw new StreamException("the forcing stream should go on with " + calendar.date(nextDay) + " and "
                    + layouts.size() + " fields, but has " + frame.getDays() + " days from "
                    + calendar.date(frame.getFirstDay()) + " with " + packed.size() + ".");
        }
        int dayOfYear = calendar.dayOfYear(nextDay);
        int yearLength = calendar.calendar().yearLength(calendar.date(nextDay).year());
        int newYear = nextDay + 1 - dayOfYear + yearLength;
        int limit = Math.min(streamedDays, Math.min(newYear, calendar.nextAnniversary(nextDay)));
        if (frame.getDays() > limit - nextDay) {
            throw new StreamException("the frame from " + calendar.date(nextDay) + " runs past " + calendar.date(limit)
                    + "; a frame must end with the year, at the run's anniversaries and at its end.");
        }
        Map<String, float[][]> fields = new HashMap<>();
        for (int i = 0; i < layouts.size(); i++) {
            FieldLayout layout = layouts.get(i);
            int samples = frame.getDays() * layout.getSamplesPerDay();
            int depths = Math.max(1, layout.getDepths().size());
            long bytes = (long) Float.BYTES * samples * cells.size() * depths;
            if (packed.get(i).remaining() != bytes) {
                throw new StreamException(layout.getName() + " for " + calendar.date(nextDay) + " has "
                        + packed.get(i).remaining() + " bytes where the header implies " + bytes + ".");
            }
            fields.put(layout.getName(), Packed.rows(packed.get(i), samples));
        }
        Map<String, TransportMatrix> transport =
                frame.getTransport().stream().collect(Collectors.toMap(Transport::getLayer, this::matrix));
        nextDay += frame.getDays();
        return new Frame(dayOfYear, frame.getDays(), yearLength, fields, transport);
    }

    private TransportMatrix matrix(Transport wire) {
        try {
            return new TransportMatrix(
                    cells,
                    Packed.ints(wire.getStarts()),
                    Packed.ints(wire.getDestinations()),
                    Packed.floats(wire.getFractions()),
                    Packed.floats(wire.getExported()));
        } catch (InvalidInputException | IndexOutOfBoundsException e) {
            throw new StreamException(
                    "the " + wire.getLayer() + " transport for " + calendar.date(nextDay)
                            + " is not a matrix of these cells: " + e.getMessage(),
                    e);
        }
    }
}
