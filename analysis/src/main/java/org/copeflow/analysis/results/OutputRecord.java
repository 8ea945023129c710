package org.copeflow.analysis.results;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.spacetime.Region;

/** One time step of a member's output. Variables are loaded lazily, as [axes...][sea cell], NaN where undefined. */
public final class OutputRecord {
    /** Variables that are computed from abundance where a result lacks them: three by cell, and the domain's mean by stage. */
    public static final String LATE_STAGES = "c5_and_adults";

    public static final String COPEPODITES = "copepodites";
    public static final String DIAPAUSE = "diapause";
    public static final String DOMAIN_ABUNDANCE = "domain_abundance";

    /** The three by cell, in the order of their columns in tables. */
    public static final List<String> QUANTITIES = List.of(LATE_STAGES, COPEPODITES, DIAPAUSE);

    private static final int LONGEST_MONTH = 31;

    /** Where a record's summaries are kept, so that its variables need not be read again. By default, nowhere. */
    interface Memory {
        Memory NONE = new Memory() {};

        default double[] summary(OutputRecord record, String key, Supplier<double[]> compute) {
            return compute.get();
        }

        default void addTo(OutputRecord record, String key, double[][] running, Runnable add) {
            add.run();
        }
    }

    public final int firstDay;
    public final int days;
    private final ResultMetadata run;
    private final Memory memory;
    private final Function<String, Optional<float[]>> fetch;
    private final Map<String, Optional<float[]>> fetched = new HashMap<>();

    public OutputRecord(ResultMetadata run, int firstDay, int days, Function<String, Optional<float[]>> fetch) {
        this(run, firstDay, days, fetch, Memory.NONE);
    }

    OutputRecord(ResultMetadata run, int firstDay, int days, Function<String, Optional<float[]>> fetch, Memory memory) {
        this.memory = memory;
        this.run = run;
        this.firstDay = firstDay;
        this.days = days;
        this.fetch = fetch;
    }

    public Optional<float[]> values(String variable) {
        Optional<float[]> values = fetched.get(variable);
        if (values == null) {
            values = fetch.apply(variable).or(() -> derived(variable));
            fetched.put(variable, values);
        }
        return values;
    }

    /** A few numbers computed from it, which a {@link RecordCache} may know already. The key must name all else that they depend on. Do not change them. */
    public double[] summary(String key, Supplier<double[]> compute) {
        return memory.summary(this, key, compute);
    }

    /**
     * Adds it to sums that run over all of a result's records, in order. A {@link RecordCache} may pass over the first ones, and
     * replace the rows with what they came to.
     */
    public void addTo(String key, double[][] running, Runnable add) {
        memory.addTo(this, key, running, add);
    }

    public static double[] widened(float[] values) {
        return IntStream.range(0, values.length).mapToDouble(i -> values[i]).toArray();
    }

    /** The stages that one of the {@link #QUANTITIES} adds up. */
    public static List<String> stagesOf(String quantity) {
        return switch (quantity) {
            case LATE_STAGES -> StageGroup.LATE.stages();
            case COPEPODITES -> StageGroup.TOTAL.stages();
            default -> List.of(DIAPAUSE);
        };
    }

    /** One of the {@link #QUANTITIES} in words. */
    public static String describe(String quantity) {
        return switch (quantity) {
            case LATE_STAGES -> "active C5 and adults";
            case COPEPODITES -> "active C1 to C5 and adults";
            default -> "diapausers";
        };
    }

    private Optional<float[]> derived(String variable) {
        if (variable.equals(DOMAIN_ABUNDANCE)) {
            return values("abundance")
                    .map(unused -> stageMeans(Region.whole(run.sea()), run.sea().areas()));
        }
        if (!QUANTITIES.contains(variable)) {
            return Optional.empty();
        }
        return values("abundance").map(abundance -> {
            int cells = run.sea().size();
            int[] stages = run.indicesOf(stagesOf(variable));
            float[] sums = new float[cells];
            for (int cell = 0; cell < cells; cell++) {
                double sum = 0;
                for (int stage : stages) {
                    sum += abundance[stage * cells + cell];
                }
                sums[cell] = (float) sum;
            }
            return sums;
        });
    }

    /** Each stage's mean over a region, weighted by the areas of the sea's cells. */
    public float[] stageMeans(Region region, double[] areas) {
        return region.means(values("abundance").orElseThrow(), areas);
    }

    /** Whether it is too long a mean to stand for a date or a month. */
    public boolean isLongerThanAMonth() {
        return days > LONGEST_MONTH;
    }

    /** The abundance of a stage's active animals, or of the diapausers for "diapause"; 0 if the model lacks it. */
    public double active(String stage, int cell) {
        return of("abundance", stage, cell);
    }

    /** The sum of {@link #active} over some cells. */
    double sum(String stage, int[] cells) {
        int index = run.stages().indexOf(stage);
        float[] abundance = values("abundance").orElseThrow();
        double sum = 0;
        for (int i = 0; index >= 0 && i < cells.length; i++) {
            sum += abundance[index * run.sea().size() + cells[i]];
        }
        return sum;
    }

    /** The abundance of a stage's diapausers. They are all C5 unless the model writes diapause_abundance. */
    public double diapausing(String stage, int cell) {
        if (values("diapause_abundance").isPresent()) {
            return of("diapause_abundance", stage, cell);
        }
        return stage.equals("C5") ? active("diapause", cell) : 0;
    }

    private double of(String variable, String stage, int cell) {
        int index = run.stages().indexOf(stage);
        return index < 0 ? 0 : values(variable).orElseThrow()[index * run.sea().size() + cell];
    }
}
