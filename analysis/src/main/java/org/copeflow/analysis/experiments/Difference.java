package org.copeflow.analysis.experiments;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.copeflow.analysis.regions.Phenology;
import org.copeflow.analysis.regions.RegionYear;
import org.copeflow.analysis.regions.RegionalSeries;
import org.copeflow.analysis.results.Abundances;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.StoredResult;
import org.copeflow.spacetime.Sea;
import org.hipparchus.stat.StatUtils;
import org.hipparchus.util.MathArrays;
import org.jspecify.annotations.Nullable;

/** Result B against result A, over the cells and records that they share: their regional series and their mean maps. */
public final class Difference {
    public final StoredResult a;
    public final StoredResult b;
    public final Sea sea;
    public final RegionalSeries seriesA;
    public final RegionalSeries seriesB;

    /** By quantity, the mean over time in each cell; only the quantities that both results have. */
    public final Map<String, double[]> meansA = new LinkedHashMap<>();

    public final Map<String, double[]> meansB = new LinkedHashMap<>();

    final Overlap overlap;
    private int days;

    /** Reads both results through. They must stay open for as long as this is used. */
    public Difference(StoredResult a, StoredResult b) {
        this.a = a;
        this.b = b;
        overlap = new Overlap(a, b);
        sea = overlap.runB.sea();
        seriesA = new RegionalSeries(overlap.runA, overlap.regions);
        seriesB = new RegionalSeries(overlap.runB, overlap.regions);
        List<String> quantities = OutputRecord.QUANTITIES.stream()
                .filter(quantity -> a.has(quantity) && b.has(quantity))
                .toList();
        double[][] sumsA = new double[quantities.size()][sea.size()];
        double[][] sumsB = new double[quantities.size()][sea.size()];
        String key = quantities + " of " + a.run.member() + " and " + b.run.member();
        overlap.forEach((ofA, ofB) -> {
            seriesA.add(ofA);
            seriesB.add(ofB);
            days += ofB.days;
            ofA.addTo(key, sumsA, () -> add(ofA, quantities, sumsA));
            ofB.addTo(key, sumsB, () -> add(ofB, quantities, sumsB));
        });
        for (int i = 0; i < quantities.size(); i++) {
            meansA.put(quantities.get(i), means(sumsA[i]));
            meansB.put(quantities.get(i), means(sumsB[i]));
        }
    }

    private static void add(OutputRecord record, List<String> quantities, double[][] sums) {
        for (int i = 0; i < sums.length; i++) {
            float[] values = record.values(quantities.get(i)).orElseThrow();
            double[] sum = sums[i];
            Arrays.setAll(sum, cell -> sum[cell] + (double) values[cell] * record.days);
        }
    }

    private double[] means(double[] sums) {
        return DoubleStream.of(sums).map(sum -> sum / days).toArray();
    }

    /** What was left out or assumed, as sentences. */
    public List<String> notes() {
        return Stream.concat(
                        Stream.of(a, b)
                                .filter(each -> !each.isComplete())
                                .map(each -> each.file.path() + " is unfinished."),
                        overlap.notes.stream())
                .toList();
    }

    /** Where the active C5 and adults live in A and in B; empty at a station. */
    public Optional<RangeShift> range() {
        return sea.grid().isStation()
                ? Optional.empty()
                : Optional.of(RangeShift.of(
                        sea,
                        requireNonNull(meansA.get(OutputRecord.LATE_STAGES)),
                        requireNonNull(meansB.get(OutputRecord.LATE_STAGES))));
    }

    /** For each whole year of a region: B's days of {@link Phenology#EVENTS} less A's; null where either lacks one. */
    public SortedMap<Integer, List<@Nullable Integer>> timingShifts(int region) {
        List<RegionYear> yearsA = RegionYear.all(seriesA, region);
        List<RegionYear> yearsB = RegionYear.all(seriesB, region);
        SortedMap<Integer, List<@Nullable Integer>> shifts = new TreeMap<>();
        for (int year = 0; year < yearsB.size(); year++) {
            List<@Nullable Integer> days = new ArrayList<>();
            for (int event = 0; event < Phenology.EVENTS.size(); event++) {
                Integer before = yearsA.get(year).timing().days().get(event);
                Integer after = yearsB.get(year).timing().days().get(event);
                days.add(before == null || after == null ? null : after - before);
            }
            shifts.put(yearsB.get(year).year(), days);
        }
        return shifts;
    }

    /** The change in the mean and in the range, for the user. */
    public String sentence() {
        double[] areas = sea.areas();
        ToDoubleFunction<Map<String, double[]>> mean =
                means -> MathArrays.linearCombination(requireNonNull(means.get(OutputRecord.LATE_STAGES)), areas)
                        / StatUtils.sum(areas);
        double before = mean.applyAsDouble(meansA);
        double after = mean.applyAsDouble(meansB);
        return String.format(
                        Locale.ROOT,
                        "active C5 and adults go from %s to %s %s",
                        Abundances.rounded(before),
                        Abundances.rounded(after),
                        b.run.units())
                + (before > 0 ? String.format(Locale.ROOT, " (%+.1f %%)", 100 * (after / before - 1)) : "")
                + range().map(RangeShift::clause).orElse("");
    }
}
