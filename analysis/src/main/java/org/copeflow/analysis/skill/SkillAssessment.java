package org.copeflow.analysis.skill;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.copeflow.analysis.observations.Survey;

/** All the statistics of a run's members against its observation files: the contents of skill.json. */
public record SkillAssessment(
        int formatVersion,
        List<Skill> skill,
        List<StageComposition> composition,
        List<SurveyNote> files,
        List<SpeciesShareSkill> shares,
        List<YearlySkill> years) {
    private static final int FORMAT_VERSION = 1;

    /** What was read from one file, and whether any of it was of a species in the run. */
    public record SurveyNote(String observations, String file, String holds, boolean scored) {}

    public static SkillAssessment of(List<Matchup> matchups, List<SpeciesShareMeans> members, List<Survey> surveys) {
        List<SpeciesShareSkill> shares = SpeciesShareSkill.all(members, surveys);
        List<Skill> skills = matchups.parallelStream().map(Skill::of).toList();
        Map<List<String>, List<Matchup>> byMemberAndFile = matchups.stream()
                .collect(Collectors.groupingBy(
                        each -> List.of(each.run.member(), each.observations()),
                        LinkedHashMap::new,
                        Collectors.toList()));
        List<StageComposition> compositions = byMemberAndFile.values().stream()
                .flatMap(group -> StageComposition.of(group).stream())
                .toList();
        Set<String> scored = new HashSet<>();
        matchups.forEach(each -> scored.add(each.observations()));
        shares.forEach(each -> scored.add(each.observations()));
        List<SurveyNote> files = new ArrayList<>();
        for (Survey survey : surveys) {
            String name = survey.settings().name();
            String file = String.valueOf(survey.settings().file().getFileName());
            files.add(new SurveyNote(name, file, survey.description(), scored.contains(name)));
        }
        return new SkillAssessment(
                FORMAT_VERSION,
                skills,
                compositions,
                files,
                shares,
                matchups.parallelStream()
                        .flatMap(each -> YearlySkill.all(each).stream())
                        .toList());
    }

    /** Lines for the user: each member's score on each file's first quantity, and which files were scored. */
    public List<String> sentences() {
        Set<List<String>> seen = new HashSet<>();
        return Stream.of(
                        skill.stream()
                                .filter(each -> seen.add(List.of(each.member(), each.observations())))
                                .map(Skill::sentence),
                        years.stream()
                                .filter(each -> each.model() != null
                                        && each.station().equals(SeasonalCycle.ALL)
                                        && seen.add(List.of(each.member(), each.observations(), "years")))
                                .map(YearlySkill::sentence),
                        shares.stream().map(SpeciesShareSkill::sentence),
                        files.stream()
                                .filter(file -> file.scored)
                                .map(file -> "Read " + file.observations + ": " + file.holds),
                        files.stream()
                                .filter(file -> !file.scored)
                                .map(file -> "Not scored: " + file.observations
                                        + " has no samples of this run's species (" + file.holds + ")"))
                .flatMap(lines -> lines)
                .toList();
    }
}
