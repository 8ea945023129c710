package org.copeflow.cli.config;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.producer.papers.PaperYears;
import org.copeflow.producer.settings.FieldSettings;
import org.copeflow.producer.settings.FilePattern;
import org.copeflow.producer.settings.ProducerSettings;
import org.copeflow.producer.settings.ProducerSettings.StationTableSettings;
import org.copeflow.producer.settings.Role;
import org.copeflow.spacetime.Grid;
import org.jspecify.annotations.Nullable;

/** Reads where the forcing comes from: a table, a generator, or each field's own files. */
final class ForcingSection {
    private final Document document;

    ForcingSection(Document document) {
        this.document = document;
    }

    Supplier<Optional<StationTableSettings>> table(Grid grid) {
        if (document.find(Settings.TABLE) == null) {
            Stream.of(
                            Settings.TABLE_STATION,
                            Settings.EXTEND_PROFILES,
                            Settings.TABLE_CLIMATOLOGY,
                            Settings.TABLE_MAX_GAP)
                    .filter(document::has)
                    .findFirst()
                    .ifPresent(setting -> {
                        throw document.problem(
                                setting,
                                setting.key()
                                        + " applies to forcing.table; for NetCDF, put it in the field's own table.");
                    });
            return Optional::empty;
        }
        if (!grid.isStation()) {
            throw document.problem(
                    Settings.TABLE, "forcing.table drives one station; set domain.station, or give NetCDF files.");
        }
        boolean climatology = document.get(Settings.TABLE_CLIMATOLOGY);
        double maxGap = document.get(Settings.TABLE_MAX_GAP);
        String station = document.find(Settings.TABLE_STATION);
        boolean extend = document.get(Settings.EXTEND_PROFILES);
        return () -> Optional.of(
                new StationTableSettings(document.path(Settings.TABLE), station, climatology, maxGap, extend));
    }

    ProducerSettings.@Nullable PaperYear paper(Grid grid) {
        String name = document.find(Settings.PAPER);
        if (name != null && (!grid.isStation() || document.has(Settings.TABLE))) {
            throw document.problem(Settings.PAPER, "forcing.generator needs domain.station, and no forcing.table.");
        }
        Map<String, Object> options = new HashMap<>();
        for (Entry entry : document.under(Document.OPTIONS)) {
            if (name == null) {
                throw entry.problem("[forcing.options] belongs to forcing.generator; set that, or remove it.");
            }
            String option = entry.key().substring(Document.OPTIONS.length());
            try {
                options.put(option, PaperYears.check(name, option, entry.value()));
            } catch (InputException e) {
                throw e.at(entry.place());
            }
        }
        return name == null ? null : new ProducerSettings.PaperYear(name, options);
    }

    Supplier<FieldSettings> field(Role role) {
        String name = role.key();
        List<Setting<?>> sources = Stream.<Setting<?>>of(
                        Settings.FILES.of(name), Settings.VALUE.of(name), Settings.GENERATOR.of(name))
                .filter(document::has)
                .toList();
        if (sources.size() != 1) {
            throw document.problem(
                    sources.isEmpty() ? Settings.FILES.of(name) : sources.get(1),
                    role.table() + " needs exactly one of files, value and generator.");
        }
        if (document.has(Settings.FILES.of(name))) {
            return files(role);
        }
        Settings.OF_FILES.stream()
                .map(setting -> setting.of(name))
                .filter(document::has)
                .findFirst()
                .ifPresent(setting -> {
                    throw document.problem(
                            setting, setting.key() + " applies only to a field read from files; remove it.");
                });
        Double value = document.find(Settings.VALUE.of(name));
        FieldSettings idealised = value != null
                ? new FieldSettings.Constant(value)
                : new FieldSettings.Generated(document.get(Settings.GENERATOR.of(name)));
        return () -> idealised;
    }

    private Supplier<FieldSettings> files(Role role) {
        String name = role.key();
        Setting<List<String>> files = Settings.FILES.of(name);
        List<String> patterns = document.get(files);
        List<String> variables = document.find(Settings.VARIABLE.of(name));
        if (variables != null && Set.copyOf(variables).size() < variables.size()) {
            throw document.problem(
                    Settings.VARIABLE.of(name), "a variable is named twice, and would be added twice; name it once.");
        }
        double carbonPerNitrogen = document.get(Settings.NITROGEN_RATIO);
        String units = document.find(Settings.UNITS.of(name));
        boolean climatology = document.get(Settings.CLIMATOLOGY.of(name));
        Object fill = document.find(Settings.FILL_RULE.of(name));
        Double fillValue = fill instanceof Double number ? number : null;
        if (fillValue != null && !role.quantity().admits(fillValue)) {
            throw document.problem(
                    Settings.FILL_RULE.of(name), "fill is " + role.quantity().impossible(fillValue) + ".");
        }
        double maxGap = document.get(Settings.MAX_GAP.of(name));
        Double missing = document.find(Settings.MISSING_VALUE.of(name));
        Boolean zeroIsLand = document.find(Settings.ZERO_IS_LAND.of(name));
        String positive = document.find(Settings.POSITIVE.of(name));
        if (positive != null && role.changesWithTime()) {
            throw document.problem(
                    Settings.POSITIVE.of(name),
                    "positive applies only to bathymetry and overwintering_depth; remove it.");
        }
        Function<@Nullable String, FieldSettings.NetcdfFiles> part = variable -> new FieldSettings.NetcdfFiles(
                patterns.stream().map(pattern -> found(files, pattern)).toList(),
                variable,
                units,
                carbonPerNitrogen,
                climatology,
                "nearest".equals(fill),
                fillValue,
                maxGap,
                missing,
                zeroIsLand,
                positive == null ? null : positive.equals("up"));
        return () -> variables == null || variables.size() == 1
                ? part.apply(variables == null ? null : variables.get(0))
                : new FieldSettings.Sum(variables.stream().map(part).toList());
    }

    private FilePattern found(Setting<?> setting, String text) {
        FilePattern pattern = document.pattern(setting, text);
        try {
            pattern.files();
        } catch (InputException e) {
            throw document.problem(setting, String.valueOf(e.getMessage()));
        }
        return pattern;
    }
}
