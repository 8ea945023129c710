package org.copeflow.analysis.regions;

import java.util.ArrayList;
import java.util.List;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.ResultMetadata;
import org.copeflow.spacetime.Region;

/** Accumulates a member's area-weighted means over each region, record by record. */
public final class RegionalSeries {
    /** The variable that keeps the means by region and stage in a result that has no abundance. */
    public static final String STORED = "regional_abundance";

    /**
     * One region's means in one record.
     *
     * @param values of {@link OutputRecord#QUANTITIES}
     * @param young C1 to C3
     */
    public record Row(int firstDay, int days, List<Float> values, float young) {
        public double middle() {
            return firstDay + days / 2.0;
        }

        public int end() {
            return firstDay + days;
        }
    }

    public final ResultMetadata run;

    /** Those that were configured or, failing any, the whole sea. */
    public final List<Region> regions;

    private final boolean configured;
    private final double[] areas;
    private final String summaryKey;
    private final List<List<Row>> rows;

    // The indices of the stages that each quantity adds up, and of the young ones.
    private final List<int[]> quantityStages;
    private final int[] youngStages;

    public RegionalSeries(ResultMetadata run, List<Region> configuredRegions) {
        this.run = run;
        configured = !configuredRegions.isEmpty();
        regions = configured ? configuredRegions : List.of(Region.whole(run.sea()));
        areas = run.sea().areas();
        summaryKey = "regions " + Region.digest(configuredRegions);
        rows = regions.stream().<List<Row>>map(region -> new ArrayList<>()).toList();
        quantityStages = OutputRecord.QUANTITIES.stream()
                .map(OutputRecord::stagesOf)
                .map(run::indicesOf)
                .toList();
        youngStages = run.indicesOf(StageGroup.YOUNG.stages());
    }

    /** A record's means as [region][stage]. */
    public float[] stageMeans(OutputRecord record) {
        if (!configured || record.values("abundance").isEmpty()) {
            return record.values(configured ? STORED : OutputRecord.DOMAIN_ABUNDANCE)
                    .orElseThrow();
        }
        int stages = run.stages().size();
        float[] means = new float[regions.size() * stages];
        for (int region = 0; region < regions.size(); region++) {
            System.arraycopy(record.stageMeans(regions.get(region), areas), 0, means, region * stages, stages);
        }
        return means;
    }

    public synchronized void add(OutputRecord record) {
        double[] means = record.summary(summaryKey, () -> OutputRecord.widened(stageMeans(record)));
        for (int region = 0; region < regions.size(); region++) {
            int first = region * run.stages().size();
            List<Float> values = new ArrayList<>(quantityStages.size());
            for (int[] stages : quantityStages) {
                values.add(sum(means, first, stages));
            }
            rows.get(region).add(new Row(record.firstDay, record.days, values, sum(means, first, youngStages)));
        }
    }

    private static float sum(double[] means, int first, int[] stages) {
        double sum = 0;
        for (int stage : stages) {
            sum += means[first + stage];
        }
        return (float) sum;
    }

    /** One region's rows so far, by its index. */
    public synchronized List<Row> rows(int region) {
        return List.copyOf(rows.get(region));
    }

    /** A quantity's mean over some rows, weighted by their days. */
    public static double mean(List<Row> rows, int quantity) {
        double sum = 0;
        int days = 0;
        for (Row row : rows) {
            sum += (double) row.values().get(quantity) * row.days();
            days += row.days();
        }
        return sum / days;
    }

    /** A quantity in the latest record, by the indices of both; NaN before the first record. */
    public synchronized double latest(int region, int quantity) {
        List<Row> own = rows.get(region);
        return own.isEmpty() ? Double.NaN : own.get(own.size() - 1).values().get(quantity);
    }

    /** The middle of a record as ISO text, which is its time in the NetCDF file. */
    public String time(Row row) {
        return run.calendar().calendar().timestamp(run.calendar().dayNumber(0) + row.middle());
    }
}
