package org.copeflow.producer.gridded.time;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.gridded.variable.Axes;
import org.copeflow.producer.gridded.variable.FieldNames;
import org.copeflow.producer.gridded.variable.FieldVariable;

/** Picks, of a file's time variables, the one that says when a field's records apply. */
public final class TimeVariable {
    private static final String USUAL = "(?i)time|time_(centered|instant|counter)|(ocean|scrum|valid)_time";

    private TimeVariable() {}

    /**
     * NEMO's time_counter may only count, with the time in time_centered or time_instant.
     *
     * @param preferValid whether a forecast's valid time comes before its issue time
     */
    static Optional<NetcdfVariable> of(FieldVariable layout, boolean preferValid) {
        String dimension = layout.axes.dimensionName(Axes.Kind.TIME);
        List<String> named = layout.variable.words("coordinates");
        List<NetcdfVariable> others = layout.file.variables().stream()
                .filter(each -> dimension.isEmpty()
                        ? each.shape().length <= 1 && IntStream.of(each.shape()).sum() <= 1
                        : each.dimensions().equals(List.of(dimension)))
                .filter(each -> countsFromADate(each)
                        && (isUsual(each)
                                || named.contains(each.name())
                                || Axes.Kind.TIME.isName(each.name())
                                || each.text("axis")
                                        .filter("T"::equalsIgnoreCase)
                                        .isPresent()
                                || each.text("long_name")
                                        .filter("time"::equalsIgnoreCase)
                                        .isPresent()))
                .sorted(Comparator.comparing((NetcdfVariable each) -> preferValid && isIssueTime(each))
                        .thenComparing(each -> preferValid && !each.name().equals("valid_time"))
                        .thenComparing(each -> !isUsual(each))
                        .thenComparing(each -> !named.contains(each.name()))
                        .thenComparing(each -> !each.name().equals("time_centered")))
                .toList();
        NetcdfVariable axis = layout.axes.coordinate(Axes.Kind.TIME).orElse(null);
        boolean axisHolds = axis != null
                && (others.isEmpty()
                        || (!axis.name().equals("time_counter")
                                && countsFromADate(axis)
                                && !(preferValid
                                        && (isIssueTime(axis)
                                                || others.get(0).name().equals("valid_time")))));
        return axisHolds ? Optional.ofNullable(axis) : others.stream().findFirst();
    }

    /**
     * NEMO's reference configurations divide two means to weight a field by thickness, and ask XIOS for the "instant" result.
     * It then names time_instant, the end of the period. A file of snapshots alone has no time_centered, and a field that is
     * sampled more often than it is written is a snapshot too.
     */
    static Optional<NetcdfVariable> ofWeightedMean(FieldVariable layout, NetcdfVariable time) {
        Optional<String> written = layout.variable.text("interval_write");
        return time.name().equals("time_instant")
                        && written.isPresent()
                        && written.equals(layout.variable.text("interval_operation"))
                ? layout.file
                        .variable("time_centered")
                        .filter(each -> each.dimensions().equals(time.dimensions()))
                : Optional.empty();
    }

    /** Whether it says when a forecast was made, and not when it is for. */
    static boolean isIssueTime(NetcdfVariable time) {
        return FieldNames.names(time)
                .anyMatch(name -> name.matches("(?i)(forecast_)?ref(erence)?_?time|(init|run|analysis)_?time"));
    }

    public static boolean countsFromADate(NetcdfVariable variable) {
        return variable.isNumeric() && variable.text("units").orElse("").contains("since");
    }

    private static boolean isUsual(NetcdfVariable time) {
        return FieldNames.names(time).anyMatch(name -> name.matches(USUAL));
    }
}
