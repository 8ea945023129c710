package org.copeflow.analysis.observations.reader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.errors.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Which Darwin Core occurrences are one haul. The samples are invented. */
class DarwinCoreHaulsTest extends SurveyReading {
    private static final String DATASETS = "dataset_id,datasetKey,datasetID,datasetName,";
    private static final String EVENT =
            "eventID,eventDate,eventTime,decimalLatitude,decimalLongitude,minimumDepthInMeters,maximumDepthInMeters,";
    private static final String COUNT = "lifeStage,organismQuantity,scientificName,organismQuantityType\n";

    private static String table(String header, String... rows) {
        return Stream.of(rows)
                .map(row -> row + ",Calanus finmarchicus,ind/m2\n")
                .collect(Collectors.joining("", header + COUNT, ""));
    }

    private double[] late(String text) throws IOException {
        return values(read(text), "finmarchicus", StageGroup.LATE);
    }

    private static String ofDatasets(String first, String second) {
        String event = ",a,2001-05-03,,60,2,0,100,CV-VI,";
        return table(DATASETS + EVENT, first + event + 10, second + event + 20);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"x,,, | y,,,", ",,x, | ,,y,", "x,,p, | x,,q,", "x,,,p | x,,,q", ",k,p, | ,k,q,", "z,,, | ,k,,"})
    void anyTermTellsDatasetsApart(String first, String second) throws IOException {
        assertThat(late(ofDatasets(first, second))).containsExactly(10, 20);
    }

    @Test
    void aDatasetNeedNotRepeatItsNameOnEveryRow() throws IOException {
        assertThat(late(ofDatasets("x,,,Shelf", "x,,,"))).containsExactly(30);
        assertThat(late(ofDatasets("x,,,Shelf nets", "x,,,shelf  Nets"))).containsExactly(30);
    }

    @Test
    void aNameThatPartsTheStagesOfOneEventIsRefused() {
        assertThatThrownBy(() -> late(ofDatasets(",,,Shelf", ",,,Shelf.")
                        .replace("CV-VI,10", "CV,10")
                        .replace("CV-VI", "adult")))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("samples.csv, line 3", "datasetName", "line 2", "in one way");
    }

    @Test
    void anOccurrenceThatMayBeOfAnothersDatasetIsRefused() {
        assertThatThrownBy(() -> late(ofDatasets("x,,,", ",,,")))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("samples.csv, line 3", "dataset", "line 2", "fill it in");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a,2001-05-04,10:00,60,2,0,100",
                "a,2001-05-03,22:00,60,2,0,100",
                "b,2001-05-03,22:00,60,2,0,100",
                "a,2001-05-03,10:00,61,2,0,100",
                "a,2001-05-03,10:00,60,3,0,100",
                "a,2001-05-03,10:00,60,2,5,100",
                "a,2001-05-03,10:00,60,2,0,50"
            })
    void anotherTimePositionOrDepthIsAnotherHaul(String other) throws IOException {
        String text = table(EVENT, "a,2001-05-03,10:00,60,2,0,100,CV-VI,10", other + ",CV-VI,20");
        assertThat(late(text)).containsExactlyInAnyOrder(10, 20);
        map(Map.of(), null, 10.0);
        assertThat(late(text.replace("ind/m2", "ind/m3"))).containsExactlyInAnyOrder(100, 200);
    }

    @Test
    void theNetsOfOneCastMayCloseAtDifferentTimes() throws IOException {
        assertThat(late(table(
                        EVENT, "a,2001-05-03,10:00,60,2,50,100,CV-VI,10", "a,2001-05-03,10:05,60,2,0,50,CV-VI,20")))
                .containsExactly(30);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "a,,10:00,60,2,0,100 | eventDate",
                "a,2001-05-03,,60,2,0,100 | eventTime",
                "a,2001-05-03,10:00,60,2,, | maximumDepthInMeters"
            })
    void anOccurrenceThatLacksWhatTheRestOfItsEventHasIsRefused(String other, String term) {
        assertThatThrownBy(() -> late(table(EVENT, "a,2001-05-03,10:00,60,2,0,100,CV,10", other + ",adult,20")))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("samples.csv, line 3", term, "line 2", "fill it in");
    }

    private double[] lateOfArchive(String events, String occurrences) throws IOException {
        Files.writeString(directory.resolve("event.csv"), events);
        Files.writeString(directory.resolve("occurrence.csv"), occurrences);
        return values(read(directory), "finmarchicus", StageGroup.LATE);
    }

    @Test
    void anEventThatIsDescribedInTwoWaysIsRefused() throws IOException {
        String event = "a,2001-05-03,60,2\n";
        String events = "eventID,eventDate,decimalLatitude,decimalLongitude\n" + event;
        String occurrences = table("eventID,", "a,CV,10", "a,adult,20");
        assertThat(lateOfArchive(events + event, occurrences)).containsExactly(30);
        assertThatThrownBy(() -> lateOfArchive(events + event.replace("05", "06"), occurrences))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("event.csv, line 3", "'a'", "line 2", "its own");
    }
}
