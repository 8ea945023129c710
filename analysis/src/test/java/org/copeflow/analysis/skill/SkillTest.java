package org.copeflow.analysis.skill;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.copeflow.analysis.observations.ObservationSettings;
import org.copeflow.analysis.observations.ObservationSettings.Mapping;
import org.copeflow.analysis.observations.Survey;
import org.copeflow.analysis.observations.reader.ObservationReader;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.ResultMetadata;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SkillTest {
    private static final List<String> STAGES = List.of("C1", "C2", "C3", "C4", "C5", "adult", "diapause");
    /** Two sea cells, then land. */
    private static final Sea SEA = new Sea(new Grid(43, -66, 1, 1, 1, 3), new int[] {0, 1});

    private static final String CPR = "date,lat,lon,taxa_id_number,abundance_per_transect\n";
    private static final String NETS =
            "YEAR,MONTH,DAY,LATITUDE,LONGITUDE,Cfin_CI,Cfin_CII,Cfin_CIII,Cfin_CIV,Cfin_CV,Cfin_CVI\n";

    @TempDir
    Path directory;

    private double catchability = 1;

    /** Every stage has 10 animals (20 in the second cell) in the first half of 2001, and then twice as many. */
    private List<Skill> score(String text, boolean climatological, Sea sea) throws IOException {
        return match(text, climatological, sea).stream().map(Skill::of).toList();
    }

    private List<Matchup> match(String text, boolean climatological, Sea sea) throws IOException {
        Path file = Files.writeString(directory.resolve("samples.csv"), text);
        Survey survey = ObservationReader.read(
                new ObservationSettings(
                        "survey",
                        file,
                        null,
                        25,
                        catchability,
                        ObservationSettings.Protocol.WILSON,
                        List.of(),
                        Mapping.NONE),
                List.of());
        ResultMetadata run = new ResultMetadata(
                "a", "finmarchicus", sea, RunCalendar.of("noleap", "2001-01-01"), climatological, STAGES, "m-2");
        List<Matchup> matchups = Matchup.all(run, List.of(survey));
        for (int day = 0; day < 365; day = run.calendar().nextMonth(day)) {
            int half = day < 181 ? 0 : 1;
            float[] abundance = new float[STAGES.size() * sea.size()];
            for (int i = 0; i < abundance.length; i++) {
                abundance[i] = 10f * (half + 1) * (1 + i % sea.size());
            }
            OutputRecord record = new OutputRecord(
                    run,
                    day,
                    run.calendar().nextMonth(day) - day,
                    name -> Optional.of(abundance).filter(values -> name.equals("abundance")));
            matchups.forEach(matchup -> matchup.add(record));
        }
        return matchups;
    }

    @Test
    void catchabilityScalesTheModel() throws IOException {
        catchability = 0.1;
        List<MatchedPair> pairs = match(NETS + "2001,3,1,43.5,-65.5,1,2,3,4,19,20\n", false, SEA)
                .get(0)
                .pairs();
        assertThat(pairs)
                .singleElement()
                .satisfies(pair -> assertThat(pair.model()).isCloseTo(3, within(1e-9)));
    }

    @Test
    void longitudesThatCountWestwardAreSuggestedWhenMostSamplesMiss() throws IOException {
        assertThat(score(CPR + "2001-03-01,43.5,65.5,40,3\n2001-03-02,43.5,64.5,40,3\n", true, SEA)
                        .get(0)
                        .sentence())
                .contains("2 outside the domain", "positive_west");
        assertThat(score(CPR + "2001-03-01,13.5,65.5,40,3\n", true, SEA).get(0).advice())
                .isEmpty();
    }

    @Test
    void theStatisticsAreThoseWorkedByHand() {
        Scores scores = Scores.of(new double[] {1, 2, 3, 4, 5}, new double[] {3, 2, 5, 4, 6});
        assertThat(scores.r()).isCloseTo(0.8, within(1e-12));
        assertThat(scores.rmse()).isCloseTo(Math.sqrt(9.0 / 5), within(1e-12));
        assertThat(scores.bias()).isEqualTo(1);
        assertThat(Scores.of(new double[] {1, 2, 3, 4, 5}, new double[5]).r()).isNull();
        assertThat(Scores.of(new double[] {1, 2, 3, 4}, new double[] {1, 2, 3, 4}))
                .isNull();
    }

    @Test
    void cprCountsMeetSurfaceAnimalsAndEveryRowIsAccountedFor() throws IOException {
        Skill skill = score(CPR + """
                2014-06-30T06:00:00Z,43.5,-65.5,40,3
                2014-07-01T06:00:00Z,43.5,-65.5,40,6
                2016-02-29T06:00:00Z,43.5,-64.5,40,6
                2015-12-31T06:00:00Z,43.5,295.5,40,12
                2015-12-30T06:00:00Z,43.5,-64.5,42,99
                2015-03-01T06:00:00Z,43.5,-64.5,40,NA
                2015-03-02T06:00:00Z,43.5,-64.5,40,-9999
                2015-03-03T06:00:00Z,43.5,-63.5,40,1
                2015-03-04T06:00:00Z,45.5,-64.5,40,1
                ,43.5,-64.5,40,1
                """, true, SEA).get(0);
        // The first four match exactly. The fifth sample lists no finmarchicus, so it is a zero against 80.
        assertThat(skill.n()).isEqualTo(5);
        assertThat(skill.rows().values().stream().mapToInt(rows -> rows).sum()).isEqualTo(10);
        assertThat(skill.raw().bias()).isCloseTo(80.0 / 5, within(1e-9));
        assertThat(skill.log().bias()).isCloseTo(Math.log10(81) / 5, within(1e-9));
        assertThat(skill.excluded())
                .isEqualTo(Map.of(
                        "not counted", 2, "in a land cell", 1, "outside the domain", 1, "no date or position", 1));
    }

    @Test
    void netsSeeDiapausersTooAndAHindcastIsMatchedByDate() throws IOException {
        List<Skill> skills = score(
                NETS + "2001,3,1,43.5,-65.5,1,2,3,4,5,6\n".repeat(5)
                        + "2002,3,1,43.5,-65.5,1,2,3,4,5,6\n2001,3,1,43.5,-65.5,,2,3,4,5,6\n",
                false,
                SEA);
        assertThat(skills.stream()
                        .map(skill -> skill.quantity() + " " + skill.n() + " "
                                + skill.raw().meanObserved() + " " + skill.raw().meanModel()))
                .startsWith("C5 and adults 6 11.0 30.0", "all copepodites 5 21.0 70.0", "C1 5 1.0 10.0")
                .endsWith("C5 6 5.0 20.0", "adult 6 6.0 10.0", "C1 to C3 5 6.0 30.0");
        assertThat(skills.get(0).excluded()).isEqualTo(Map.of("outside the written dates", 1));
    }

    @Test
    void aStationTakesNearbySamplesAndTooFewGiveNoNumber() throws IOException {
        List<Matchup> matchups = match(
                CPR + "2001-03-01,44.2,-63,40,3\n2001-03-01,44.3,-63,40,3\n",
                false,
                Sea.everywhere(Grid.station(44, -63)));
        SkillFiles.write(SkillAssessment.of(matchups, List.of(), List.of()), matchups, directory);
        assertThat(Files.readAllLines(directory.resolve("skill.csv")))
                .contains("a,survey,C5 and adults,log,1,,,,,,date,1 too far from the station,not enough data"
                        + ",".repeat(15) + "m-2,1.0");
        assertThat(directory.resolve("skill.json")).content().contains("\"format_version\" : 1", "\"log\" : null");
    }
}
