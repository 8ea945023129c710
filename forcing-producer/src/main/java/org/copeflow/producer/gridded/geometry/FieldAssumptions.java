package org.copeflow.producer.gridded.geometry;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.copeflow.producer.gridded.variable.Axes;
import org.copeflow.producer.gridded.variable.CurrentDirection;
import org.copeflow.producer.gridded.variable.FieldNames;
import org.copeflow.producer.gridded.variable.FieldVariable;
import org.copeflow.producer.gridded.variable.FilePositions;
import org.copeflow.producer.gridded.variable.StoredValues;
import org.copeflow.producer.series.Interpretation;
import org.copeflow.producer.settings.FieldRole;

/** What a file leaves open about where its values lie and what they are, and Copeflow decides. docs/assumptions.md lists them. */
final class FieldAssumptions {
    private static final Pattern STATISTIC =
            Pattern.compile("time\\w*: *((max|min)imum|sum|median|mode|standard_deviation|variance)");

    private FieldAssumptions() {}

    static Interpretation of(FieldVariable layout, FieldGeometry geometry) {
        List<String> assumed = new ArrayList<>();
        boolean levelsOpen = layout.settings.layout().levels() == null && layout.role.changesWithTime();
        if (levelsOpen && geometry.levels > 1 && geometry.columns == null && mayHaveNominalLevels(layout)) {
            assumed.add("its levels lie at their labels, as it has no mesh or thickness (levels)");
        }
        if (levelsOpen && geometry.levels == 1 && geometry.stated.length == 1 && variesWithDepth(layout.role)) {
            assumed.add(String.format(
                    Locale.ROOT,
                    "its one level, at %.1f m, stands for the depth that is needed (levels)",
                    geometry.stated[0]));
        }
        if (geometry.columns instanceof SigmaLevels) {
            assumed.add("its levels are those of a sea at rest");
        }
        if (geometry.mask().isEmpty()
                && layout.settings.values().zeroIsLand() == null
                && StoredValues.zeroIsLandByConvention(layout)) {
            assumed.add("exact zeros are land, as it has no mask (zero_is_land)");
        }
        if (layout.settings.layout().signsAsLabelled() == null) {
            FilePositions.labelledWestOrSouth(layout)
                    .forEach(coordinate -> assumed.add("its coordinate " + coordinate.name()
                            + " counts east or north despite its unit, as it is never positive (position_signs)"));
        }
        if (hasQualityFlags(layout)) {
            assumed.add("every value is good, as quality flags are not read");
        }
        Matcher statistic =
                STATISTIC.matcher(layout.variable.text("cell_methods").orElse(""));
        if (statistic.find()) {
            assumed.add("each record's " + statistic.group(1) + " over time stands for its mean (variable)");
        }
        FieldNames.otherMeaning(layout.variable)
                .filter(sign -> layout.role != FieldRole.OTHER)
                .ifPresent(sign -> assumed.add("it is the field that is needed, though " + sign + " (variable)"));
        return CurrentDirection.interpretation(layout)
                .and(layout.units.interpretation())
                .and(new Interpretation(List.of(), assumed, earlierReading(layout)));
    }

    private static List<String> earlierReading(FieldVariable layout) {
        List<String> settings = new ArrayList<>();
        if (layout.axes.nominal) {
            settings.add("positions = \"axes\"");
        }
        // The first release did not see such a variable.
        if (layout.file.hasSzip() && layout.settings.mixed()) {
            settings.add("ignore = true");
        }
        return settings;
    }

    /** MOM6 calls its own layers zl, and they may follow density. Those that it has remapped to depths are z_l. */
    private static boolean mayHaveNominalLevels(FieldVariable layout) {
        return layout.hasNemoLevels()
                || layout.axes.dimensionName(Axes.Kind.DEPTH).equals("zl");
    }

    private static boolean variesWithDepth(FieldRole role) {
        return role.isCurrent()
                || Set.of(FieldRole.TEMPERATURE, FieldRole.CHLOROPHYLL, FieldRole.FOOD)
                        .contains(role.atSurface());
    }

    private static boolean hasQualityFlags(FieldVariable layout) {
        return Stream.concat(
                        Stream.of(layout.variable.name() + "_QC", "quality_level"),
                        layout.variable.words("ancillary_variables").stream()
                                .filter(name -> name.matches("(?i).*(qc|flag|quality).*")))
                .anyMatch(name -> layout.file.variable(name).isPresent());
    }
}
