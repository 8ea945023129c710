package org.copeflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each fault gives exit status 2 and one line, before anything is written. */
class BadInputTest {
    private static final String STATION = """
            model = "wilson"
            [time]
            start = 2001-01-01
            end = 2001-01-03
            [domain]
            station = [66, 2]
            [forcing]
            table = "site.csv"
            """;

    @TempDir
    Path scratch;

    private Path configuration(String text) throws IOException {
        Files.writeString(
                scratch.resolve("site.csv"),
                "date,temperature,deep_temperature,food\n2001-01-01,5,1,20\n2001-01-02,5,1,20\n");
        return Files.writeString(scratch.resolve("run.toml"), text);
    }

    private void assertRefused(String message, Object... args) {
        Cli.Result result = Cli.run(scratch, "run", List.of(args), "--out", scratch.resolve("out"));
        assertThat(result.err().lines())
                .singleElement()
                .asString()
                .startsWith("copeflow: ")
                .contains(message);
        assertThat(result.status()).isEqualTo(2);
        assertThat(scratch.resolve("out")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "[output]/evry = 'day' | run.toml, line 10: unknown key 'output.evry'; the nearest valid key is 'output.every'",
                "years = 2 | line 9: unknown key 'forcing.years'; the nearest valid key is 'time.years'",
                "[forcing.temprature]/value = 1 | the nearest valid key is 'forcing.temperature.value'",
                "[outptu] | line 9: unknown key 'outptu'",
                "[parameters]/z = 4 | line 10: unknown key 'parameters.z'; the nearest valid key is 'parameters.mortality_exponent'",
                "[parameters.helgolandica]/layer_depth = 4 | 'parameters.helgolandicus.layer_depth'",
                "[parameters]/layer_depth = 'deep' | line 10: layer_depth must be a number from 0.001 to 10000",
                "[parameters]/layer_depth = nan | line 10: layer_depth must be a number",
                "[parameters]/size_coldest = 16 | size_coldest must be below size_warmest",
                "[output]/every = 'decade' | line 10: output.every must be one of",
                "table = 'other.csv' | line 9: this is not valid TOML",
                "[forcing.ice] | [forcing.ice] needs exactly one of files, value and generator",
                "[forcing.ice]/files = 'ice*.nc' | no file matches",
                "[forcing.ice]/files = 'site.csv' | site.csv cannot be read as NetCDF",
                "[forcing.ice]/files = '${NO_SUCH_NAME}' | line 10: the environment variable NO_SUCH_NAME is not set",
                "[observations.net]/file = 'absent.csv' | absent.csv does not exist",
                "[observations.net]/file = 'site.csv' | site.csv has no counts in a known layout",
                "[observations.'=1+1']/file = 'site.csv' | must be a letter"
            })
    void inTheFile(String lines, String message) throws IOException {
        assertRefused(message, configuration(STATION + lines.replace('/', '\n')));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "time.years=1 | the run needs 2001-01-03, but there are only 2 records, 2001-01-01 to 2001-01-02",
                "time.spin_up_years=1 | the run needs 2001-01-03",
                "time.start=2000-12-31 | the run needs 2000-12-31",
                "time.end=2000-01-01 | time.end must come after time.start",
                "time.end='2001-02-30' | 2001-02-30 does not exist in the standard calendar",
                "time.calendar=lunar | --set time.calendar=lunar: unknown calendar",
                "tme.years=1 | --set tme.years=1: unknown key",
                "time.years | give a dotted key and a TOML value",
                "model=wilsen | there is no model 'wilsen'",
                "species=['glacialis'] | species for wilson must be from",
                "forcing.table=absent.csv | absent.csv does not exist"
            })
    void inASetOption(String setting, String message) throws IOException {
        assertRefused(message, configuration(STATION), "--set", setting);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "forcing.temperature.units=furlongs | 'furlongs' is not a known unit of temperature",
                "forcing.temperature.variable=TEMP | one of: temperature, elevation",
                "domain.resolution=[0.7,1] | does not divide",
                "domain.resolution=[0.001,0.001] | the limit is",
                "domain.lat=[0,70] | which leaves out",
                "domain.station=[52,-1] | has no sea deeper than 20"
            })
    void onAGrid(String setting, String message) {
        assertRefused(message, Cli.ROOT.resolve("examples/demo.toml"), "--set", setting);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "forcing.options.winterfood=20 | the nearest valid key is 'forcing.options.winter_food'",
                "forcing.options.winter_food=true | must be a number",
                "forcing.options.warming=40 | outside the possible -3 to 40",
                "parameters.column_depth=150 | dormancy_depth is 325.0 m, below the column_depth of 150 m",
                "parameters.starvation=never | starvation must be death or risk"
            })
    void inAWaterColumn(String setting, String message) {
        assertRefused(message, Cli.ROOT.resolve("examples/papers/brennan.toml"), "--set", setting);
    }

    @Test
    void aColumnModelOnAGrid() {
        assertRefused(
                "set domain.station",
                Cli.ROOT.resolve("examples/demo.toml"),
                "--set=preset=none",
                "--set",
                "model=bandara",
                "--set",
                "species=finmarchicus");
    }

    @Test
    void aMissingConfiguration() {
        assertRefused("absent.toml does not exist", scratch.resolve("absent.toml"));
    }

    @Test
    void aRunThatCannotFitInTheHeap() {
        assertRefused(
                "COPEFLOW_OPTS=-Xmx",
                Cli.ROOT.resolve("examples/demo.toml"),
                "--set",
                "domain.resolution=[0.125,0.25]");
    }

    @Test
    void aModelThatCannotBeLoadedIsNamed() throws IOException, InterruptedException {
        Path services = Files.createDirectories(scratch.resolve("own/META-INF/services"));
        Files.writeString(services.resolve("org.copeflow.models.api.Model"), "example.Missing");
        try (Cli.Job job = Cli.startWith(scratch, List.of("-Xbootclasspath/a:" + scratch.resolve("own")), "models")) {
            assertThat(job.await().err()).startsWith("copeflow: ").contains("example.Missing");
        }
    }
}
