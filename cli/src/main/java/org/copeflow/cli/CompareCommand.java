package org.copeflow.cli;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.copeflow.analysis.observations.Survey;
import org.copeflow.analysis.observations.reader.ObservationReader;
import org.copeflow.analysis.report.Report;
import org.copeflow.analysis.results.StoredResult;
import org.copeflow.analysis.skill.Matchup;
import org.copeflow.analysis.skill.ShareMeans;
import org.copeflow.analysis.skill.SkillAssessment;
import org.copeflow.analysis.skill.SkillFiles;
import org.copeflow.pipeline.config.ObservationOptions;
import org.copeflow.sink.OutputDirectory;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "compare", description = "Scores a result against samples, and prints skill.csv.")
final class CompareCommand implements Runnable {
    @Parameters(
            index = "0",
            paramLabel = "RESULT.nc",
            description = "A member's output, or a run's directory for them all.")
    Path result = Path.of("");

    @Parameters(
            index = "1..*",
            arity = "1..*",
            paramLabel = "OBSERVATIONS",
            description = "CSV or .xlsx files of samples, or Darwin Core archives.")
    List<Path> files = new ArrayList<>();

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "Where to write all the tables and a report (default: nowhere).")
    @Nullable
    Path directory;

    @Option(names = "--overwrite", description = "Replaces the scores and report in DIR.")
    boolean overwrite;

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            description = "A setting of an [observations] table, such as units=m-3.")
    List<String> overrides = new ArrayList<>();

    private final Terminal terminal;

    CompareCommand(Terminal terminal) {
        this.terminal = terminal;
    }

    @Override
    public void run() {
        List<Path> results = Files.isDirectory(result) ? StoredResult.in(result) : List.of(result);
        List<String> species =
                results.stream().map(CompareCommand::species).distinct().toList();
        List<Survey> surveys = ObservationOptions.read(files, overrides, terminal.environment()).stream()
                .map(settings -> ObservationReader.read(settings, species))
                .toList();
        List<Matched> members =
                results.stream().map(path -> match(path, surveys)).toList();
        List<Matchup> matchups =
                members.stream().flatMap(member -> member.matchups.stream()).toList();
        SkillAssessment assessment = SkillAssessment.of(
                matchups, members.stream().map(Matched::shares).toList(), surveys);
        if (directory != null) {
            try (OutputDirectory held = OutputDirectory.claim(directory, List.of(), "", () -> overwrite)) {
                SkillFiles.write(assessment, matchups, held.path());
                terminal.say("Wrote " + Report.write(results, held.path()) + ", with the tables beside it.");
            }
        }
        terminal.out().print(SkillFiles.samplesTable(assessment));
        assessment.sentences().forEach(terminal::say);
    }

    private static String species(Path path) {
        try (StoredResult stored = StoredResult.open(path)) {
            return stored.run.species();
        }
    }

    private record Matched(List<Matchup> matchups, ShareMeans shares) {}

    private Matched match(Path path, List<Survey> surveys) {
        try (StoredResult stored = StoredResult.open(path)) {
            if (!stored.isComplete()) {
                terminal.say(path + " is from an unfinished run, so only its " + stored.records()
                        + " records so far are scored.");
            }
            List<Matchup> matchups = Matchup.all(stored.run, surveys);
            ShareMeans shares = new ShareMeans(stored.run, surveys);
            stored.periods().forEach(period -> {
                matchups.forEach(matchup -> matchup.add(period));
                shares.add(period);
            });
            return new Matched(matchups, shares);
        }
    }
}
