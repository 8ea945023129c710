package org.copeflow.producer.series;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.copeflow.errors.InputException;
import org.copeflow.spacetime.Sea;

/** Several variables on one clock, added up, as food is from a model's plankton groups. */
public final class SumSource implements FieldSource {
    private final List<FieldSource> parts;

    public SumSource(List<FieldSource> parts) {
        this.parts = parts;
        if (!parts.stream()
                .allMatch(part -> part.timeline().matches(parts.get(0).timeline()))) {
            throw mismatch();
        }
    }

    private InputException mismatch() {
        return new InputException(description() + " do not share their times, so they cannot be added up.");
    }

    @Override
    public Timeline timeline() {
        return parts.get(0).timeline();
    }

    @Override
    public String description() {
        return parts.stream().map(FieldSource::description).collect(Collectors.joining(" plus "));
    }

    @Override
    public boolean keepsUtc() {
        return parts.get(0).keepsUtc();
    }

    @Override
    public Interpretation interpretation() {
        return parts.stream().map(FieldSource::interpretation).reduce(Interpretation.NONE, Interpretation::and);
    }

    @Override
    public boolean hasLevels() {
        return parts.stream().allMatch(FieldSource::hasLevels);
    }

    @Override
    public Reader on(Sea sea, Supplier<float[]> depths) {
        List<Reader> readers = parts.stream().map(part -> part.on(sea, depths)).toList();
        return new Reader() {
            @Override
            public float[] record(int index) {
                if (!parts.stream().allMatch(part -> part.timeline().matches(timeline(), index))) {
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
            }

            @Override
            public double raisedShare() {
                return readers.stream()
                        .mapToDouble(Reader::raisedShare)
                        .average()
                        .orElse(0);
            }

            @Override
            public double filledShare() {
                return readers.stream()
                        .mapToDouble(Reader::filledShare)
                        .average()
                        .orElse(0);
            }
        };
    }
}
