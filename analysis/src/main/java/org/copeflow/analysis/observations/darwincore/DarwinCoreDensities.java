package org.copeflow.analysis.observations.darwincore;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.copeflow.analysis.observations.CountUnit;

/** Finds each occurrence's number of animals per area or volume, in whichever terms give it. */
final class DarwinCoreDensities {
    private DarwinCoreDensities() {}

    /**
     * The density of each occurrence; NaN where it has no count in a known unit.
     *
     * @param configuredUnit the user's unit, for counts that state none
     * @param taxa by occurrence; empty for those that are not Calanus, which are left out of the notes
     */
    static List<Density> of(
            DarwinCoreTerms terms,
            DarwinCoreFacts facts,
            Optional<CountUnit> configuredUnit,
            List<String> taxa,
            List<String> notes) {
        List<Double> quantities = terms.numbersAmongText("organismQuantity");
        List<String> types = terms.texts("organismQuantityType");
        List<Double> individuals = terms.numbersAmongText("individualCount");
        List<Double> sizes = terms.numbers("sampleSizeValue");
        List<String> sizeUnits = terms.texts("sampleSizeUnit");
        List<String> statuses = terms.texts("occurrenceStatus");
        List<String> absences = terms.texts("absence");
        Map<String, Optional<CountUnit>> parsed = new HashMap<>();
        Map<String, Integer> unread = new TreeMap<>();
        List<Density> densities = new ArrayList<>();
        int divided = 0;
        for (int row = 0; row < taxa.size(); row++) {
            boolean counted = types.get(row).matches("(?i)|ind(ividuals?)?|counts?|number( of individuals)?|abundance");
            double count = counted && !quantities.get(row).isNaN() ? quantities.get(row) : individuals.get(row);
            Optional<Density> stated = Stream.of(
                            Density.of(quantities.get(row), parsed.computeIfAbsent(types.get(row), CountUnit::parse)),
                            Optional.ofNullable(facts.densities.get(row)),
                            Density.of(count, configuredUnit))
                    .flatMap(Optional::stream)
                    .findFirst();
            Optional<Density> bySize = Density.of(
                    count / sizes.get(row), parsed.computeIfAbsent("per " + sizeUnits.get(row), CountUnit::parse));
            boolean absent = statuses.get(row).equalsIgnoreCase("absent")
                    || absences.get(row).matches("(?i)t(rue)?");
            Density density = stated.or(() -> bySize).orElse(new Density(absent ? 0 : Double.NaN, false));
            densities.add(density);
            if (!taxa.get(row).isEmpty()) {
                divided += stated.isEmpty() && bySize.isPresent() ? 1 : 0;
                if (Double.isNaN(density.value())) {
                    unread.merge(types.get(row).isEmpty() ? "no unit" : types.get(row), 1, Integer::sum);
                }
            }
        }
        unread.forEach((type, rows) -> notes.add(rows + " rows give no number per m2 or m3 (" + type + ")"));
        if (divided > 0) {
            notes.add(divided + " counts are taken as of the whole of sampleSizeValue, and not of a split");
        }
        return densities;
    }
}
