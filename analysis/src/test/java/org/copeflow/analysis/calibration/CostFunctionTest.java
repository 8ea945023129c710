package org.copeflow.analysis.calibration;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.copeflow.analysis.calibration.CalibrationSettings.Gear;
import org.copeflow.analysis.calibration.CalibrationSettings.HeldOut;
import org.copeflow.analysis.calibration.CalibrationSettings.Prior;
import org.copeflow.analysis.calibration.CalibrationSettings.Range;
import org.copeflow.analysis.calibration.CalibrationSettings.Region;
import org.copeflow.analysis.calibration.CalibrationSettings.Weighting;
import org.copeflow.analysis.calibration.TrialOutput.BoxStages;
import org.copeflow.analysis.observations.MappingBuilder;
import org.copeflow.analysis.observations.ObservationSettings;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.analysis.observations.Survey;
import org.copeflow.analysis.observations.reader.ObservationReader;
import org.copeflow.analysis.results.BoxMeans;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.ResultMetadata;
import org.copeflow.analysis.skill.Matchup;
import org.copeflow.analysis.skill.SpeciesShareMeans;
import org.copeflow.analysis.skill.SpeciesShareSkill;
import org.copeflow.spacetime.Box;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each term of the cost, worked out by hand for one cell whose C5 are 100 times the month's number. */
class CostFunctionTest {
    private static final Box EVERYWHERE = new Box(50, 52, 0, 2);
    private static final BoxStages DIAPAUSERS = new BoxStages(EVERYWHERE, List.of("diapause"));

    @TempDir
    Path directory;

    private final List<Survey> surveys = new ArrayList<>();
    private Weighting weighting = new Weighting(Map.of(StageGroup.LATE, 1.0), Map.of(), null, 1, 0);
    private List<Gear> gears = List.of();
    private List<Region> regions = List.of();
    private List<Prior> priors = List.of();

    private void file(String name, String text) throws IOException {
        boolean shares = text.contains("Cfin_fraction_of_V_VI");
        var mapping = new MappingBuilder()
                .units(shares ? null : "m-2")
                .gear(ObservationSettings.Gear.SURFACE)
                .position(List.of(50.5, 0.5))
                .regions(shares ? Map.of("here", EVERYWHERE) : Map.of())
                .build();
        surveys.add(ObservationReader.read(
                new ObservationSettings(
                        name,
                        Files.writeString(directory.resolve(name + ".csv"), text),
                        null,
                        25,
                        1,
                        ObservationSettings.Protocol.WILSON,
                        List.of(),
                        mapping),
                List.of("finmarchicus")));
    }

    /** Writes a sample for each month up to June, at {@code factor} times the model's value, then more rows. */
    private void samples(String name, int year, double factor, String more) throws IOException {
        file(
                name,
                "date,C5_and_adults\n"
                        + IntStream.rangeClosed(1, 6)
                                .mapToObj(month -> year + "-0" + month + "-10," + 100 * month * factor + "\n")
                                .collect(Collectors.joining())
                        + more);
    }

    private TrialOutput member(String species, IntToDoubleFunction c5) {
        ResultMetadata run = new ResultMetadata(
                species,
                species,
                Sea.everywhere(new Grid(50, 0, 1, 1, 1, 1)),
                RunCalendar.of("360_day", "2001-01-01"),
                true,
                List.of("C5", "diapause"),
                "m-2");
        TrialOutput scored = new TrialOutput(
                run,
                Matchup.all(run, surveys),
                new SpeciesShareMeans(run, surveys),
                Map.of(DIAPAUSERS, new BoxMeans(run, EVERYWHERE, DIAPAUSERS.stages())));
        for (int month = 1; month <= 12; month++) {
            float[] abundance = {(float) c5.applyAsDouble(month), month == 12 ? 99 : 5000};
            OutputRecord record = new OutputRecord(
                    run, 30 * (month - 1), 30, name -> Optional.of(abundance).filter(any -> name.equals("abundance")));
            scored.add(record);
        }
        return scored;
    }

    private CalibrationSettings settings() {
        return new CalibrationSettings(
                "finmarchicus",
                List.of(new Range("a", 1, 100, 10, false)),
                weighting,
                gears,
                new HeldOut(List.of(2009), null),
                regions,
                priors,
                new CalibrationSettings.Effort(1, 4, 1, 0.25, 0, 0));
    }

    private MemberFit fit() {
        return new CostFunction(
                        settings(),
                        surveys,
                        member("helgolandicus", month -> 100).shares())
                .of(List.of(40.0), member("finmarchicus", month -> 100 * month));
    }

    private static double squaredLog(double ratio) {
        return Math.pow(Math.log10(ratio), 2);
    }

    @Test
    void aZeroCostsWhatTheFloorLetsItAndWeighsAsItsSamples() throws IOException {
        samples("nets", 2001, 1, "2001-07-01,0\n2002-07-01,0\n2003-07-01,0\n2004-07-01,0\n2009-07-01,1e9\n");
        assertThat(fit().cost()).isCloseTo(squaredLog(701) / 7, within(1e-12));
        weighting = new Weighting(Map.of(StageGroup.LATE, 1.0), Map.of(), 0.3, 3, 0);
        double floor = 0.3 * 2100 / 9;
        assertThat(fit().cost()).isCloseTo(3 * squaredLog((700 + floor) / floor) / 9, within(1e-12));
    }

    @Test
    void theQuantitiesOfAFileHaveTheirOwnWeights() throws IOException {
        file(
                "nets",
                "date,C5,adult\n"
                        + IntStream.rangeClosed(1, 6)
                                .mapToObj(month -> "2001-0" + month + "-10," + 100 * month + ",9\n")
                                .collect(Collectors.joining()));
        weighting = new Weighting(
                Map.of(
                        StageGroup.named("C5").orElseThrow(),
                        3.0,
                        StageGroup.named("adult").orElseThrow(),
                        1.0),
                Map.of(),
                null,
                1,
                0);
        assertThat(fit().cost()).isCloseTo(0.25, within(1e-12));
    }

    @Test
    void yearlyAnomaliesCostBesideTheMeansButNotInHeldOutYears() throws IOException {
        // Each month's mean is the model's, but 2001 has half of it, and 2002 one and a half.
        samples(
                "nets",
                2001,
                0.5,
                IntStream.rangeClosed(1, 6)
                                .mapToObj(month -> "2002-0" + month + "-10," + 150 * month + "\n")
                                .collect(Collectors.joining())
                        + "2009-03-01,1e9\n");
        weighting = new Weighting(Map.of(StageGroup.LATE, 1.0), Map.of(), 1e-9, 1, 2);
        assertThatThrownBy(this::fit).hasMessageContaining("needs real years");

        var run = new ResultMetadata(
                "a",
                "finmarchicus",
                Sea.everywhere(new Grid(50, 0, 1, 1, 1, 1)),
                RunCalendar.of("360_day", "2001-01-01"),
                false,
                List.of("C5"),
                "m-2");
        var member = new TrialOutput(run, Matchup.all(run, surveys), new SpeciesShareMeans(run, surveys), Map.of());
        for (int month = 0; month < 120; month++) {
            float[] abundance = {100f * (month % 12 + 1)};
            member.add(new OutputRecord(
                    run, 30 * month, 30, name -> Optional.of(abundance).filter(any -> name.equals("abundance"))));
        }
        assertThat(new CostFunction(settings(), surveys, null)
                        .of(List.of(40.0), member)
                        .cost())
                .isCloseTo(2 * squaredLog(Math.sqrt(3)), within(1e-8));
    }

    @Test
    void aGearHasOneCatchabilityAndEachFileItsOwnBesideIt() throws IOException {
        samples("north", 2001, 0.1, "");
        samples("south", 2002, 0.4, "");
        weighting = new Weighting(Map.of(StageGroup.LATE, 1.0), Map.of(), 1e-9, 1, 0);
        gears = List.of(new Gear("recorder", List.of("north", "south"), 0.01, 1));
        MemberFit fit = fit();
        assertThat(fit.catchability()).isEqualTo(Map.of("north", 0.2, "south", 0.2));
        assertThat(fit.catchabilityAlone()).isEqualTo(Map.of("north", 0.1, "south", 0.4));
        assertThat(fit.cost()).isCloseTo(squaredLog(2), within(1e-6));
    }

    @Test
    void aShortSeriesInsideALongOneIsFittedOnce() throws IOException {
        samples("short", 2001, 3.01, "");
        samples("long", 2001, 3, "2001-07-10,700\n");
        assertThat(new RepeatedSamples(surveys, settings()).sentences())
                .singleElement()
                .asString()
                .startsWith("6 samples of C5 and adults in short are also in long");
        double both = fit().cost();
        surveys.remove(0);
        assertThat(fit().cost()).isEqualTo(both);
    }

    @Test
    void aRegionCountsItsOwnQuantityAndMonthsAndAPriorItsDeviations() throws IOException {
        samples("nets", 2001, 1, "");
        regions = List.of(
                new Region("winter", DIAPAUSERS, List.of(12), 999, 2000, 0.25),
                new Region("summer", DIAPAUSERS, List.of(6, 7), 999, 6000, 1));
        assertThat(fit().cost()).isCloseTo(0.25, within(1e-12));
        priors = List.of(new Prior("a", 10, 2, 0.01));
        assertThat(fit().cost()).isCloseTo(0.25 + 0.04, within(1e-12));
    }

    @Test
    void sharesAreOfBothSpeciesByRegionAndCalendarMonth() throws IOException {
        file(
                "shares",
                "region,year,month,Cfin_fraction_of_V_VI\n"
                        + IntStream.rangeClosed(1, 6)
                                .mapToObj(month -> "here,2001," + month + ",0.4\nhere,2002," + month
                                        + ",0.6\nhere,2009," + month + ",0\n")
                                .collect(Collectors.joining()));
        double expected = IntStream.rangeClosed(1, 6)
                .mapToDouble(month -> month / (month + 1.0))
                .map(share -> squaredLog((share + 0.02) / (1.02 - share)))
                .average()
                .orElseThrow();
        assertThat(fit().cost()).isCloseTo(expected, within(1e-12));
        assertThat(fit().shares().get(0).heldOut().months().get(2))
                .isEqualTo(new SpeciesShareSkill.Month("here", 3, 1, 0, 0.75));
    }
}
