package org.copeflow.producer.gridded.time;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.gridded.variable.Axes;
import org.copeflow.producer.gridded.variable.FieldNames;
import org.copeflow.producer.gridded.variable.FieldVariable;

/** Chooses, among a file's time variables, the one that dates a field's records. */
final class TimeVariable {
    private static final String USUAL = "(?i)time|time_(centered|instant|counter)|(ocean|scrum|valid)_time";

    private TimeVariable() {}

    /**
     * Looks beyond the time axis: NEMO's time_counter may be a mere index beside time_centered or time_instant.
     *
     * @param preferValid whether to prefer a forecast's valid time to its issue time
     */
    static Optional<NetcdfVariable> of(FieldVariable field, boolean preferValid) {
        String dimension = field.axes.dimensionName(Axes.Kind.TIME);
        List<String> named = field.variable.attributeWords("coordinates");
        List<NetcdfVariable> others = field.file.variables().stream()
                .filter(each -> dimension.isEmpty()
                        ? each.shape().length <= 1 && IntStream.of(each.shape()).sum() <= 1
                        : each.dimensions().equals(List.of(dimension)))
                .filter(each -> Axes.hasTimeUnits(each)
                        && (isUsual(each)
                                || named.contains(each.name())
                                || Axes.Kind.TIME.isName(each.name())
                                || each.textAttribute("axis").orElse("").equalsIgnoreCase("T")
                                || each.textAttribute("long_name").orElse("").equalsIgnoreCase("time")))
                .sorted(Comparator.comparing((NetcdfVariable each) -> preferValid && isIssueTime(each))
                        .thenComparing(each -> preferValid && !each.name().equals("valid_time"))
                        .thenComparing(each -> !isUsual(each))
                        .thenComparing(each -> !named.contains(each.name()))
                        .thenComparing(each -> !each.name().equals("time_centered")))
                .toList();
        NetcdfVariable axis = field.axes.coordinate(Axes.Kind.TIME).orElse(null);
        boolean axisHolds = axis != null
                && (others.isEmpty()
                        || (!axis.name().equals("time_counter")
                                && Axes.hasTimeUnits(axis)
                                && !(preferValid
                                        && (isIssueTime(axis)
                                                || others.get(0).name().equals("valid_time")))));
        return axisHolds ? Optional.ofNullable(axis) : others.stream().findFirst();
    }

    /**
     * Finds time_centered for a mean that is mislabelled as an instant. NEMO's reference configurations weight a field
     * by thickness by dividing two means, and ask XIOS for the "instant" result, which it dates at the period's end.
     * True snapshots have no time_centered in their file, or are sampled more often than they are written.
     */
    static Optional<NetcdfVariable> ofWeightedMean(FieldVariable field, NetcdfVariable time) {
        Optional<String> written = field.variable.textAttribute("interval_write");
        return time.name().equals("time_instant")
                        && written.isPresent()
                        && written.equals(field.variable.textAttribute("interval_operation"))
                ? field.file
                        .variable("time_centered")
                        .filter(each -> each.dimensions().equals(time.dimensions()))
                : Optional.empty();
    }

    /** Whether the variable is a forecast's issue (reference) time rather than its valid time. */
    static boolean isIssueTime(NetcdfVariable time) {
        return FieldNames.names(time)
                .anyMatch(name -> name.matches("(?i)(forecast_)?ref(erence)?_?time|(init|run|analysis)_?time"));
    }

    private static boolean isUsual(NetcdfVariable time) {
        return FieldNames.names(time).anyMatch(name -> name.matches(USUAL));
    }
}
