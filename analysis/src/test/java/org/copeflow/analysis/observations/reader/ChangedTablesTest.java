package org.copeflow.analysis.observations.reader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Map;
import org.copeflow.analysis.observations.Haul;
import org.copeflow.analysis.observations.SampleSeries;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.analysis.observations.Survey;
import org.copeflow.errors.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Invented tables whose headers have been rewritten, or which have lost cells or columns. */
class ChangedTablesTest extends SurveyReading {
    private Survey nativeCpr(String taxa) throws IOException {
        return read("Sample_Id,Latitude,Longitude,Midpoint_Date_Local," + taxa + "\na,50,-5,2014-02-25,3,6\n");
    }

    private Survey sexed(String adults) throws IOException {
        return read("date,lat,lon," + adults + "\n2001-05-01,60,2,100,10,1\n");
    }

    @ParameterizedTest
    @ValueSource(strings = {"40,1", "X40,X1", "40.0,1.0", "4.0E+01,1E+00"})
    void taxonNumbersAreReadAsRAndSpreadsheetsWriteThem(String taxa) throws IOException {
        assertThat(values(nativeCpr(taxa), "finmarchicus", StageGroup.TOTAL)).containsExactly(60);
    }

    @Test
    void aGarbledTaxonNumberLeavesNoPartialTotal() throws IOException {
        assertThat(nativeCpr("4O,1").series()).map(SampleSeries::quantity).containsExactly(StageGroup.EARLY);
        assertThat(nativeCpr("40,l").series()).map(SampleSeries::quantity).containsExactly(StageGroup.LATE);
    }

    @Test
    void twoColumnsOfOneTaxonAreRefused() {
        assertThatThrownBy(() -> nativeCpr("40,X40"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("taxon 40");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Cfin_CVIf,Cfin_CVIm,Cfin_CVIu",
                "Cfin_C6f,Cfin_C6m,Cfin_C6u",
                "Cfin_CVIf (m-2),Cfin_CVIm (m-2),Cfin_CVIu (m-2)"
            })
    void adultsAreTheSumOfTheirSexesHoweverTheseAreHeaded(String adults) throws IOException {
        assertThat(values(sexed(adults), "finmarchicus", StageGroup.STAGES.get(5)))
                .containsExactly(111);
    }

    @Test
    void adultsThatLackOneSexAreRefused() {
        assertThatThrownBy(() -> sexed("Cfin_CVIfem,Cfin_CVIm,Cfin_CVIu"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("no column for the other sex");
    }

    @Test
    void aCastIsLeftOutIfOneOfItsLayersHasNoPosition() throws IOException {
        Survey survey = read("""
                date,lat,lon,updep,lowdep,C5 (m-2)
                2001-05-01,60,2,0,50,1
                2001-05-01,,2,50,900,100
                2001-05-02,60,2,0,50,1
                """);
        assertThat(hauls(survey))
                .map(Haul::problem)
                .containsExactly("one of its rows has no date or position", "in a cast that misses the surface", null);
    }

    @Test
    void aRowWithNoTaxonDoesNotLeaveAZeroInItsSample() throws IOException {
        map(Map.of("count", "n", "stage", "stage"), "m-2", null);
        Survey survey = read("""
                date,lat,lon,taxon,stage,n
                2001-05-01,60,2,Calanus finmarchicus,CV,5
                2001-05-01,60,2,,adult,7
                2001-05-02,60,2,Calanus finmarchicus,adult,3
                2001-05-03,60,2,,,0
                """);
        assertThat(values(survey, "finmarchicus", StageGroup.LATE)).containsExactly(Double.NaN, 3, 0);
        assertThat(survey.description()).contains("1 rows have animals but no taxon");
    }

    @Test
    void averagingRepeatedRowsIsNoted() throws IOException {
        map(Map.of("count", "n", "stage", "stage"), "m-2", null);
        String once = "date,lat,lon,stage,n\n2001-05-01,60,2,CV-VI,4\n";
        assertThat(read(once).description()).doesNotContain("averaged");
        Survey twice = read(once + "2001-05-01,60,2,CV-VI,8\n");
        assertThat(values(twice, "finmarchicus", StageGroup.LATE)).containsExactly(6);
        assertThat(twice.description()).contains("1 samples list a stage of one species more than once");
    }
}
