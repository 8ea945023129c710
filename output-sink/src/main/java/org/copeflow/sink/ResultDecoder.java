package org.copeflow.sink;

import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.ResultMetadata;
import org.copeflow.schemas.Packed;
import org.copeflow.schemas.wire.ResultHeader;
import org.copeflow.schemas.wire.ResultRecord;
import org.copeflow.streaming.StreamException;
import org.copeflow.streaming.StreamHeaders;

/** Converts the result stream's Avro records to the analysis module's types. */
final class ResultDecoder {
    private ResultDecoder() {}

    static ResultMetadata metadata(ResultHeader header) {
        Supplier<StreamException> none =
                () -> new StreamException("the results of " + header.getMember() + " have no abundance by stage.");
        return new ResultMetadata(
                header.getMember(),
                header.getSpecies(),
                StreamHeaders.sea(header.getDomain()),
                StreamHeaders.calendar(header.getSchedule()),
                header.getSchedule().getClimatological(),
                header.getAxes().stream()
                        .filter(axis -> axis.getName().equals("stage"))
                        .findFirst()
                        .orElseThrow(none)
                        .getLabels(),
                header.getVariables().stream()
                        .filter(each -> each.getName().equals("abundance"))
                        .findFirst()
                        .orElseThrow(none)
                        .getUnits());
    }

    static OutputRecord record(ResultMetadata run, ResultHeader header, ResultRecord record) {
        return new OutputRecord(
                run,
                record.getFirstDay(),
                record.getDays(),
                name -> IntStream.range(0, header.getVariables().size())
                        .filter(v -> header.getVariables().get(v).getName().equals(name))
                        .mapToObj(v -> Packed.floats(record.getValues().get(v)))
                        .findFirst());
    }
}
