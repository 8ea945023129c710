package org.copeflow.analysis.observations.reader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.copeflow.analysis.observations.Haul;
import org.copeflow.analysis.observations.MappingBuilder;
import org.copeflow.analysis.observations.ObservationSettings;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.analysis.observations.Survey;
import org.copeflow.errors.InputException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Invented samples in the forms that OBIS, GBIF and their publishers give. */
class DarwinCoreTest extends SurveyReading {
    private static final String META = """
            <archive xmlns="http://rs.tdwg.org/dwc/text/">
              <core fieldsTerminatedBy="\\t" fieldsEnclosedBy="" rowType="http://rs.tdwg.org/dwc/terms/Occurrence">
                <files><location>hauls.txt</location></files>
                <id index="0"/>
                <field index="1" term="http://rs.tdwg.org/dwc/terms/eventDate"/>
                <field index="2" term="http://rs.tdwg.org/dwc/terms/occurrenceRemarks"/>
                <field index="3" term="http://rs.tdwg.org/dwc/terms/lifeStage"/>
                <field index="4" term="http://rs.tdwg.org/dwc/terms/decimalLongitude" default="2"/>
                <field term="http://rs.tdwg.org/dwc/terms/decimalLatitude" default="60"/>
                <field term="http://rs.tdwg.org/dwc/terms/basisOfRecord" default="HumanObservation"/>
                <field term="http://rs.tdwg.org/dwc/terms/scientificName" default="Calanus finmarchicus"/>
              </core>
              <extension ignoreHeaderLines="1" rowType="http://rs.iobis.org/obis/terms/ExtendedMeasurementOrFact">
                <files><location>more.csv</location></files>
                <coreid index="0"/>
                <field index="1" term="http://rs.tdwg.org/dwc/terms/measurementValue"/>
                <field term="http://rs.tdwg.org/dwc/terms/measurementType" default="Abundance"/>
                <field term="http://rs.tdwg.org/dwc/terms/measurementUnit" default="Number per square metre"/>
              </extension>
            </archive>
            """;

    private static final String HAULS = "eventID,eventDate,decimalLatitude,decimalLongitude,minimumDepthInMeters,"
            + "maximumDepthInMeters,scientificName,lifeStage,organismQuantity,organismQuantityType\n";

    private Path zip(Map<String, String> files) throws IOException {
        Path zip = directory.resolve("dwca.zip");
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(zip))) {
            for (Map.Entry<String, String> file : files.entrySet()) {
                out.putNextEntry(new ZipEntry(file.getKey()));
                out.write(file.getValue().getBytes(StandardCharsets.UTF_8));
            }
        }
        return zip;
    }

    private Path declared(String meta) throws IOException {
        return zip(Map.of(
                "meta.xml", meta,
                "hauls.txt",
                        "1\t2001-05-03\t\"torn net\tC5: copepodite V\t\n2\t2001-05-03\tas above\"\tadults\t\n3\t2001-06-03\t\tcopepodites C5 plus adults\t3\n",
                "more.csv", "key,n\n1,10\n2,5\n3,7\n"));
    }

    @Test
    void aZippedArchiveIsReadAsItsMetaXmlDeclares() throws IOException {
        Survey survey = read(declared(META));
        assertThat(values(survey, "finmarchicus", StageGroup.LATE)).containsExactly(15, 7);
        assertThat(hauls(survey)).map(Haul::lon).containsExactly(2.0, 3.0);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "<archive | <!DOCTYPE a [<!ENTITY x SYSTEM 'notes.txt'>]><archive | DOCTYPE",
                "hauls.txt | ../hauls.txt | beside meta.xml",
                "hauls.txt | absent.txt | does not exist",
                "index=\"4\" | index=\"9\" | ends before its column decimalLongitude",
                "index=\"4\" | index=\"four\" | make it a whole number",
                "terms/Occurrence | terms/Taxon | declares no occurrences"
            })
    void aFaultyMetaXmlIsRefused(String right, String wrong, String message) {
        assertThatThrownBy(() -> read(declared(META.replace(right, wrong))))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("dwca.zip", message);
    }

    @Test
    void aZipThatIsCutShortIsRefused() throws IOException {
        Path zip = declared(META);
        Files.write(zip, Arrays.copyOf(Files.readAllBytes(zip), 300));
        assertThatThrownBy(() -> read(zip)).hasMessageContainingAll("dwca.zip", "not a whole zip");
    }

    @Test
    void aPublishersTablesAreFoundByTheirNamesAndRepeatedIdsAreRefused() throws IOException {
        Path events = Files.writeString(
                directory.resolve("WB_event_v2.csv"),
                "eventID,eventDate,decimalLatitude,decimalLongitude\na,2001-05-03,60,2\n");
        String occurrences =
                "eventID,occurrenceID,scientificName,lifeStage\na,1,Calanus finmarchicus,CV\na,2,Calanus finmarchicus,adult\n";
        Files.writeString(directory.resolve("WB_occurrence_v2.csv"), occurrences);
        Files.writeString(
                directory.resolve("WB_mof_v2.csv"),
                "occurrenceID,measurementType,measurementValue,measurementUnit\n1,abundance,8,ind/m2\n2,abundance,1,ind/m2\n");
        assertThat(values(read(events), "finmarchicus", StageGroup.LATE)).containsExactly(9);
        Files.writeString(directory.resolve("WB_occurrence_v2.csv"), occurrences.replace("a,2", "a,1"));
        assertThatThrownBy(() -> read(directory)).hasMessageContainingAll("line 3", "names several occurrences");
    }

    @Test
    void oneDownloadMayJoinDatasetsOfDifferentUnitsStagesAndGears() throws IOException {
        Path download = zip(Map.of("Occurrence.csv", """
                dataset_id,eventDate,decimalLatitude,decimalLongitude,maximumDepthInMeters,bathymetry,scientificName,lifeStage,organismQuantity,organismQuantityType,samplingProtocol
                volumes,2001-05-01,60,2,50,2000,Calanus finmarchicus,CV,2,ind/m3,WP2
                volumes,2001-05-01,60,2,50,2000,Calanus finmarchicus,adult,1,ind/m3,WP2
                volumes,2001-05-02,60,2,50,55,Calanus finmarchicus,adult,3,ind/m3,WP2
                volumes,2001-05-09,60,2,50,55,Calanus finmarchicus/glacialis,CV,+,,WP2
                areas,2001-05-03,61,2,,100,Calanus finmarchicus,CV-VI,40,ind/m2,ring net
                females,2001-05-04,62,2,,100,Calanus finmarchicus,adult female,9,ind/m2,ring net
                towed,2001-05-05,63,2,10,100,Calanus finmarchicus,CV-VI,6,ind/m3,CPR
                """));
        Survey survey = read(download);
        assertThat(values(survey, "finmarchicus", StageGroup.LATE))
                .containsExactly(150, 150, Double.NaN, 40, Double.NaN);
        assertThat(hauls(survey)).map(Haul::deep).containsExactly(false, true, true, true, true);
        assertThat(hauls(survey)).allMatch(haul -> haul.problem() == null);
        assertThat(survey.description())
                .contains("1 counts from the CPR are left out", "taxa not scored: Calanus finmarchicus/glacialis");
        mapping = new MappingBuilder().gear(ObservationSettings.Gear.SURFACE).build();
        assertThat(values(read(download), "finmarchicus", StageGroup.LATE)).containsExactly(120);
    }

    @Test
    void darwinCoreDatesThatASpreadsheetHasRewrittenAreRead() throws IOException {
        Survey survey = read("""
                eventDate,decimalLatitude,decimalLongitude,scientificName,organismQuantity,organismQuantityType
                13/05/2001,60,2,Calanus finmarchicus,5,ind/m2
                2001-06,61,2,Calanus finmarchicus,5,ind/m2
                """);
        assertThat(hauls(survey).stream().map(haul -> String.valueOf(haul.date())))
                .containsExactly("2001-05-13", "null");
    }

    @Test
    void severalOccurrencesWithNoStageAreNoTotal() throws IOException {
        String row = ",60,2,Calanus finmarchicus,5,ind/m2\n";
        Survey survey =
                read("eventDate,decimalLatitude,decimalLongitude,scientificName,organismQuantity,organismQuantityType\n"
                        + "2001-05-13" + row + "2001-06-13" + row + "2001-06-13" + row);
        assertThat(Arrays.toString(values(survey, "finmarchicus", StageGroup.TOTAL)))
                .isEqualTo("[5.0, NaN]");
        assertThat(survey.description()).contains("is taken as all its copepodites");
    }

    @Test
    void aDownloadFromObisIsReadByItsOwnTerms() throws IOException {
        String event = "a,2001-05-03T12:00:00Z,60.125,2,0,100,";
        Survey survey =
                read("eventID,eventDate,decimalLatitude,decimalLongitude,minimumDepthInMeters,maximumDepthInMeters,"
                        + "scientificName,lifeStage,sex,organismQuantity,organismQuantityType,occurrenceStatus\n"
                        + event + "Calanus finmarchicus,copepodite V,female,1,individuals per cubic metre,present\n"
                        + event + "Calanus finmarchicus,copepodite V,male,200,ind/100 m3,present\n"
                        + event + "\"Calanus finmarchicus (Gunnerus, 1770)\",adult,female,4,ind m-3,present\n"
                        + event + "Calanus finmarchicus,adult,male,,,absent\n"
                        + event + "Calanus finmarchicus,adult,female,900,mg/m3,present\n"
                        + "b,2001-06-03/04,61,2,0,50,Oithona similis,adult,,50,individuals per cubic metre,present\n");
        assertThat(values(survey, "finmarchicus", StageGroup.LATE)).containsExactly(700, 0);
        assertThat(survey.description()).contains("Darwin Core", "1 rows give no number per m2 or m3 (mg/m3)");
    }

    @Test
    void aDarwinCoreArchiveJoinsItsEventsAndMeasurements() throws IOException {
        Files.writeString(directory.resolve("event.txt"), """
                id\teventID\tparentEventID\teventDate\tdecimalLatitude\tdecimalLongitude\tsampleSizeValue\tsampleSizeUnit
                s\ts\t\t2001-05-03\t60\t2\t\t
                n\tn\ts\t\t\t\t0.25\tsquare metre
                """);
        Files.writeString(directory.resolve("occurrence.txt"), """
                id\toccurrenceID\tscientificName\tlifeStage\tindividualCount
                n\t1\tCalanus finmarchicus\tC5\t10
                n\t2\tCalanus finmarchicus\t\t
                """);
        Files.writeString(directory.resolve("extendedmeasurementorfact.txt"), """
                id\toccurrenceID\tmeasurementType\tmeasurementValue\tmeasurementUnit
                n\t2\tAbundance\t5\tNumber per square metre
                n\t2\tLife stage\tadult\t
                """);
        for (Path given : List.of(directory, directory.resolve("event.txt"), directory.resolve("occurrence.txt"))) {
            assertThat(values(read(given), "finmarchicus", StageGroup.LATE)).containsExactly(45);
            assertThat(hauls(read(given)).get(0).date()).hasToString("2001-05-03");
        }
    }

    @Test
    void aStageThatOneReplicateDidNotCatchIsZeroInIt() throws IOException {
        Survey survey = read(HAULS + """
                a,2001-05-03,60,2,0,100,Calanus finmarchicus,CV,10,ind/m2
                a,2001-05-03,60,2,0,100,Calanus finmarchicus,adult,8,ind/m2
                b,2001-05-03,60,2,0,100,Calanus finmarchicus,CV,20,ind/m2
                c,2001-06-03,60,2,0,100,Calanus finmarchicus,CV-VI,6,ind/m2
                c,2001-06-03,60,2,0,100,Oithona,,50,ind/m2
                d,2001-06-03,60,2,0,100,Oithona,,70,ind/m2
                """);
        assertThat(values(survey, "finmarchicus", StageGroup.LATE)).containsExactly(19, 3);
    }

    @Test
    void eventsThatEachHoldOneOccurrenceArePartsOfOneHaul() throws IOException {
        Survey survey = read(HAULS + """
                a,2001-05-03,60,2,0,100,Calanus finmarchicus,CV,10,ind/m2
                b,2001-05-03,60,2,0,100,Calanus finmarchicus,adult,8,ind/m2
                c,2001-05-03,60,2,0,100,Oithona,,50,ind/m2
                d,2001-05-03,60,2,0,100,Metridia,,5,ind/m2
                """);
        assertThat(values(survey, "finmarchicus", StageGroup.LATE)).containsExactly(18);
    }

    @Test
    void aHaulWithOneDepthForBothEndsIsLeftOutWithItsRemedy() throws IOException {
        String text = HAULS + "a,2001-05-03,60,2,40,40,Calanus finmarchicus,CV-VI,2,ind/m3\n";
        assertThat(hauls(read(text))).map(Haul::problem).containsExactly("no depth range");
        assertThat(read(text).description()).contains("1 counts are left out", "remove the minimum", "layer_depth");
        assertThat(values(read(text.replace("40,40", ",40")), "finmarchicus", StageGroup.LATE))
                .containsExactly(80);
        map(Map.of(), null, 10.0);
        assertThat(values(read(text), "finmarchicus", StageGroup.LATE)).containsExactly(20);
    }

    @Test
    void aRowOfTotalsIsNoOtherTaxon() throws IOException {
        Survey survey = read(HAULS + "a,2001-05-03,60,2,0,40,Calanus finmarchicus,CV-VI,2,ind/m3\nTotal,,,,,,,,2,\n");
        assertThat(survey.description()).contains("it has no absences or other taxa");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "Calanus pacificus,,2,ind/m3 | its scientificName holds Calanus pacificus",
                "Calanus finmarchicus,,, | but not how many",
                "Calanus finmarchicus,,2, | set units"
            })
    void aDownloadWithNothingToScoreIsRefusedWithTheReason(String occurrence, String message) {
        assertThatThrownBy(() -> read(HAULS + "a,2001-05-03,60,2,0,40," + occurrence + "\n"))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {"1.200 | 2,5", "1,200 | 2.5", "1 200 | 2,5", "1200 | 2.5"})
    void anAbundanceAmongTheFactsIsReadLikeAnyOtherNumber(String large, String small) throws IOException {
        Files.writeString(directory.resolve("occurrence.csv"), """
                occurrenceID,eventDate,decimalLatitude,decimalLongitude,scientificName
                1,2001-05-03,60,2,Calanus finmarchicus
                2,2001-06-03,60,2,Calanus finmarchicus
                """);
        Files.writeString(directory.resolve("mof.csv"), """
                occurrenceID;measurementType;measurementValue;measurementUnit
                1;Net;WP2, 200 um;
                1;Abundance;%s;ind/m2
                2;Abundance;%s;ind/m2
                """.formatted(large, small));
        assertThat(values(read(directory), "finmarchicus", StageGroup.TOTAL)).containsExactly(1200, 2.5);
    }

    @Test
    void aBiomassIsNoAbundanceWhateverItsUnitSays() throws IOException {
        Files.writeString(directory.resolve("occurrence.csv"), """
                occurrenceID,eventDate,decimalLatitude,decimalLongitude,scientificName
                1,2001-05-03,60,2,Calanus finmarchicus
                """);
        Files.writeString(directory.resolve("mof.csv"), """
                occurrenceID,measurementType,measurementValue,measurementUnit
                1,Biomass density,0.3,Number per m2
                1,Abundance,8,Number per m2
                """);
        assertThat(values(read(directory), "finmarchicus", StageGroup.TOTAL)).containsExactly(8);
    }
}
