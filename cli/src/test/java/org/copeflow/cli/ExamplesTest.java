package org.copeflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The configurations in examples/, on the real files. */
class ExamplesTest {
    @TempDir
    Path scratch;

    @Test
    void everyExampleIsAValidRun() throws IOException {
        Cli.data();
        try (Stream<Path> files = Files.walk(Cli.ROOT.resolve("examples"))) {
            for (Path example : files.filter(file -> !file.toString().contains("own-model"))
                    .filter(file -> file.toString().endsWith(".toml"))
                    .toList()) {
                boolean grid = Pattern.compile("wilson|speirs|atlantic")
                                .matcher(example.getFileName().toString())
                                .find()
                        && !example.getParent().endsWith("stations");
                assertThat(Cli.succeed(
                                        scratch,
                                        "check",
                                        example,
                                        grid ? List.of("--set=domain.resolution=[2,5]") : List.of())
                                .out())
                        .as("%s", example)
                        .contains("output:");
            }
        }
    }

    @Test
    void brennansEggsStarveInTheRealAnticostiWinterAndTheRunSaysSo() {
        Cli.data();
        Cli.Result result = Cli.succeed(
                scratch,
                "run",
                Cli.ROOT.resolve("examples/stations/anticosti-brennan.toml"),
                "--out",
                scratch,
                "--set",
                "time.years=1",
                "--set",
                "time.start=2001-01-01");
        assertThat(result.err()).contains("DIED OUT", "in year 1", "not reseeded");
    }

    @ParameterizedTest
    @CsvSource({"halifax-bandara, finmarchicus", "halifax-wilson, finmarchicus"})
    void aRealStationRunsAndSaysWhatWasFilled(String name, String species) {
        Cli.data();
        Cli.succeed(
                scratch,
                "run",
                Cli.ROOT.resolve("examples/stations/" + name + ".toml"),
                "--out",
                scratch,
                "--set",
                "time.end=2013-01-01",
                "--set",
                "time.spin_up_years=0");
        Path file = scratch.resolve(species + ".nc");
        assertThat(DoubleStream.of(Cli.read(file, "abundance")))
                .allMatch(value -> value >= 0)
                .anyMatch(value -> value > 100);
        assertThat(Cli.attribute(file, "idealised_forcing")).isEmpty();
        assertThat(Cli.attribute(file, "forcing_filled")).contains("temperature");
    }
}
