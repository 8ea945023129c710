package org.copeflow.analysis.observations.darwincore;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.tables.Table;

/** Decides which occurrences were caught together: those that agree in dataset, event, time, position and depths. */
final class DarwinCoreKeys {
    /** The aggregators' identifiers, then the publisher's. One of the former may cover several of the latter. */
    private static final List<String> DATASET_TERMS = List.of("dataset_id", "datasetKey", "datasetID", "datasetName");

    /** The terms behind the values of {@link #comparable}. */
    private static final List<String> COMPARED = Stream.concat(
                    DATASET_TERMS.stream(), Stream.of("eventDate", "eventDate", "eventTime", "maximumDepthInMeters"))
            .toList();

    /**
     * Identifies one depth layer of one haul.
     *
     * @param dataset a value, possibly empty, for each of the terms that name a dataset
     * @param time the eventDate as it is written
     * @param clock the eventTime as it is written
     */
    record Key(
            List<String> dataset,
            String event,
            String time,
            String clock,
            String date,
            double lat,
            double lon,
            double top,
            double bottom) {
        /** What the layers of a cast have in common, even if each is an event with a time of day of its own. */
        List<Object> visit() {
            return List.of(dataset, time, date, lat, lon);
        }
    }

    private DarwinCoreKeys() {}

    /** The key of each selected row, in the rows' order. */
    static Map<Integer, Key> of(Table occurrences, DarwinCoreTerms terms, BitSet selected) {
        List<List<String>> datasets = datasets(terms, occurrences.size());
        List<String> events = terms.events();
        List<String> times = terms.texts("eventDate");
        List<String> clocks = terms.texts("eventTime");
        List<String> dates = DarwinCoreDates.of(terms);
        List<Double> lats = terms.numbers("decimalLatitude");
        List<Double> lons = terms.numbers("decimalLongitude");
        List<Double> tops = terms.numbers("minimumDepthInMeters");
        List<Double> bottoms = terms.numbers("maximumDepthInMeters");
        Map<Integer, Key> keys = new LinkedHashMap<>();
        selected.stream()
                .forEach(row -> keys.put(
                        row,
                        new Key(
                                datasets.get(row),
                                events.get(row),
                                times.get(row),
                                clocks.get(row),
                                dates.get(row),
                                lats.get(row),
                                lons.get(row),
                                tops.get(row).isNaN() ? 0 : tops.get(row),
                                bottoms.get(row))));
        refuseIncomplete(occurrences, keys);
        refuseSplitByName(occurrences, terms, keys);
        return keys;
    }

    /** Each row's dataset. A blank term is filled in if the rows with the same earlier terms give it only one value. */
    private static List<List<String>> datasets(DarwinCoreTerms terms, int rows) {
        List<List<String>> datasets = IntStream.range(0, rows)
                .<List<String>>mapToObj(unused -> new ArrayList<>())
                .toList();
        for (String term : DATASET_TERMS) {
            List<String> texts =
                    terms.texts(term).stream().map(Table::normalisedName).toList();
            Map<List<String>, Set<String>> given = new HashMap<>();
            for (int row = 0; row < rows; row++) {
                if (!texts.get(row).isEmpty() && !datasets.get(row).stream().allMatch(String::isEmpty)) {
                    given.computeIfAbsent(List.copyOf(datasets.get(row)), unused -> new HashSet<>())
                            .add(texts.get(row));
                }
            }
            for (int row = 0; row < rows; row++) {
                Set<String> values = given.getOrDefault(datasets.get(row), Set.of());
                datasets.get(row).add(values.size() == 1 ? values.iterator().next() : texts.get(row));
            }
        }
        return datasets;
    }

    /**
     * Refuses a row that differs from another only by a blank. If they are one haul, splitting it would give each part
     * false zeros; if they are two, joining them would add them up.
     */
    private static void refuseIncomplete(Table occurrences, Map<Integer, Key> keys) {
        Map<List<Object>, Map<Key, Integer>> firstRows = new LinkedHashMap<>();
        keys.forEach((row, key) -> {
            // With no event to link them, only rows that agree in everything but their dataset are compared.
            List<Object> link = key.event.isEmpty()
                    ? List.of(key.time, key.clock, key.date, key.lat, key.lon, key.top, key.bottom)
                    : List.of(key.event, key.lat, key.lon);
            firstRows.computeIfAbsent(link, unused -> new LinkedHashMap<>()).putIfAbsent(key, row);
        });
        for (Map<Key, Integer> linked : firstRows.values()) {
            linked.forEach((key, row) -> linked.forEach((other, otherRow) -> {
                String lacking = lacking(key, other);
                if (!lacking.isEmpty()) {
                    throw new InputException(occurrences.place(row) + " has no " + lacking
                            + ", but is otherwise of the same haul as " + occurrences.place(otherRow)
                            + "; fill it in, or give the row an eventID of its own if it is of another haul.");
                }
            }));
        }
    }

    /**
     * Refuses an event in which only the datasetName, which is free text, parts a species' stages. Datasets that both
     * counted the species would have a stage in common, so this may be one haul with a name written in two ways.
     */
    private static void refuseSplitByName(Table occurrences, DarwinCoreTerms terms, Map<Integer, Key> keys) {
        List<String> names = terms.texts("scientificName");
        List<String> stages = terms.texts("lifeStage");
        Map<List<Object>, Map<Key, List<Integer>>> rowsBySpecies = new LinkedHashMap<>();
        keys.forEach((row, key) -> {
            if (!key.event.isEmpty()) {
                List<String> identifiers = key.dataset.subList(0, DATASET_TERMS.indexOf("datasetName"));
                List<Object> link = List.of(
                        names.get(row),
                        identifiers,
                        key.event,
                        key.time,
                        key.clock,
                        key.date,
                        key.lat,
                        key.lon,
                        key.top,
                        key.bottom);
                rowsBySpecies
                        .computeIfAbsent(link, unused -> new LinkedHashMap<>())
                        .computeIfAbsent(key, unused -> new ArrayList<>())
                        .add(row);
            }
        });
        for (Map<Key, List<Integer>> byDataset : rowsBySpecies.values()) {
            List<List<Integer>> parts = List.copyOf(byDataset.values());
            for (List<Integer> part : parts.subList(1, parts.size())) {
                List<String> listed = parts.get(0).stream().map(stages::get).toList();
                if (part.stream().map(stages::get).noneMatch(listed::contains)) {
                    throw new InputException(occurrences.place(part.get(0)) + " has another datasetName than "
                            + occurrences.place(parts.get(0).get(0))
                            + ", which is another stage of the same species and event;"
                            + " write the name in one way, or give each dataset a datasetID.");
                }
            }
        }
    }

    /** The first term that a key lacks and the other has; empty if there is none, or if they disagree in any term. */
    private static String lacking(Key key, Key other) {
        boolean anotherDay = !key.date.isEmpty() && !key.date.equals(other.date);
        if (anotherDay || (key.top != other.top && !(key.top == 0 && Double.isNaN(key.bottom)))) {
            return "";
        }
        List<String> own = comparable(key);
        List<String> others = comparable(other);
        int[] differing = IntStream.range(0, own.size())
                .filter(term -> !own.get(term).equals(others.get(term)))
                .toArray();
        return differing.length > 0
                        && IntStream.of(differing)
                                .allMatch(term -> own.get(term).isEmpty())
                ? COMPARED.get(differing[0])
                : "";
    }

    private static List<String> comparable(Key key) {
        String bottom = Double.isNaN(key.bottom) ? "" : Double.toString(key.bottom);
        return Stream.concat(key.dataset.stream(), Stream.of(key.time, key.date, key.clock, bottom))
                .toList();
    }
}
