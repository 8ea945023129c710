package org.copeflow.sink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.copeflow.analysis.observations.ObservationSettings;
import org.copeflow.analysis.observations.Survey;
import org.copeflow.analysis.observations.reader.ObservationReader;
import org.copeflow.analysis.results.OutputRecord;
import org.copeflow.analysis.results.ResultMetadata;
import org.copeflow.analysis.skill.Matchup;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.RunCalendar;
import org.copeflow.spacetime.Sea;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SkillMetersTest {
    @Test
    void runningSkillIsAMeter(@TempDir Path directory) throws IOException {
        Path file = Files.writeString(
                directory.resolve("nets.csv"),
                "YEAR,MONTH,DAY,LATITUDE,LONGITUDE,Cfin_CV,Cfin_CVI\n" + "2001,3,1,43.5,-65.5,19,20\n".repeat(5));
        Survey survey = ObservationReader.read(
                new ObservationSettings(
                        "nets",
                        file,
                        null,
                        25,
                        0.1,
                        ObservationSettings.Protocol.WILSON,
                        List.of(),
                        ObservationSettings.Mapping.NONE),
                List.of());
        ResultMetadata run = new ResultMetadata(
                "a",
                "finmarchicus",
                Sea.everywhere(new Grid(43, -66, 1, 1, 1, 1)),
                RunCalendar.of("noleap", "2001-01-01"),
                false,
                List.of("C5", "adult", "diapause"),
                "m-2");
        Matchup late = Matchup.all(run, List.of(survey)).get(0);
        for (int day = 0; day < 365; day++) {
            late.add(new OutputRecord(
                    run,
                    day,
                    1,
                    name -> Optional.of(new float[] {10, 10, 10}).filter(values -> name.equals("abundance"))));
        }

        MeterRegistry meters = new SimpleMeterRegistry();
        SkillMeters.register(late, meters);
        assertThat(meters.get("copeflow.skill.pairs")
                        .tag("quantity", "C5 and adults")
                        .gauge()
                        .value())
                .isEqualTo(5);
        assertThat(meters.get("copeflow.skill.log.bias").gauge().value()).isCloseTo(-1, within(1e-9));
        assertThat(meters.get("copeflow.skill.log.r").gauge().value()).isNaN();
    }
}
