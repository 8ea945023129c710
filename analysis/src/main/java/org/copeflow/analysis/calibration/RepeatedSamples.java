package org.copeflow.analysis.calibration;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.copeflow.analysis.observations.Haul;
import org.copeflow.analysis.observations.SampleSeries;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.analysis.observations.Survey;
import org.copeflow.spacetime.CalendarDate;

/** Finds samples that appear in two files, as when one series contains another. Only the longer file's are fitted. */
public final class RepeatedSamples {
    /** The relative tolerance for equal counts, since files round them and convert with slightly different volumes. */
    private static final double SAME_COUNT = 0.02;

    /** Positions are in hundredths of a degree. */
    private record Place(StageGroup counted, CalendarDate date, long lat, long lon) {}

    private record Seen(String set, double value) {}

    private final IdentityHashMap<SampleSeries, BitSet> repeated = new IdentityHashMap<>();
    private final Map<List<String>, Integer> counts = new LinkedHashMap<>();

    public RepeatedSamples(List<Survey> surveys, CalibrationSettings settings) {
        Map<Place, List<Seen>> seen = new HashMap<>();
        surveys.stream()
                .filter(survey -> settings.weighting().of(survey.settings().name()) > 0)
                .sorted(Comparator.comparingInt(Survey::samples).reversed())
                .flatMap(survey -> survey.series().stream())
                .filter(series -> series.species().equals(settings.species())
                        && settings.weighting().quantities().contains(series.quantity()))
                .forEach(series -> add(series, seen));
    }

    private void add(SampleSeries series, Map<Place, List<Seen>> seen) {
        String set = series.settings().name();

        BitSet own = new BitSet();
        for (int index = 0; index < series.samples().size(); index++) {
            Haul haul = series.samples().get(index).haul();
            double value = series.samples().get(index).value();
            CalendarDate date = haul.date();
            if (date == null || !series.settings().usesYear(date.year())) {
                continue;
            }
            Place place =
                    new Place(series.quantity(), date, Math.round(100 * haul.lat()), Math.round(100 * haul.lon()));
            List<Seen> there = seen.computeIfAbsent(place, unused -> new ArrayList<>());
            Optional<Seen> twin = there.stream()
                    .filter(other -> !other.set.equals(set) && Math.abs(other.value - value) <= SAME_COUNT * value)
                    .findFirst();
            if (twin.isPresent()) {
                own.set(index);
                counts.merge(List.of(set, series.quantity().name(), twin.get().set), 1, Integer::sum);
            } else {
                there.add(new Seen(set, value));
            }
        }
        repeated.put(series, own);
    }

    BitSet of(SampleSeries series) {
        return repeated.getOrDefault(series, new BitSet());
    }

    public List<String> sentences() {
        return counts.entrySet().stream()
                .map(each -> each.getValue() + " samples of " + each.getKey().get(1) + " in "
                        + each.getKey().get(0) + " are also in " + each.getKey().get(2)
                        + ", and are fitted only there.")
                .toList();
    }
}
