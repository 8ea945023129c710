package org.copeflow.analysis.results;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** One time step of a member's output. Variables are loaded lazily, as [axes...][sea cell], NaN where undefined. */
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
