package org.copeflow.cli;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.Stream;
import org.copeflow.calibration.CalibrationSettings;
import org.copeflow.calibration.Cost;
import org.copeflow.calibration.RepeatedSamples;
import org.copeflow.cli.config.Configuration;
import org.copeflow.errors.InputException;
import org.copeflow.processor.ProcessorSettings.Member;
import org.copeflow.sink.observations.Counted;
import org.copeflow.sink.observations.ObservationReader;
import org.copeflow.sink.observations.SampleSeries;
import org.copeflow.sink.observations.SpeciesShare;
import org.copeflow.sink.observations.Survey;

/** A calibration with its inputs opened and checked: the run that each trial makes, and the samples that it meets. */
final class CalibrationPlan {
    final CalibrationSettings settings;

    /** The configuration of a trial, but for its parameters. */
    final Configuration fitting;

    final Member member;
    final List<Survey> surveys;

    /** The member that species shares are measured against, if any are fitted. */
    final Optional<Member> otherSpecies;

    final Plan run;

    private final RepeatedSamples repeated;

    CalibrationPlan(Configuration given, ForkJoinPool pool, Terminal terminal) {
        settings = given.calibration();
        Configuration allSpecies = given.whileFitting();
        fitting = allSpecies.of(settings.species());
        member = fitting.member(settings.species());
        surveys = fitting.sink().observations().stream()
                .map(each -> ObservationReader.read(
                        each, fitting.species(), settings.weighting().quantities()))
                .toList();
        repeated = new RepeatedSamples(surveys, settings);
        otherSpecies =
                Cost.shareTables(surveys, settings).stream().findFirst().map(table -> otherSpecies(allSpecies, table));
        // A process that is off at the start, and needs its own forcing, is on at the upper bounds.
        Member highest = member.changed(
                member.name(),
                settings.named(settings.parameters().stream()
                        .map(CalibrationSettings.Range::high)
                        .toList()));
        List<Member> others =
                Stream.concat(Stream.of(highest), otherSpecies.stream()).toList();
        run = new Plan(fitting, List.of(member), others, pool, terminal, null);
        run.requireMemory();
    }

    private Member otherSpecies(Configuration configuration, Survey table) {
        if (!configuration.species().containsAll(SpeciesShare.SPECIES)
                || !SpeciesShare.SPECIES.contains(settings.species())) {
            throw new InputException(
                    table.settings().file() + " holds shares of " + String.join(" and ", SpeciesShare.SPECIES)
                            + "; give the run both species, or set calibration.weights."
                            + table.settings().name() + " = 0.");
        }
        return configuration.member(SpeciesShare.SPECIES.get(1 - SpeciesShare.SPECIES.indexOf(settings.species())));
    }

    /** With only the quantities that are fitted. */
    List<Survey> fittedSurveys() {
        return surveys.stream()
                .map(survey -> survey.of(settings.weighting().quantities()))
                .toList();
    }

    /** What a user should know before the search begins. */
    List<String> notes() {
        return Stream.concat(run.warnings().stream(), repeated.sentences().stream())
                .toList();
    }

    /** Everything that decides the trials and their costs, a line for each. A longer search is still the same one. */
    List<String> identity() {
        // Restarts follow a search's last generation, so with any the journal itself shows whether that has moved.
        Stream<String> configured = fitting.resolved()
                .lines()
                .filter(line -> !line.matches("calibration\\.(generations|restarts|refinements) .*"));
        return Stream.of(
                        configured,
                        Stream.of("sea cells = " + run.forcing.sea().size()),
                        surveys.stream()
                                .map(survey ->
                                        "the samples of " + survey.settings().name() + " = " + digest(survey)),
                        repeated.sentences().stream().limit(1).map(text -> "repeated samples = fitted once"))
                .flatMap(lines -> lines)
                .toList();
    }

    /** C1 to C3 counts only where it is fitted, since journals of format 1 exist that were made without it. */
    private String digest(Survey survey) {
        List<?> samples = survey.series().stream()
                .filter(series -> !series.counted().equals(Counted.YOUNG)
                        || settings.weighting().quantities().contains(Counted.YOUNG))
                .map(SampleSeries::samples)
                .toList();
        return Configuration.digest((survey.shares().isEmpty() ? samples : survey.shares()).toString());
    }
}
