package org.copeflow.analysis.skill;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.files.OutputFiles;
import org.copeflow.tables.CsvFile;
import org.jspecify.annotations.Nullable;

/** Writes a {@link SkillAssessment} as skill.json and as CSV tables, with the pairs that it was computed from. */
public final class SkillFiles {
    public static final String JSON = "skill.json";
    public static final String PAIRS = "skill-pairs.csv";
    private static final String SAMPLES = "skill.csv";
    private static final String CELLS = "skill-cells.csv";
    private static final String SEASONS = "skill-seasons.csv";
    private static final String STAGES = "skill-stages.csv";
    private static final String SHARES = "skill-shares.csv";
    private static final String YEARS = "skill-years.csv";
    private static final String ANOMALIES = "skill-anomalies.csv";
    public static final List<String> NAMES =
            List.of(SAMPLES, JSON, CELLS, SEASONS, STAGES, SHARES, YEARS, ANOMALIES, PAIRS);

    private static final String SCORES = " r rmse bias mean_observed mean_model";
    private static final String SAMPLES_HEADER =
            "member observations quantity scale n" + SCORES + " matched_by excluded note spearman_r sd_ratio"
                    + Bootstrap.STATISTICS.stream()
                            .map(name -> " " + name + "_low " + name + "_high")
                            .collect(Collectors.joining())
                    + " climatology_r climatology_rmse units catchability";

    private SkillFiles() {}

    public static String samplesTable(SkillAssessment assessment) {
        return CsvFile.text(SAMPLES_HEADER, samples(assessment));
    }

    private static Stream<List<String>> samples(SkillAssessment assessment) {
        return assessment.skill().stream()
                .flatMap(skill ->
                        Stream.of(samples(skill, Scale.RAW, skill.raw()), samples(skill, Scale.LOG, skill.log())));
    }

    public static void write(SkillAssessment assessment, List<Matchup> matchups, Path directory) {
        CsvFile.write(directory.resolve(SAMPLES), SAMPLES_HEADER, samples(assessment));
        CsvFile.write(
                directory.resolve(CELLS),
                "member observations quantity period scale n" + SCORES + " note",
                assessment.skill().stream().flatMap(SkillFiles::cells));
        CsvFile.write(
                directory.resolve(SEASONS),
                "member observations quantity station n observed_peak_day observed_peak observed_start_day model_peak_day model_peak model_start_day note",
                assessment.skill().stream()
                        .flatMap(skill -> skill.seasons().stream()
                                .map(season -> CsvFile.row(
                                        key(skill),
                                        season.station(),
                                        season.n(),
                                        cycle(season.observed()),
                                        cycle(season.model()),
                                        season.observed() == null ? Scores.NOT_ENOUGH : ""))));
        CsvFile.write(
                directory.resolve(STAGES),
                "member observations station month n stage observed_share model_share note",
                assessment.composition().stream().flatMap(SkillFiles::stages));
        CsvFile.write(
                directory.resolve(SHARES),
                "finmarchicus_member helgolandicus_member observations region month n observed_share model_share",
                assessment.shares().stream()
                        .flatMap(pair -> pair.months().stream()
                                .map(month -> CsvFile.row(
                                        pair.members(),
                                        pair.observations(),
                                        month.region(),
                                        month.month(),
                                        month.n(),
                                        month.observed(),
                                        month.model()))));
        writeYears(assessment.years(), directory);
        CsvFile.write(
                directory.resolve(PAIRS),
                "member observations quantity date lat lon station observed model",
                matchups.stream()
                        .flatMap(each -> each.pairs().stream()
                                .map(pair -> CsvFile.row(
                                        each.run.member(),
                                        each.observations(),
                                        each.series.quantity().name(),
                                        pair.date(),
                                        pair.lat(),
                                        pair.lon(),
                                        pair.station(),
                                        pair.observed(),
                                        pair.model()))));
        try {
            new ObjectMapper()
                    .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
                    .writerWithDefaultPrettyPrinter()
                    .writeValue(directory.resolve(JSON).toFile(), assessment);
        } catch (IOException e) {
            throw OutputFiles.failure(directory.resolve(JSON), e);
        }
    }

    private static void writeYears(List<YearlySkill> all, Path directory) {
        Function<YearlySkill, List<String>> key =
                each -> CsvFile.row(each.member(), each.observations(), each.quantity(), each.station());
        CsvFile.write(
                directory.resolve(YEARS),
                "member observations quantity station years r rmse sd_ratio persistence_r persistence_rmse note",
                all.stream()
                        .map(each -> CsvFile.row(
                                key.apply(each),
                                each.years().size(),
                                scores(each.model()).subList(0, 2),
                                each.model() == null ? null : each.model().sdRatio(),
                                scores(each.persistence()).subList(0, 2),
                                note(each.model()))));
        CsvFile.write(
                directory.resolve(ANOMALIES),
                "member observations quantity station year n observed model",
                all.stream()
                        .flatMap(each -> each.years().stream()
                                .map(year -> CsvFile.row(
                                        key.apply(each), year.year(), year.n(), year.observed(), year.model()))));
    }

    private static Stream<List<String>> cells(Skill skill) {
        return skill.cells().stream()
                .flatMap(row -> Stream.of(
                        CsvFile.row(key(skill), row.period(), "raw", row.n(), scores(row.raw()), note(row.raw())),
                        CsvFile.row(key(skill), row.period(), "log", row.n(), scores(row.log()), note(row.log()))));
    }

    private static List<String> key(Skill skill) {
        return List.of(skill.member(), skill.observations(), skill.quantity());
    }

    private static List<String> scores(@Nullable Scores scores) {
        return scores == null
                ? Collections.nCopies(5, "")
                : CsvFile.row(scores.r(), scores.rmse(), scores.bias(), scores.meanObserved(), scores.meanModel());
    }

    private static String note(@Nullable Scores scores) {
        return scores == null ? Scores.NOT_ENOUGH : scores.r() == null ? "r is undefined: one side is constant" : "";
    }

    private static List<String> samples(Skill skill, Scale scale, @Nullable Scores scores) {
        Map<String, List<Double>> intervals = skill.intervals().getOrDefault(scale.key(), Map.of());
        Scores climatology = skill.climatology().get(scale.key());
        return CsvFile.row(
                key(skill),
                scale.key(),
                skill.n(),
                scores(scores),
                skill.matchedBy(),
                skill.exclusions(),
                note(scores),
                scores == null ? List.of("", "") : CsvFile.row(scores.spearmanR(), scores.sdRatio()),
                Bootstrap.STATISTICS.stream()
                        .map(name -> intervals.containsKey(name) ? intervals.get(name) : List.of("", ""))
                        .toList(),
                scores(climatology).subList(0, 2),
                skill.units(),
                skill.catchability());
    }

    private static List<String> cycle(SeasonalCycle.@Nullable Cycle cycle) {
        return cycle == null
                ? Collections.nCopies(3, "")
                : CsvFile.row(cycle.peakDay(), cycle.peak(), cycle.startDay());
    }

    private static Stream<List<String>> stages(StageComposition each) {
        return IntStream.range(0, StageGroup.STAGES.size())
                .mapToObj(stage -> CsvFile.row(
                        each.member(),
                        each.observations(),
                        each.station(),
                        each.month() == 0 ? "all" : each.month(),
                        each.n(),
                        StageGroup.STAGES.get(stage).name(),
                        each.observed().isEmpty() ? "" : each.observed().get(stage),
                        each.model().isEmpty() ? "" : each.model().get(stage),
                        each.n() < Scores.MIN_PAIRS ? Scores.NOT_ENOUGH : ""));
    }
}
