package org.copeflow.analysis.observations.reader;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.copeflow.analysis.observations.CountUnit;
import org.copeflow.analysis.observations.ObservationSettings.Gear;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.analysis.observations.Taxa;
import org.copeflow.errors.InputException;
import org.copeflow.tables.Heading;
import org.copeflow.tables.Table;

/** Recognises particular surveys by their columns and fills in their layout. docs/observations.md lists them. */
record KnownLayouts(Table table, TableLayout layout) {
    private static final Map<String, String> SPECIES =
            Map.of("fin", "finmarchicus", "hel", "helgolandicus", "gla", "glacialis", "hyp", "hyperboreus");

    private static final Pattern LAYERED = Pattern.compile("c(fin|hel|gla|hyp)c?([1-6][fm]?)?_abunm2");
    private static final Pattern TOTAL = Pattern.compile("calanus_(fin|hel|gla|hyp)[a-z]+_abundance");

    private static final Pattern SEXED = Pattern.compile("c(fin|hel|gla|hyp)c?_(c(?:[iv]+|[1-6])[fmu]?)");
    private static final Pattern CPR_WIDE =
            Pattern.compile("(?:calanus|c_(fin|hel|gla|hyp)[a-z]+)_([iv]+_[iv]+)_per_100m3");

    /** A taxon's number, also as R and spreadsheets write it in a header: X40, 40.0 or 4.0E+01. */
    private static final Pattern TAXON_NUMBER = Pattern.compile("(?i)x?(\\d+(?:\\.\\d+)?(?:e\\+?\\d+)?)");

    /** Ten counts of C5 and adults in the Gulf of Maine's long series are up to 22 times this, seven from one tow. */
    private static final double MAX_CPR_COUNT = 90_000;

    void recognise() {
        if (table.has("abundance_per_transect")) {
            layout.name = "the CPR in long layout";
            layout.columns.putAll(Map.of("count", "abundance_per_transect", "taxon", "taxa_id_number"));
            cpr(CountUnit.PER_CPR_SAMPLE);
        } else if (table.has("Abundance per 100 cubic meters")) {
            layout.name = "NOAA's CPR";
            layout.columns.put("count", "Abundance per 100 cubic meters");
            layout.columns.putAll(Map.of("taxon", "Taxonomic Name", "stage", "Life Stage", "sample", "Sample"));
            // NOAA's longitudes are positive west, but users' copies may not be. The majority decides, so that one
            // stray value cannot flip them all.
            long westward = layout.column("lon").stream()
                    .flatMapToDouble(lon -> DoubleStream.of(table.longitudes(lon, false)))
                    .filter(lon -> lon >= 0 && lon <= 180)
                    .count();
            layout.positiveWest = 2 * westward > table.size();
            cpr("100 m3");
        } else if (table.has("sample_id") && !taxonColumns().isEmpty()) {
            layout.name = "the CPR in its native layout";
            taxonColumns().forEach((taxon, column) -> {
                String species = requireNonNull(Taxa.CPR_TAXA.get(taxon));
                StageGroup stages = taxon.equals("1") ? StageGroup.EARLY : StageGroup.LATE;
                layout.counts.add(new TableLayout.CountColumn(column, species, stages, List.of()));
            });
            cpr(CountUnit.PER_CPR_SAMPLE);
        } else if (addCountColumns(CPR_WIDE)) {
            layout.name = "the CPR with a column for each taxon";
            Stream.of("time").filter(table::has).forEach(time -> layout.columns.putIfAbsent("date", time));
            layout.rejectAbove.put(StageGroup.LATE, MAX_CPR_COUNT);
            cpr("100 m3");
        } else if (table.has("Z_MIN") && table.has("Z_MAX") && addCountColumns(SEXED)) {
            layout.name = "staged nets by depth layer";
            layout.units = "m-3";
            layout.unitsNote = "the file states no unit, and m-3 is assumed";
            layout.columns.putAll(Map.of("top", "Z_MIN", "bottom", "Z_MAX"));
            Stream.of("Z_STATION").filter(table::has).forEach(bed -> layout.columns.put("sea_bed", bed));
            // The time of day tells casts apart, so a misspelt station cannot split one.
            if (table.has("DATE_TIME")) {
                layout.columns.putAll(Map.of("date", "DATE_TIME", "sample", "DATE_TIME"));
                layout.castKeys = List.of("sample");
            }
        } else if (addCountColumns(SEXED)) {
            layout.name = "staged nets";
            layout.units = "m-2";
            layout.unitsNote = "the file states no unit, and AZMP's m-2 is assumed";
        } else if (addCountColumns(LAYERED)) {
            layout.name = "nets by depth layer";
            layout.units = "m-2";
            Stream.of("depth").filter(table::has).forEach(bed -> layout.columns.put("sea_bed", bed));
            Stream.of("dataset_ID").filter(table::has).forEach(set -> layout.columns.put("sample", set));
        } else if (addCountColumns(TOTAL)) {
            layout.name = "net totals";
            layout.units = "m-2";
            layout.unitsNote = "the file states no unit, and AZMP's m-2 is assumed";
        }
    }

    /** The columns that are headed by a CPR taxon number for Calanus, by that number. */
    private Map<String, String> taxonColumns() {
        Map<String, String> columns = new TreeMap<>();
        for (String column : table.columns()) {
            Matcher number = TAXON_NUMBER.matcher(Heading.of(column).name());
            String taxon = number.matches()
                    ? String.valueOf(Double.parseDouble(number.group(1))).replaceFirst("\\.0$", "")
                    : "";
            if (Taxa.CPR_TAXA.containsKey(taxon) && columns.put(taxon, column) != null) {
                throw new InputException(table.file() + " has more than one column for taxon " + taxon + "; keep one.");
            }
        }
        return columns;
    }

    /** Sets up a CPR layout. The CPR's "station" only numbers the samples of a tow, so it is ignored. */
    private void cpr(String per) {
        layout.units = per;
        layout.gear = Gear.SURFACE;
        layout.columns.remove("station");
    }

    /** Adds the columns that match (group 1 is the species, 2 the stage), and returns whether there are any. */
    private boolean addCountColumns(Pattern names) {
        for (String column : table.columns()) {
            Matcher parts = names.matcher(bareName(column));
            if (parts.matches()) {
                String stage = parts.groupCount() > 1 ? parts.group(2) : null;
                int bits = stage == null
                        ? StageGroup.TOTAL.bits()
                        : StageGroup.bitsOf(
                                stage.replaceFirst("^6(?=[fm])|u$", "").replace('_', '-'));
                List<String> sexed = "cviu".equals(stage) || "c6u".equals(stage) ? sexedColumns(column) : List.of();
                String species = parts.group(1) == null ? Taxa.GENUS : requireNonNull(SPECIES.get(parts.group(1)));
                layout.counts.add(new TableLayout.CountColumn(column, species, new StageGroup(column, bits), sexed));
            }
        }
        return !layout.counts.isEmpty();
    }

    /** The female and male columns to add to a column of unsexed adults. A table must have both or neither. */
    private List<String> sexedColumns(String unsexed) {
        String adults = bareName(unsexed).replaceFirst("u$", "");
        List<String> sexed = table.columns().stream()
                .filter(column -> List.of(adults + "f", adults + "m").contains(bareName(column)))
                .toList();
        if (sexed.size() == 1) {
            throw new InputException(
                    table.file() + " has " + unsexed + " and " + sexed.get(0)
                            + ", but no column for the other sex, so its adults cannot be added up; add it, or correct its name.");
        }
        return sexed;
    }

    /** A column's name as it is matched, without any unit. */
    private static String bareName(String column) {
        return Table.key(Heading.of(column).name());
    }
}
