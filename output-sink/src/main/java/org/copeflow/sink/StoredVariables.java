package org.copeflow.sink;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.copeflow.analysis.observations.Survey;
import org.copeflow.analysis.regions.OriginSummary;
import org.copeflow.analysis.regions.RegionalSeries;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.ResultMetadata;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.AxisLayout;
import org.copeflow.schemas.wire.ResultHeader;
import org.copeflow.schemas.wire.VariableLayout;

/** Chooses what a member's file holds: the model's variables that the user wants, and those that the sink derives. */
public final class StoredVariables {
    private static final String ABUNDANCE = "abundance";

    private StoredVariables() {}

    /** Whether a model's variable by cell is stored. Its totals over the domain always are. */
    public static boolean isStored(String name, List<String> chosen, List<Survey> observations) {
        // On resuming, samples are scored again from the file.
        boolean abundance = chosen.contains(ABUNDANCE) || !observations.isEmpty();
        return chosen.isEmpty()
                || chosen.contains(name)
                || name.equals(OriginSummary.STOCK)
                || (abundance && (name.equals(ABUNDANCE) || name.equals("diapause_abundance")))
                || observations.stream()
                        .flatMap(survey -> survey.series().stream())
                        .anyMatch(series -> series.quantity().variables().contains(name));
    }

    /** The header of the file, given that of the stream. */
    static ResultHeader header(
            ResultHeader streamed,
            ResultMetadata run,
            SinkSettings.Storage storage,
            boolean hasRegions,
            List<Survey> observations) {
        List<VariableLayout> variables = streamed.getVariables().stream()
                .filter(each -> !each.getPerCell()
                        || each.getName().equals(OutputRecord.LATE_STAGES)
                        || isStored(each.getName(), storage.variables(), observations))
                .collect(Collectors.toCollection(ArrayList::new));
        Set<String> names = variables.stream().map(VariableLayout::getName).collect(Collectors.toSet());
        if (!names.contains(OutputRecord.LATE_STAGES)) {
            variables.add(new VariableLayout(
                    OutputRecord.LATE_STAGES,
                    OutputRecord.describe(OutputRecord.LATE_STAGES),
                    run.units(),
                    List.of(),
                    true,
                    "time: mean"));
        }
        if (!names.contains(ABUNDANCE)) {
            variables.add(mean(OutputRecord.DOMAIN_ABUNDANCE, "the domain", run, List.of("stage")));
            if (hasRegions) {
                variables.add(mean(RegionalSeries.STORED, "each region", run, List.of("region", "stage")));
            }
        }
        List<Attribute> facts = new ArrayList<>(streamed.getProvenance());
        if (!observations.isEmpty()) {
            Stream<String> lines =
                    observations.stream().map(each -> each.settings().name() + ": " + each.description());
            facts.add(new Attribute("observations", lines.collect(Collectors.joining("\n"))));
        }
        if (names.contains(OriginSummary.STOCK)) {
            facts.add(new Attribute(OriginSummary.THRESHOLD, Double.toString(storage.arrivalDensity())));
        }
        List<AxisLayout> axes = streamed.getAxes().stream()
                .filter(axis ->
                        variables.stream().anyMatch(each -> each.getAxes().contains(axis.getName())))
                .toList();
        return ResultHeader.newBuilder(streamed)
                .setVariables(variables)
                .setAxes(axes)
                .setProvenance(facts)
                .build();
    }

    private static VariableLayout mean(String name, String area, ResultMetadata run, List<String> axes) {
        return new VariableLayout(
                name, "abundance by stage, as a mean over " + area, run.units(), axes, false, "time: mean area: mean");
    }
}
