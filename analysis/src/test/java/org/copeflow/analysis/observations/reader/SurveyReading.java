package org.copeflow.analysis.observations.reader;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.copeflow.analysis.observations.Haul;
import org.copeflow.analysis.observations.MappingBuilder;
import org.copeflow.analysis.observations.ObservationSettings;
import org.copeflow.analysis.observations.ObservationSettings.Mapping;
import org.copeflow.analysis.observations.SampleSeries;
import org.copeflow.analysis.observations.StageGroup;
import org.copeflow.analysis.observations.Survey;
import org.junit.jupiter.api.io.TempDir;

/** Reads a table of samples that a test has written, as a run of finmarchicus would. */
abstract class SurveyReading {
    @TempDir
    Path directory;

    Mapping mapping = Mapping.NONE;

    void map(Map<String, String> columns, String units, Double layer) {
        mapping = new MappingBuilder()
                .columns(columns)
                .units(units)
                .layerMetres(layer)
                .build();
    }

    Survey read(Path file) {
        return ObservationReader.read(
                new ObservationSettings(
                        "survey", file, null, 25, 1, ObservationSettings.Protocol.WILSON, List.of(), mapping),
                List.of("finmarchicus"));
    }

    Survey read(String text) throws IOException {
        return read(Files.writeString(directory.resolve("samples.csv"), text));
    }

    static SampleSeries series(Survey survey, String species, StageGroup quantity) {
        return survey.series().stream()
                .filter(each ->
                        each.species().equals(species) && each.quantity().equals(quantity))
                .findFirst()
                .orElseThrow();
    }

    static double[] values(Survey survey, String species, StageGroup quantity) {
        return series(survey, species, quantity).samples().stream()
                .mapToDouble(SampleSeries.Sample::value)
                .toArray();
    }

    static List<Haul> hauls(Survey survey) {
        return survey.series().get(0).samples().stream()
                .map(SampleSeries.Sample::haul)
                .toList();
    }
}
