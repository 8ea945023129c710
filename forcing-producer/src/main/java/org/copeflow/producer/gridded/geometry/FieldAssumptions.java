package org.copeflow.producer.gridded.geometry;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.copeflow.producer.gridded.variable.CurrentDirection;
import org.copeflow.producer.gridded.variable.FieldNames;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.gridded.variable.FilePositions;
import org.copeflow.producer.gridded.variable.StoredValues;
import org.copeflow.producer.series.Interpretation;
import org.copeflow.producer.settings.FieldRole;

/** Lists what Copeflow assumes where a file is ambiguous about its grid or values. See docs/assumptions.md. */
final class FieldAssumptions {
    private static final Pattern STATISTIC =
            Pattern.compile("time\\w*: *((max|min)imum|sum|median|mode|standard_deviation|variance)");

    private FieldAssumptions() {}

    static Interpretation of(FieldVariable field, FieldGeometry geometry) {
        List<String> assumed = new ArrayList<>();
        boolean levelsUnset = field.settings.layout().levels() == null && field.role.changesWithTime();
        if (levelsUnset && geometry.levels > 1 && geometry.levelDepths == null && mayHaveNominalLevels(field)) {
            assumed.add("its levels lie at their labels, as it has no mesh or thickness (levels)");
        }
        if (levelsUnset && geometry.levels == 1 && geometry.axisDepths.length == 1 && variesWithDepth(field.role)) {
            assumed.add(String.format(
                    Locale.ROOT,
                    "its one level, at %.1f m, stands for the depth that is needed (levels)",
                    geometry.axisDepths[0]));
        }
        if (geometry.levelDepths instanceof SigmaLevels) {
            assumed.add("its levels are those of a sea at rest");
        }
        if (geometry.mask().isEmpty()
                && field.settings.values().zeroIsLand() == null
                && StoredValues.zeroIsLandByConvention(field)) {
            assumed.add("exact zeros are land, as it has no mask (zero_is_land)");
        }
        if (field.settings.layout().signsAsLabelled() == null) {
            FilePositions.labelledWestOrSouth(field)
                    .forEach(coordinate -> assumed.add("its coordinate " + coordinate.name()
                            + " counts east or north despite its unit, as it is never positive (position_signs)"));
        }
        if (FilePositions.hasOnlyNominalAxes(field)) {
            assumed.add(
                    "its points lie at its axes' degrees, though they are nominal (add its geolon and geolat to the file)");
        }
        if (hasQualityFlags(field)) {
            assumed.add("every value is good, as quality flags are not read");
        }
        Matcher statistic =
                STATISTIC.matcher(field.variable.textAttribute("cell_methods").orElse(""));
        if (statistic.find()) {
            assumed.add("each record's " + statistic.group(1) + " over time stands for its mean (variable)");
        }
        FieldNames.otherMeaning(field.variable)
                .filter(sign -> field.role != FieldRole.OTHER)
                .ifPresent(sign -> assumed.add("it is the field that is needed, though " + sign + " (variable)"));
        return CurrentDirection.interpretation(field)
                .and(field.units.interpretation())
                .and(new Interpretation(List.of(), assumed, legacySettings(field)));
    }

    private static List<String> legacySettings(FieldVariable field) {
        List<String> settings = new ArrayList<>();
        if (field.axes.nominal) {
            settings.add("positions = \"axes\"");
        }
        // The first release could not read szip-compressed variables, so its search did not find this one.
        if (field.file.hasSzip() && field.settings.mixed()) {
            settings.add("ignore = true");
        }
        return settings;
    }

    /** MOM6's native layers (zl) may follow density. Those that it has remapped to fixed depths are called z_l. */
    private static boolean mayHaveNominalLevels(FieldVariable field) {
        return field.hasNemoLevels() || field.depthDimension().equals("zl");
    }

    private static boolean variesWithDepth(FieldRole role) {
        return role.isCurrent()
                || Set.of(FieldRole.TEMPERATURE, FieldRole.CHLOROPHYLL, FieldRole.FOOD)
                        .contains(role.atSurface());
    }

    private static boolean hasQualityFlags(FieldVariable field) {
        return Stream.concat(
                        Stream.of(field.variable.name() + "_QC", "quality_level"),
                        field.variable.attributeWords("ancillary_variables").stream()
                                .filter(name -> name.matches("(?i).*(qc|flag|quality).*")))
                .anyMatch(name -> field.file.variable(name).isPresent());
    }
}
