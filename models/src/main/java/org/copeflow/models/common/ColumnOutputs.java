package org.copeflow.models.common;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.models.api.Axis;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.Output;
import org.copeflow.models.api.Output.Kind;
import org.copeflow.models.api.Tally;

/** The outputs common to the two water-column models, Bandara and Brennan. Carbon is in ug. */
public final class ColumnOutputs {
    private static final int METRES_PER_BIN = 10;

    static final Output ABUNDANCE = Output.of(Kind.MEAN, "abundance", "m-2", "abundance by stage", Stage.AXIS);
    static final Output DIAPAUSERS = Output.of(
            Kind.MEAN, "diapause_abundance", "m-2", "the animals in diapause, by their own stage", Stage.AXIS);
    static final Output STRUCTURE = Output.of(
            Kind.WEIGHTED_MEAN, "structure", "ug", "structural carbon of an animal, in or out of diapause", Stage.AXIS);
    static final Output LIPID = Output.of(
            Kind.WEIGHTED_MEAN, "lipid", "ug", "reserve carbon of an animal, in or out of diapause", Stage.AXIS);

    /** The terms of the population's carbon budget. The constants below are their indices. */
    public static final Axis CARBON_TERMS = Axis.labelled(
            "carbon_term",
            "term of the carbon budget",
            List.of("seeded", "assimilated", "respired", "died", "discarded"));

    public static final int SEEDED = 0;
    public static final int ASSIMILATED = 1;
    public static final int RESPIRED = 2;
    public static final int DIED = 3;
    public static final int DISCARDED = 4;
    static final Output CARBON_FLOW = Output.of(
            Kind.DOMAIN_TOTAL,
            "carbon_flow",
            "ug m-2",
            "carbon gained (positive) and lost by the population",
            CARBON_TERMS);
    static final Output CARBON =
            Output.of(Kind.MEAN, "carbon", "ug m-2", "carbon in the population, unlaid eggs included");
    static final Output CARBON_RESIDUAL =
            Output.of(Kind.MEAN, "carbon_residual", "ug m-2", "carbon in the population less all flows so far");

    private static final Output LIGHT = Output.of(Kind.MEAN, "par", "W m-2", "light at the surface");

    public final Output byDepth;
    private final Output temperature;
    private final Output food;
    public final int bins;

    /** The depth distribution is sampled at the given hours of local solar time. */
    public ColumnOutputs(int bottom, double... hours) {
        bins = (bottom + METRES_PER_BIN - 1) / METRES_PER_BIN;
        Axis depth = Axis.valued(
                "depth",
                "middle of the depth bin",
                "m",
                IntStream.range(0, bins).mapToDouble(bin -> (bin + 0.5) * METRES_PER_BIN));
        byDepth = Output.of(
                Kind.MEAN,
                "abundance_by_depth",
                "m-2",
                "copepodites and adults in each 10 m of depth",
                Axis.valued("hour", "local solar time", "h", DoubleStream.of(hours)),
                depth);
        temperature = Output.of(Kind.MEAN, "temperature", "degC", "temperature", depth);
        food = Output.of(Kind.MEAN, "food", "mg m-3", "food as carbon", depth);
    }

    /** Records one day's mean forcing, sampled at the middle of each depth bin. */
    public void recordForcing(Tally tally, Frame frame, int day) {
        for (Output output : List.of(temperature, food, LIGHT)) {
            float[][] samples = frame.field(output.name());
            int perDay = samples.length / frame.days();
            double[] sums = tally.sums(output);
            for (int sample = day * perDay; sample < (day + 1) * perDay; sample++) {
                for (int bin = 0; bin < sums.length; bin++) {
                    sums[bin] += samples[sample][
                                    Math.min(samples[sample].length - 1, bin * METRES_PER_BIN + METRES_PER_BIN / 2)]
                            / (double) perDay;
                }
            }
        }
    }

    public int bin(double depth) {
        return Math.min(bins - 1, (int) (depth / METRES_PER_BIN));
    }

    /** These outputs, followed by a model's own. */
    public List<Output> followedBy(Output... own) {
        return Stream.concat(
                        Stream.of(
                                ABUNDANCE,
                                DIAPAUSERS,
                                STRUCTURE,
                                LIPID,
                                byDepth,
                                CARBON,
                                CARBON_FLOW,
                                CARBON_RESIDUAL,
                                temperature,
                                food,
                                LIGHT),
                        Stream.of(own))
                .toList();
    }
}
