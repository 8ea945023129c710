package org.copeflow.producer.series;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.copeflow.errors.InputException;
import org.copeflow.spacetime.Sea;

/** The sum of variables with the same record times, such as food from an ocean model's plankton groups. */
public final class SumSource extends DerivedSource {
    public SumSource(List<FieldSource> parts) {
        super(parts);
        if (!parts.stream().allMatch(part -> part.timeline().matches(timeline()))) {
            throw mismatch();
        }
    }

    private InputException mismatch() {
        return new InputException(description() + " do not share their times, so they cannot be added up.");
    }

    @Override
    public String description() {
        return inputs.stream().map(FieldSource::description).collect(Collectors.joining(" plus "));
    }

    @Override
    public Interpretation interpretation() {
        return super.interpretation().and(differingHours());
    }

    @Override
    public Reader on(Sea sea, Supplier<float[]> depths) {
        List<Reader> readers = inputs.stream().map(part -> part.on(sea, depths)).toList();
        return derivedReader(readers, index -> {
            if (!inputs.stream().allMatch(part -> part.timeline().matches(timeline(), index))) {
                throw mismatch();
            }
            float[] sum = new float[sea.size()];
            for (Reader reader : readers) {
                float[] part = reader.record(index);
                for (int i = 0; i < sum.length; i++) {
                    sum[i] += part[i];
                }
            }
            return sum;
        });
    }
}
