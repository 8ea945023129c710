package org.copeflow.analysis.results;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** One output record. Its variables are [axes...][sea cell], with NaN where undefined, and are fetched when first wanted. */
public final class OutputRecord {
    public final int firstDay;
    public final int days;
    private final ResultMetadata run;
    private final Function<String, Optional<float[]>> fetch;
    private final Map<String, Optional<float[]>> fetched = new HashMap<>();

    public OutputRecord(ResultMetadata run, int firstDay, int days, Function<String, Optional<float[]>> fetch) {
        this.run = run;
        this.firstDay = firstDay;
        this.days = days;
        this.fetch = fetch;
    }

    public Optional<float[]> values(String variable) {
        return fetched.computeIfAbsent(variable, fetch);
    }

    /** Out of diapause, unless the stage is "diapause" itself; 0 for a stage that the model lacks. */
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

    /** Diapausers by their own stage, which is C5 unless the model says otherwise. */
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
