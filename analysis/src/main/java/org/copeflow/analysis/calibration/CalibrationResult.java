package org.copeflow.analysis.calibration;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.copeflow.analysis.skill.Scores;
import org.copeflow.analysis.skill.SeasonalCycle;
import org.copeflow.tables.CsvFile;
import org.jspecify.annotations.Nullable;

/** Reports a calibration: the starting and the fitted parameters, each scored on training and on held-out data. */
public record CalibrationResult(
        CalibrationSettings settings, List<ParameterEstimate> estimates, MemberFit start, MemberFit fitted) {
    public static final String PARAMETERS = "calibration-parameters.csv";
    public static final String TABLE = "calibration-skill.csv";

    public void write(Path directory) {
        CsvFile.write(
                directory.resolve(TABLE),
                "parameters observations quantity set n log_r log_rmse log_bias observed_peak_day model_peak_day note",
                Stream.concat(
                        start.splitSkills(false).stream().map(part -> row("start", part)),
                        fitted.splitSkills(true).stream().map(part -> row("fitted", part))));
        CsvFile.write(
                directory.resolve(PARAMETERS),
                "parameter fitted start low high almost_as_good_from almost_as_good_to on_bound pinned_down",
                estimates.stream()
                        .map(each -> CsvFile.row(
                                each.range().name(),
                                each.value(),
                                each.range().start(),
                                each.range().low(),
                                each.range().high(),
                                each.least(),
                                each.most(),
                                each.isOnBound(),
                                each.isPinnedDown())));
    }

    private static List<String> row(String parameters, MemberFit.SplitSkill part) {
        Scores log = part.log();
        return CsvFile.row(
                parameters,
                part.observations(),
                part.quantity(),
                part.set(),
                part.n(),
                log == null ? List.of("", "", "") : CsvFile.row(log.r(), log.rmse(), log.bias()),
                peak(part.season().observed()),
                peak(part.season().model()),
                log == null ? Scores.NOT_ENOUGH : "");
    }

    private static String peak(SeasonalCycle.@Nullable Cycle cycle) {
        return cycle == null ? "" : Objects.toString(cycle.peakDay(), "");
    }

    /** The fitted values by name; integer parameters are {@link Long}s. */
    public Map<String, Number> parameters() {
        return settings.named(estimates.stream().map(ParameterEstimate::value).toList());
    }

    public List<String> sentences() {
        List<String> lines = new ArrayList<>();
        lines.add(
                fitted.cost() < start.cost()
                        ? String.format(Locale.ROOT, "The cost fell from %.4g to %.4g.", start.cost(), fitted.cost())
                        : String.format(Locale.ROOT, "No trial cost less than the start's %.4g.", start.cost()));
        estimates.forEach(each -> lines.add(each.range().name() + " = " + each.value() + ", from "
                + each.range().start() + (each.caution().isEmpty() ? "" : "; " + each.caution())));
        fitted.catchability().forEach((name, catchability) -> {
            Double alone = fitted.catchabilityAlone().get(name);
            lines.add("catchability of " + name + " = " + catchability
                    + (isOnBound(name, catchability) ? "; AT ITS BOUND" : "")
                    + (alone == null ? "" : "; on its own it would be " + alone));
        });
        fitted.regionMeans().forEach((region, mean) -> {
            String miss = mean < region.least() ? ", below its range" : mean > region.most() ? ", above its range" : "";
            lines.add(String.format(Locale.ROOT, "mean in %s: %.0f%s", region.name(), mean, miss));
        });
        for (MemberFit.Shares table : fitted.shares()) {
            String heading = table.training().observations() + ", species shares, ";
            lines.add(heading + "training: " + table.training().inWords());
            lines.add(heading + "held-out: " + table.heldOut().inWords());
        }
        fitted.splitSkills(true)
                .forEach(part -> lines.add(part.observations() + ", " + part.quantity() + ", " + part.set() + ": n = "
                        + part.n() + ", " + Scores.inWords(part.log())));
        return lines;
    }

    private boolean isOnBound(String set, double catchability) {
        return settings.gears().stream()
                .filter(gear -> gear.sets().contains(set))
                .anyMatch(gear -> catchability <= 1.01 * gear.low() || catchability >= 0.99 * gear.high());
    }
}
