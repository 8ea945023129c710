package org.copeflow.producer.series;

import static java.util.stream.Collectors.averagingDouble;

import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;

/** A source computed from other sources. Unless overridden, its properties follow from those of its inputs. */
public abstract class DerivedSource implements FieldSource {
    protected final List<FieldSource> inputs;

    /** The input whose timeline and description this source takes. */
    protected final FieldSource first;

    protected DerivedSource(List<FieldSource> inputs) {
        this.inputs = inputs;
        first = inputs.get(0);
    }

    @Override
    public Timeline timeline() {
        return first.timeline();
    }

    @Override
    public String description() {
        return first.description();
    }

    @Override
    public Interpretation interpretation() {
        return inputs.stream()
                .map(FieldSource::interpretation)
                .reduce(Interpretation::and)
                .orElseThrow();
    }

    /** For inputs that are combined record by record: says so if their records differ in the time of day. */
    protected Interpretation differingHours() {
        double hours = inputs.stream()
                .mapToDouble(input -> input.timeline().hoursApart(timeline()))
                .max()
                .orElse(0);
        return hours < 0.05
                ? Interpretation.NONE
                : Interpretation.assuming(String.format(
                        Locale.ROOT,
                        "its variables are dated up to %.1f hours apart, and all take the times of the first (time_stamp)",
                        hours));
    }

    @Override
    public boolean isIdealised() {
        return inputs.stream().anyMatch(FieldSource::isIdealised);
    }

    @Override
    public boolean isUtc() {
        return first.isUtc();
    }

    @Override
    public boolean isRunningDailyMean() {
        return inputs.stream().allMatch(FieldSource::isRunningDailyMean);
    }

    @Override
    public boolean hasLevels() {
        return inputs.stream().allMatch(FieldSource::hasLevels);
    }

    @Override
    public boolean hasProfile() {
        return inputs.stream().allMatch(FieldSource::hasProfile);
    }

    /** A reader of computed records, which reports the mean fill statistics of the readers that they come from. */
    protected static Reader derivedReader(List<Reader> readers, IntFunction<float[]> records) {
        return new Reader() {
            @Override
            public float[] record(int index) {
                return records.apply(index);
            }

            @Override
            public double filledFraction() {
                return readers.stream().collect(averagingDouble(Reader::filledFraction));
            }

            @Override
            public double clippedFraction() {
                return readers.stream().collect(averagingDouble(Reader::clippedFraction));
            }
        };
    }
}
