package org.copeflow.analysis.observations.reader;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.copeflow.analysis.observations.CountUnit;
import org.copeflow.analysis.observations.Haul;
import org.copeflow.analysis.observations.ObservationSettings;
import org.copeflow.analysis.observations.ObservationSettings.Mapping;
import org.copeflow.analysis.observations.SampleSeries;
import org.copeflow.analysis.observations.SpeciesShare;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.analysis.observations.Survey;
import org.copeflow.analysis.observations.Taxa;
import org.copeflow.analysis.observations.darwincore.DarwinCore;
import org.copeflow.analysis.observations.darwincore.DarwinCoreArchive;
import org.copeflow.errors.InputException;
import org.copeflow.tables.Table;
import org.jspecify.annotations.Nullable;

/** Reads an observation file into a {@link Survey}, in a known layout or through the user's column mapping. */
public final class ObservationReader {
    private final ObservationSettings settings;
    private final Table table;
    private final TableLayout layout;
    private final CountTable counts;
    private final List<Haul> hauls;
    private final List<String> notes = new ArrayList<>();

    private ObservationReader(
            ObservationSettings settings, Table given, @Nullable DarwinCore darwinCore, @Nullable String species) {
        this.settings = settings;
        table = darwinCore == null ? given : darwinCore.table;
        Mapping mapping = darwinCore == null ? settings.mapping() : darwinCore.mapping;
        layout = new TableLayout(table, mapping, species);
        if (darwinCore != null) {
            layout.name = DarwinCore.LAYOUT;
            layout.depthsAreOptional = "m-2".equals(mapping.units());
            notes.addAll(darwinCore.notes);
        }
        counts = layout.isLong()
                ? new LongCounts(table, layout, mapping.species() == null ? species : mapping.species(), notes)
                : wide();
        IneffectiveSettings ineffective = new IneffectiveSettings(table.file(), mapping);
        ineffective.refuseForCounts(layout, counts);
        HaulAssembler assembler = new HaulAssembler(table, layout, mapping);
        hauls = assembler.all();
        notes.addAll(layout.notes(mapping));
        notes.addAll(ineffective.notes(layout, counts));
        notes.addAll(assembler.notes());
        notes.addAll(counts.notes(hauls));
    }

    private CountTable wide() {
        WideCounts stages = new WideCounts(table, layout.counts);
        String column = layout.column("taxon").orElse(null);
        if (column == null) {
            return stages;
        }
        CountTable byTaxon = new CountsByTaxon(stages, Taxa.species(table.texts(column), notes));
        if (byTaxon.species().isEmpty()) {
            throw new InputException(table.file() + " has no row of a Calanus species in its column " + column
                    + "; check columns.taxon, or set species if every row is of one.");
        }
        return byTaxon;
    }

    /** Reads a file for a run of these species. */
    public static Survey read(ObservationSettings settings, List<String> species) {
        return read(settings, species, List.of());
    }

    /** Reads a file with some extra quantities beside those that every run scores. */
    public static Survey read(ObservationSettings settings, List<String> species, List<StageGroup> more) {
        try {
            DarwinCoreArchive files = DarwinCoreArchive.read(
                    settings.file(),
                    file -> Table.read(file, settings.mapping().sheet(), TableLayout.headerNames(settings.mapping())));
            return read(files, settings, species, more);
        } catch (InputException e) {
            throw DarwinCoreArchive.isZip(settings.file())
                    ? e.at(settings.file().toString())
                    : e;
        }
    }

    private static Survey read(
            DarwinCoreArchive files, ObservationSettings settings, List<String> species, List<StageGroup> more) {
        Table table = files.occurrences();
        if (table.has("accepted_id") && table.has("taxon_name")) {
            return new Survey(
                    settings, "a key to the CPR's taxon numbers", table.size(), 0, List.of(), List.of(), List.of());
        }
        IneffectiveSettings ineffective = new IneffectiveSettings(table.file(), settings.mapping());
        if (SpeciesShareTable.matches(table)) {
            ineffective.refuseForSpeciesShares();
            List<SpeciesShare> shares = SpeciesShareTable.read(table, settings);
            String name = SpeciesShareTable.description(shares, settings);
            return new Survey(settings, name, table.size(), shares.size(), List.of(), shares, notes(table, List.of()));
        }
        DarwinCore darwinCore = null;
        if (DarwinCore.matches(table, settings.mapping())) {
            ineffective.refuseForDarwinCore();
            darwinCore = new DarwinCore(files, settings.mapping());
        }
        ObservationReader reader =
                new ObservationReader(settings, table, darwinCore, species.size() == 1 ? species.get(0) : null);
        List<SampleSeries> series = reader.series(more);
        ineffective.refuseUnreadColumns(reader.layout);
        List<String> notes = notes(table, reader.notes);
        return new Survey(settings, reader.layout.name, table.size(), reader.hauls.size(), series, List.of(), notes);
    }

    private static List<String> notes(Table table, List<String> more) {
        List<String> notes = new ArrayList<>(more);
        notes.addAll(table.assumptions());
        if (!table.unusedColumns().isEmpty()) {
            notes.add("columns not used: " + String.join(", ", table.unusedColumns()));
        }
        return notes;
    }

    private List<SampleSeries> series(List<StageGroup> more) {
        // Young Calanus are hard to identify, so surveys count them by genus. They are credited to one species.
        String genusSpecies = Objects.requireNonNullElse(settings.mapping().species(), "finmarchicus");
        boolean lumped = counts.has(Taxa.GENUS, StageGroup.EARLY);
        List<SampleSeries> series = new ArrayList<>();
        for (String species : counts.species().stream()
                .map(name -> name.equals(Taxa.GENUS) ? genusSpecies : name)
                .distinct()
                .toList()) {
            boolean withGenus = lumped && species.equals(genusSpecies);
            boolean staged = StageGroup.STAGES.subList(0, 4).stream().allMatch(stage -> counts.has(species, stage));
            for (StageGroup quantity : Stream.concat(
                            StageGroup.SCORED.stream().filter(each -> !(staged && each.equals(StageGroup.EARLY))),
                            more.stream())
                    .distinct()
                    .toList()) {
                boolean young = withGenus && (quantity.equals(StageGroup.EARLY) || quantity.equals(StageGroup.TOTAL));
                if (counts.has(species, quantity)
                        || (young && (quantity.equals(StageGroup.EARLY) || counts.has(species, StageGroup.LATE)))) {
                    series.add(series(species, quantity, young));
                }
            }
        }
        if (series.isEmpty()) {
            throw new InputException(table.file()
                    + " has no whole stage or total to compare; females, for one, need males beside them.");
        }
        return series;
    }

    private SampleSeries series(String species, StageGroup quantity, boolean withGenus) {
        CountUnit units = quantity.isRate() ? new CountUnit("", 1, false) : CountUnit.of(table.file(), layout.units);
        boolean layered = layout.column("bottom").isPresent();
        if (units.volume() && !layered && Double.isNaN(hauls.get(0).metres())) {
            throw new InputException(
                    table.file() + " counts per volume, and the model per m2; set layer_depth to the metres"
                            + " that were sampled, or map columns.top and columns.bottom.");
        }
        StageGroup bySpecies = withGenus && !counts.has(species, quantity)
                ? new StageGroup("", quantity.bits() & ~StageGroup.EARLY.bits())
                : quantity;
        ToDoubleFunction<Haul.Layer> perSquareMetre = layer -> {
            double young = withGenus ? counts.count(Taxa.GENUS, StageGroup.EARLY, layer.rows()) : 0;
            return units.perSquareMetre(counts.count(species, bySpecies, layer.rows()) + young, layer.metres());
        };
        List<SampleSeries.Sample> samples = new ArrayList<>();
        for (Haul haul : hauls) {
            double sum = haul.layers().stream().mapToDouble(perSquareMetre).sum();
            double value = quantity.isRate() ? sum / haul.layers().size() : sum;
            samples.add(new SampleSeries.Sample(screened(haul, species, quantity), value));
        }
        String depth = layered
                ? "each layer's thickness"
                : String.valueOf(hauls.get(0).metres()).replaceFirst("\\.0$", "") + " m";
        String conversion = Stream.of(
                        units.conversion(depth),
                        layered ? "layers of a cast added up" : "",
                        withGenus ? "with the Calanus C1 to C4 that are not told by species" : "",
                        layout.positiveWest ? "longitudes positive west" : "",
                        settings.mapping().units() == null ? layout.unitsNote : "")
                .filter(part -> !part.isEmpty())
                .collect(Collectors.joining("; "));
        return new SampleSeries(settings, species, quantity, conversion, List.copyOf(samples));
    }

    /** Rejects a haul of another species, or one with a count above reject_above in any of the quantity's stages. */
    private Haul screened(Haul haul, String species, StageGroup quantity) {
        if (counts.isOfAnother(species, haul.layers().get(0).rows())) {
            return haul.rejected("of another species");
        }
        boolean suspect = layout.rejectAbove.entrySet().stream()
                .filter(limit -> (limit.getKey().bits() & quantity.bits()) != 0)
                .anyMatch(limit -> Stream.of(species, Taxa.GENUS)
                        .filter(name -> counts.has(name, limit.getKey()))
                        .anyMatch(name -> haul.layers().stream()
                                .anyMatch(
                                        layer -> counts.count(name, limit.getKey(), layer.rows()) > limit.getValue())));
        return suspect ? haul.rejected("suspect, above reject_above") : haul;
    }
}
