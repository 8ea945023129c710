package org.copeflow.analysis.observations.reader;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.copeflow.analysis.observations.CountUnit;
import org.copeflow.analysis.observations.ObservationSettings.Gear;
import org.copeflow.analysis.observations.ObservationSettings.Mapping;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.analysis.observations.Taxa;
import org.copeflow.errors.InputException;
import org.copeflow.tables.Heading;
import org.copeflow.tables.Table;
import org.jspecify.annotations.Nullable;

/** The meaning of a table's columns, with its unit and gear: inferred first, then overridden by the user's mapping. */
final class TableLayout {
    /** A column of counts. The columns in {@code plus} are added to it, in the rows where they have a value. */
    record CountColumn(String column, String species, StageGroup quantity, List<String> plus) {}

    private static final String MAPPED = "a mapped table";

    private static final Map<String, String> USUAL_NAMES = Map.ofEntries(
            Map.entry("date", "date midpoint_date_local eventdate sample_date"),
            Map.entry("year", "year"),
            Map.entry("month", "month"),
            Map.entry("day", "day"),
            Map.entry("lat", "lat latitude decimallatitude"),
            Map.entry("lon", "lon long longitude decimallongitude"),
            Map.entry("station", "station"),
            Map.entry("taxon", "taxon species scientificname"),
            Map.entry("top", "updep"),
            Map.entry("bottom", "lowdep"));

    /** The highest credible count of each stage group, in the file's unit. */
    final Map<StageGroup, Double> rejectAbove = new HashMap<>();

    final List<CountColumn> counts = new ArrayList<>();
    String name = MAPPED;
    String unitsNote = "";
    Gear gear = Gear.NET;
    boolean positiveWest;

    /** Whether a count per area with no depths is taken to cover the whole water column. */
    boolean depthsAreOptional;

    /** The meanings of the columns that, with the date and the position, tell one cast from another. */
    List<String> castKeys = List.of("station", "sample");

    @Nullable
    String units;

    private final Table table;
    private final Set<String> meaningsRead = new HashSet<>();

    /** The column name for each meaning, such as "lat" or "count". */
    final Map<String, String> columns = new HashMap<>();

    /** The species is the run's only one, if it has just one; it applies to counts that name none. */
    TableLayout(Table table, Mapping mapping, @Nullable String species) {
        this.table = table;
        USUAL_NAMES.forEach((meaning, names) -> Stream.of(names.split(" ", -1))
                .filter(table::has)
                .findFirst()
                .ifPresent(found -> columns.put(meaning, found)));
        if (!mapping.namesCounts()) {
            new KnownLayouts(table, this).recognise();
        }
        mapping.columns().forEach((meaning, column) -> {
            table.unit(column);
            columns.put(meaning, column);
        });
        if (counts.isEmpty() && !isLong()) {
            findCountColumns(mapping, species);
        } else if (!isLong()) {
            // In a known wide layout, the headings name the species.
            columns.remove("taxon");
        }
        if (mapping.units() == null) {
            unitsFromHeader();
        }
        mapping.rejectAbove()
                .forEach((meaning, most) -> rejectAbove.put(requireNonNull(StageGroup.BY_MEANING.get(meaning)), most));
        units = mapping.units() == null ? units : mapping.units();
        gear = Objects.requireNonNullElse(
                mapping.gear(), CountUnit.PER_CPR_SAMPLE.equalsIgnoreCase(units) ? Gear.SURFACE : gear);
        positiveWest = Objects.requireNonNullElse(mapping.positiveWest(), positiveWest);
    }

    /** The column names by which the header row is found. */
    static List<String> headerNames(Mapping mapping) {
        String usual = "date year lat latitude decimalLatitude eventID scientificName accepted_id";
        return Stream.concat(mapping.columns().values().stream(), Stream.of(usual.split(" ", -1)))
                .distinct()
                .toList();
    }

    /** Finds the counts of a table in no known layout: the mapped columns, or else those named after stages. */
    private void findCountColumns(Mapping mapping, @Nullable String runSpecies) {
        boolean named = mapping.columns().keySet().stream().anyMatch(StageGroup.BY_MEANING::containsKey);
        boolean byRow = column("taxon")
                .filter(taxa -> mapping.species() == null
                        || mapping.columns().containsKey("taxon")
                        || table.texts(taxa).stream()
                                .anyMatch(taxon -> !Taxa.species(taxon).isEmpty()))
                .isPresent();
        if (!byRow) {
            columns.remove("taxon");
        }
        String species =
                byRow ? CountsByTaxon.SPECIES_OF_ROW : mapping.species() == null ? runSpecies : mapping.species();
        Map<String, StageGroup> found = new LinkedHashMap<>();
        StageGroup.BY_MEANING.forEach((meaning, quantity) -> {
            String column = named ? mapping.columns().get(meaning) : table.has(meaning) ? meaning : null;
            if (column != null) {
                found.put(column, quantity);
                meaningsRead.add(meaning);
            }
        });
        for (String column : named ? List.<String>of() : table.columns()) {
            String stage = Table.key(Heading.of(column).name())
                    .replaceFirst("_(?=[fm])", "")
                    .replace("_to_", "-")
                    .replace('_', '-');
            int bits = stage.matches("c.+|adults?.*|(fe)?males?") ? StageGroup.bitsOf(stage) : 0;
            if (bits > 0 && found.values().stream().noneMatch(quantity -> quantity.bits() == bits)) {
                found.put(column, new StageGroup(column, bits));
            }
        }
        found.forEach((column, quantity) -> {
            if (species == null) {
                throw new InputException(table.file() + " does not say what species it counts; set species.");
            }
            counts.add(new CountColumn(column, species, quantity, List.of()));
        });
        if (counts.isEmpty()) {
            throw new InputException(table.file()
                    + " has no counts in a known layout. Say which column holds them, as in"
                    + " columns.total = \"NAME\"; the keys are " + String.join(", ", StageGroup.BY_MEANING.keySet())
                    + ", and its columns are " + String.join(", ", table.columns()) + ".");
        }
    }

    /** Takes the unit from headings such as "C5 (ind/m3)". The egg rate has its own unit, and is ignored. */
    private void unitsFromHeader() {
        List<String> stated = Stream.concat(
                        counts.stream()
                                .filter(count -> !count.quantity().isRate())
                                .map(CountColumn::column),
                        column("count").stream())
                .map(table::unit)
                .filter(unit -> !unit.isEmpty())
                .distinct()
                .toList();
        List<CountUnit> parsed =
                stated.stream().map(unit -> CountUnit.of(table.file(), unit)).toList();
        if (Set.copyOf(parsed).size() > 1) {
            throw new InputException(
                    table.file() + " has counts in " + String.join(" and ", stated) + "; convert them to one unit.");
        }
        if (!stated.isEmpty()) {
            units = stated.get(0);
            unitsNote = "";
        }
    }

    /** Whether the column with this meaning has been read. */
    boolean isUsed(String meaning) {
        return meaningsRead.contains(meaning) && columns.containsKey(meaning);
    }

    /** Notes for the user on the defaults that were assumed. */
    List<String> notes(Mapping mapping) {
        List<String> notes = new ArrayList<>();
        if (mapping.units() == null && !unitsNote.isEmpty()) {
            notes.add(unitsNote + " (units)");
        }
        if (mapping.gear() == null && gear == Gear.NET && name.equals(MAPPED) && !columns.containsKey("bottom")) {
            notes.add("its gear is taken as a net that reaches the diapausers (gear)");
        }
        if (mapping.positiveWest() == null && positiveWest) {
            notes.add("its longitudes are taken to count westward (positive_west)");
        }

        return notes;
    }

    /** Whether the table is in long format, with a row for each taxon or stage of a sample. */
    boolean isLong() {
        return columns.containsKey("count");
    }

    Optional<String> column(String meaning) {
        meaningsRead.add(meaning);
        return Optional.ofNullable(columns.get(meaning));
    }

    String required(String meaning, String alternative) {
        return column(meaning)
                .orElseThrow(() -> new InputException(table.file() + " has no column for " + meaning + "; set columns."
                        + meaning + " to one of " + String.join(", ", table.columns()) + alternative + "."));
    }
}
