package org.copeflow.processor;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.copeflow.models.api.Axis;
import org.copeflow.models.api.Output;
import org.copeflow.models.api.Simulation;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.schemas.wire.Attribute;
import org.copeflow.schemas.wire.AxisLayout;
import org.copeflow.schemas.wire.ForcingHeader;
import org.copeflow.schemas.wire.ResultHeader;
import org.copeflow.schemas.wire.VariableLayout;
import org.copeflow.streaming.StreamHeaders;

/** Builds the header that tells the sink a member's variables, axes, ledgers and provenance. */
final class ResultHeaders {
    private ResultHeaders() {}

    static ResultHeader of(ProcessorSettings settings, Member member, ForcingHeader forcing, Simulation simulation) {
        OutputSelection selection = settings.selection();
        List<Output> outputs = selection == null ? simulation.outputs() : selection.of(simulation.outputs());
        List<AxisLayout> axes = outputs.stream()
                .flatMap(output -> output.axes().stream())
                .distinct()
                .map(axis ->
                        new AxisLayout(axis.name(), axis.description(), axis.units(), axis.labels(), axis.values()))
                .toList();
        List<Attribute> provenance = new ArrayList<>(settings.provenance());
        StreamHeaders.attributesFor(member.forcing(), forcing.getProvenance()).stream()
                .filter(StreamHeaders::isShown)
                .forEach(provenance::add);
        provenance.add(new Attribute("source", member.model().description()));
        String parameters = member.parameters().values().entrySet().stream()
                .map(each -> each.getKey() + " = " + each.getValue())
                .collect(Collectors.joining("\n"));
        provenance.add(new Attribute("parameters", parameters));
        if (!member.forcing().isEmpty()) {
            provenance.add(new Attribute("member_forcing", member.forcing()));
        }
        if (settings.spinUp().tolerance() > 0) {
            provenance.add(new Attribute(
                    "spin_up_tolerance", Double.toString(settings.spinUp().tolerance())));
        }
        if (!settings.spinUp().shared().isEmpty()) {
            provenance.add(new Attribute(
                    "spin_up_shared", "with the run's parameters and forcing; a member's own apply from time.start."));
        }
        if (!member.fitted().isEmpty()) {
            provenance.add(new Attribute("fitted_parameters", member.fitted()));
        }
        List<String> warnings = member.warnings(simulation, forcing, settings.startFrom() == null);
        if (!warnings.isEmpty()) {
            provenance.add(new Attribute("warning", String.join(" ", warnings)));
        }
        return new ResultHeader(
                member.name(),
                member.model().name(),
                member.species(),
                settings.fingerprint(),
                selection == null ? forcing.getDomain() : selection.of(forcing.getDomain()),
                forcing.getSchedule(),
                axes,
                outputs.stream().map(ResultHeaders::layout).toList(),
                simulation.ledgers().stream().map(LedgerBuffer::layout).toList(),
                provenance);
    }

    private static VariableLayout layout(Output output) {
        String methods = switch (output.kind()) {
            case MEAN -> "time: mean";
            case WEIGHTED_MEAN -> "time: mean (weighted by abundance)";
            case DOMAIN_TOTAL -> "time: sum";
        };
        return new VariableLayout(
                output.name(),
                output.description(),
                output.units(),
                output.axes().stream().map(Axis::name).toList(),
                output.kind() != Output.Kind.DOMAIN_TOTAL,
                methods);
    }
}
