package org.copeflow.analysis.observations.reader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.analysis.observations.CountUnit;
import org.copeflow.analysis.observations.Haul;
import org.copeflow.analysis.observations.MappingBuilder;
import org.copeflow.analysis.observations.SampleSeries;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.analysis.observations.Survey;
import org.copeflow.errors.InputException;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ObservationReaderTest extends SurveyReading {
    private static final String NOAA =
            "Sample,Year,Month,Day,Latitude,Longitude,Abundance per 100 cubic meters,Life Stage,Taxonomic Name\n";
    private static final String GLACIALIS =
            "date,lat,lon,updep,lowdep,species,C5 (m-3)\n2001-05-01,60,2,0,50,Calanus glacialis,1\n";

    @Test
    void stagesInRomanNumeralsAndUnitsInTheHeaderNeedNoMapping() throws IOException {
        Survey survey = read(
                "Date,Latitude,Longitude,CV (ind/10 m2),CVIf (ind/10 m2),CVIm (ind/10 m2),Notes\n2001-05-01,60N,2W,100,20,10,calm\n");
        assertThat(values(survey, "finmarchicus", StageGroup.LATE)).containsExactly(13);
        assertThat(hauls(survey).get(0).lon()).isEqualTo(-2);
        assertThat(survey.description()).endsWith("columns not used: Notes");
    }

    @Test
    void oneStrayLongitudeDoesNotTurnNoaasOthersRound() throws IOException {
        String row = "1,2001,5,3,40,%d,100,copepodite V-VI,Calanus finmarchicus\n";
        Survey survey = read(NOAA + row.replace("%d", "72") + row.replace("%d", "73") + row.replace("%d", "-999"));
        assertThat(hauls(survey).get(0).lon()).isEqualTo(-72);
    }

    @Test
    void aSettingThatWouldChangeTheCountsIsRefusedIfItCannot() {
        mapping = new MappingBuilder().layerMetres(20.0).build();
        assertThatThrownBy(() -> read(GLACIALIS)).hasMessageStartingWith("layer_depth has no effect");
        mapping = new MappingBuilder().rejectAbove(Map.of("C1", 9.0)).build();
        assertThatThrownBy(() -> read(GLACIALIS)).hasMessageStartingWith("reject_above.C1 has no effect");
    }

    @Test
    void aHarmlessSettingWithNoEffectIsOnlyNoted() throws IOException {
        mapping = new MappingBuilder().sheet("Data").species("finmarchicus").build();
        Survey survey = read(GLACIALIS);
        assertThat(survey.description()).contains("sheet has no effect", "species has no effect");
        assertThat(survey.series()).extracting(SampleSeries::species).containsOnly("glacialis");
    }

    @Test
    void aRowWithNoPositionDoesNotLeaveAZeroInItsSample() throws IOException {
        Survey survey = read(NOAA + """
                1,2001,5,3,,72,100,CV,Calanus finmarchicus
                1,2001,5,3,40,72,100,adult,Calanus finmarchicus
                2,2001,5,3,40,72,100,adult,Calanus finmarchicus
                """);
        assertThat(hauls(survey))
                .map(Haul::problem)
                .containsExactly(null, "one of its rows has no date or position", null);
    }

    @Test
    void aTotalBesideItsStagesIsNotCountedTwice() throws IOException {
        map(Map.of("count", "n", "stage", "what"), "m-2", null);
        Survey survey = read("date,lat,lon,what,n\n"
                + Stream.of("CI-IV,5", "St. V,2", "adult,1", "Total,8")
                        .map(row -> "2001-01-01,50,-5," + row + "\n")
                        .collect(Collectors.joining()));
        assertThat(values(survey, "finmarchicus", StageGroup.TOTAL)).containsExactly(8);
        assertThat(values(survey, "finmarchicus", StageGroup.LATE)).containsExactly(3);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "1000 ind/m2",
                "10^3 m-2",
                "thousands per m2",
                "mg/m3",
                "log10 ind/m2",
                "ind/0.25 m2",
                "ml/m3",
                "ml"
            })
    void aMultipleOrAMassIsNoCount(String units) {
        assertThat(CountUnit.parse(units)).isEmpty();
    }

    @Test
    void assumptionsAboutATableAreNoted() throws IOException {
        Survey survey = read("""
                haul,date,lat,lon,updep,lowdep,C5 (ind/L)
                a,13/5/01,60,2,0,50,2
                #b,14/5/01,60,2,0,50,1
                """);
        assertThat(values(survey, "finmarchicus", StageGroup.STAGES.get(4))).containsExactly(100_000);
        assertThat(survey.description())
                .contains("1 casts are taken to reach the diapausers", "1 rows that begin with #", "from 1931 to 2030");
    }

    @Test
    void aQuoteThatSwallowsRowsIsRefused() {
        assertThatThrownBy(
                        () -> read(
                                "date,lat,lon,C5 (m-2),notes\n2001-05-01,60,2,1,\"torn\n2001-05-02,60,2,1,\n2001-05-03,60,2,1,5\"\n"))
                .hasMessageContaining("line 2 has an unclosed quote");
    }

    @Test
    void aMappingThatHasNoEffectIsRefused() {
        map(Map.of("stage", "kind"), "m-2", null);
        assertThatThrownBy(() -> read("date,lat,lon,kind,total\n2001-05-01,60,2,C5,1\n"))
                .hasMessageContaining("columns.stage has no effect");
    }

    @Test
    void theLongCprSeriesIsReadWithoutItsSuspectExtremes() throws IOException {
        String text = """
                cruise,station,time,latitude,longitude,C_finmarchicus_v_vi_per_100m3,C_glacialis_unstaged_per_100m3,Calanus_i_iv_per_100m3
                A,1,1970-05-02 04:00:00,43,-68,500,,200000
                A,3,1970-05-02 04:00:00,43,-69,400000,,1000
                A,5,1970-05-02 04:00:00,43,-70,0,,
                """;
        Survey survey = read(text);
        assertThat(values(survey, "finmarchicus", StageGroup.LATE)).containsExactly(100, 80_000, 0);
        assertThat(values(survey, "finmarchicus", StageGroup.EARLY)).containsExactly(40_000, 200, Double.NaN);
        assertThat(hauls(survey))
                .noneMatch(Haul::deep)
                .map(Haul::problem)
                .containsExactly(null, "suspect, above reject_above", null);
        assertThat(series(survey, "finmarchicus", StageGroup.TOTAL)
                        .samples()
                        .get(1)
                        .haul()
                        .problem())
                .isNotNull();
        assertThat(series(survey, "finmarchicus", StageGroup.EARLY).samples())
                .allMatch(sample -> sample.haul().problem() == null);
        mapping = new MappingBuilder().rejectAbove(Map.of("C5_and_adults", 1e6)).build();
        assertThat(hauls(read(text))).allMatch(haul -> haul.problem() == null);
    }

    @Test
    void stagedLayersAddUpToCastsWithAdultsOfAnySex() throws IOException {
        Survey survey = read("""
                STATION,LONGITUDE,LATITUDE,DATE_TIME,Z_MIN,Z_MAX,Z_STATION,Cfin_CI,Cfin_CII,Cfin_CIII,Cfin_CIV,Cfin_CV,Cfin_CVIf,Cfin_CVIm,Cfin_CVIu
                A,-68,43,2001-05-02 08:00:00,0,20,100,1,2,3,0,1,2,1,
                A,-68,43,2001-05-02 20:00:00,20,50,100,0,0,0,0,0,1,,2
                misspelt,-68,43,2001-05-02 08:00:00,20,90,100,0,0,1,0,10,0,0,
                A,-68,43,2001-05-02 20:00:00,0,20,100,1,0,0,0,0,,,5
                """);
        assertThat(values(survey, "finmarchicus", StageGroup.YOUNG)).containsExactly(190, 20);
        assertThat(values(survey, "finmarchicus", StageGroup.LATE)).containsExactly(780, 190);
        assertThat(hauls(survey)).map(Haul::deep).containsExactly(true, false);
    }

    @Test
    void anyRunOfStagesCanBeNamed() {
        assertThat(StageGroup.named("C1 to C3")).contains(StageGroup.YOUNG);
        assertThat(StageGroup.named("C5 to adult")).contains(StageGroup.LATE);
        assertThat(StageGroup.named("C3 to C5").orElseThrow().stages()).containsExactly("C3", "C4", "C5");
        assertThat(Stream.of("C3 to C1", "N1 to C2", "C2 to C2", ""))
                .allMatch(name -> StageGroup.named(name).isEmpty());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "NNS,2001,3,45 | not a share from 0 to 1",
                "NNS,2001,13,0.4 | month must be",
                "Baltic,2001,3,0.4 | give its box"
            })
    void aFaultyShareIsRefusedByLine(String row, String message) {
        assertThatThrownBy(() -> read("region,year,month,Cfin_fraction_of_V_VI\nSNS,2001,2,0.25\n" + row + "\n"))
                .hasMessageContaining("line 3")
                .hasMessageContaining(message);
    }

    @Test
    void anAbsentRowIsZeroAndACodeOrABlankNeverIs() throws IOException {
        Survey survey = read(NOAA + """
                1,1979,3,30,39.8,72.25,500,copepodite V-VI,Calanus finmarchicus
                1,1979,3,30,39.8,72.25,1000,copepodite I-IV,Calanus
                2,1979,3,30,39.9,72.25,900,copepodite V-VI,Calocalanus
                3,1979,3,31,39.8,72.25,-9999,copepodite V-VI,Calanus finmarchicus
                4,1979,4,1,39.8,72.25,NA,copepodite V-VI,Calanus finmarchicus
                5,1979,4,2,39.8,72.25,,copepodite V-VI,Calanus finmarchicus
                6,1979,4,3,39.8,72.25,50,unstaged,Calanus finmarchicus
                """);
        double none = Double.NaN;
        assertThat(values(survey, "finmarchicus", StageGroup.LATE)).containsExactly(100, 0, none, none, none, none);
        assertThat(values(survey, "finmarchicus", StageGroup.TOTAL)).startsWith(300, 0);
        assertThat(series(survey, "finmarchicus", StageGroup.LATE).conversion())
                .isEqualTo("count / 100 m3 * 20 m; longitudes positive west");
        assertThat(hauls(survey)).allMatch(haul -> haul.lon() == -72.25 && !haul.deep());
        assertThat(hauls(survey).stream().mapToInt(Haul::rows).sum()).isEqualTo(survey.rows());
    }

    @Test
    void taxonNumbersAreHeadersAndShortYearsTakeTheirCentury() throws IOException {
        Survey survey = read("""
                Sample_Id,Latitude,Longitude,Midpoint_Date_Local,Year,40,41,55
                a-1,50,-5,2/25/14 6:07,2014,3,6,9
                a-2,50,-5,3/1/58 6:07,1958,0,75,9
                a-3,50,-5,3/1/31 6:07,2031,0,0,9
                """);
        assertThat(values(survey, "finmarchicus", StageGroup.LATE)).containsExactly(20, 0, 0);
        assertThat(values(survey, "helgolandicus", StageGroup.LATE)).containsExactly(40, 500, 0);
        assertThat(hauls(survey))
                .map(haul -> String.valueOf(haul.date()))
                .containsExactly("2014-02-25", "1958-03-01", "2031-03-01");
    }

    @Test
    void aDateThatCouldBeEitherWayRoundIsRefusedUntilTheOrderIsSet() throws IOException {
        String text = "date,lat,lon,total\n3/4/99,50,-5,1\n";
        map(Map.of(), "m-2", null);
        assertThatThrownBy(() -> read(text)).hasMessageContainingAll("line 2", "day/month or month/day", "date_order");
        mapping = new MappingBuilder()
                .units("m-2")
                .positiveWest(true)
                .dayFirst(true)
                .build();
        assertThat(hauls(read(text)).get(0).date()).hasToString("1999-04-03");
        assertThat(hauls(read(text)).get(0).lon()).isEqualTo(5);
    }

    @ParameterizedTest
    @CsvSource({
        "m-2, , 30, none",
        "ind/10 m2, , 3, count / 10 m2",
        "ind m⁻³, 50, 1500, count per m3 * 50 m",
        "per 100 m^3, 50, 15, count / 100 m3 * 50 m",
        "CPR sample, , 200, count per sample / 3 m3 * 20 m"
    })
    void everyUnitBecomesAnimalsPerSquareMetre(String units, Double layer, double expected, String conversion)
            throws IOException {
        map(Map.of("total", "n"), units, layer);
        Survey survey = read("date,lat,lon,n\n2001-01-01,50,-5,30\n");
        assertThat(values(survey, "finmarchicus", StageGroup.TOTAL)[0]).isCloseTo(expected, within(1e-9));
        assertThat(survey.series().get(0).conversion()).isEqualTo(conversion);
    }

    @ParameterizedTest
    @CsvSource({
        "n, , does not say what its counts are per",
        "n, m-3, set layer_depth",
        "n, litres, not a known unit",
        "N2, m-2, its columns are date"
    })
    void whatAMappingLacksIsNamed(String column, String units, String message) {
        map(Map.of("total", column), units, null);
        assertThatThrownBy(() -> read("date,lat,lon,n\n2001-01-01,50,-5,30\n"))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("samples.csv", message);
    }

    @Test
    void layersAddUpToCastsThatSeeDiapausersOnlyIfTheyGoDeep() throws IOException {
        Survey survey = read("""
                year,month,day,lat,lon,updep,lowdep,depth,Chypc5_abunm2,Chypc6_abunm2,Chypc6f_abunm2,Chypc6m_abunm2
                1990,5,1,75,0,50,290,300,10,,1,1
                1990,5,1,75,0,0,50,300,100,5,,
                1990,5,1,75,0,0,50,300,7,0,,
                1990,5,2,75,0,200,290,300,1,1,,
                1990,5,3,75,0,0,290,300,1,,1,
                """);
        assertThat(values(survey, "hyperboreus", StageGroup.LATE)).containsExactly(117, 7, 2, Double.NaN);
        assertThat(hauls(survey)).map(Haul::deep).startsWith(true, false);
        assertThat(hauls(survey))
                .map(Haul::problem)
                .containsExactly(null, null, "in a cast that misses the surface", null);
    }

    @Test
    void aLongTableOfOnesOwnTakesStagesInAnyUsualSpelling() throws IOException {
        map(Map.of("count", "n", "stage", "what"), "m-2", null);
        Survey survey = read("date,lat,lon,what,n\n"
                + Stream.of("CI", "c2", "copepodite III", "IV", "C5", "adult females", "C6M", "nauplii")
                        .map(stage -> "2001-01-01,50,-5," + stage + ",1\n")
                        .collect(Collectors.joining()));
        assertThat(values(survey, "finmarchicus", StageGroup.TOTAL)).containsExactly(7);
        assertThat(values(survey, "finmarchicus", StageGroup.LATE)).containsExactly(3);
    }

    @Test
    void everyWayOfSavingATableGivesTheSameSamples() throws IOException {
        map(Map.of("egg_rate", "EPR", "lat", "Breite", "lon", "Länge", "date", "Tag"), null, null);
        List<SampleSeries.Sample> clean =
                read("Tag,Breite,Länge,EPR\n2001-01-13,50.125,-5,1.234\n2001-02-01,50.5,-5,\n")
                        .series()
                        .get(0)
                        .samples();
        assertThat(clean.get(0).value()).isEqualTo(1.234);
        Path saved = Files.writeString(
                directory.resolve("saved.csv"),
                "Cruise 7\r\n\r\nTag;Breite;Länge;EPR\r\n13.01.2001;50,125;-5;1,234\r\n01.02.2001;50,5;-5;\r\n",
                StandardCharsets.UTF_16);
        assertThat(read(saved).series().get(0).samples()).isEqualTo(clean);
        Path workbook = directory.resolve("saved.xlsx");
        try (OutputStream out = Files.newOutputStream(workbook);
                Workbook book = new Workbook(out, "test", "1.0")) {
            book.newWorksheet("Notes").value(0, 0, "Nothing here");
            Worksheet sheet = book.newWorksheet("Data");
            sheet.value(0, 0, "Cruise 7");
            List<String> names = List.of("Tag", "Breite", "Länge", "EPR");
            IntStream.range(0, 4).forEach(column -> sheet.value(2, column, names.get(column)));
            for (int row = 0; row < 2; row++) {
                sheet.value(3 + row, 0, LocalDate.of(2001, 1, 13).plusDays(19L * row));
                sheet.style(3 + row, 0).format("dd/mm/yy").set();
                sheet.value(3 + row, 1, clean.get(row).haul().lat());
                sheet.value(3 + row, 2, -5);
            }
            sheet.value(3, 3, 1.234);
        }
        assertThat(read(workbook).series().get(0).samples()).isEqualTo(clean);
        Files.write(workbook, Arrays.copyOf(Files.readAllBytes(workbook), 200));
        assertThatThrownBy(() -> read(workbook)).hasMessageContaining("not a whole .xlsx");
    }
}
