package org.copeflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** `copeflow init`: what it writes must run. */
class InitTest {
    @TempDir
    Path scratch;

    private String initAndRun(Object... args) {
        Path file = scratch.resolve("my run.toml");
        String said =
                Cli.succeed(scratch, "init", List.of(args), "--write", file).err();
        Cli.succeed(
                scratch,
                "run",
                file,
                "--set=time.spin_up_years=0",
                "--set=transport.particles=5",
                "--out",
                scratch.resolve("out"));
        assertThat(DoubleStream.of(Cli.read(scratch.resolve("out/finmarchicus.nc"), "abundance")))
                .anyMatch(value -> value > 1);
        assertThat(Cli.run(scratch, "init", List.of(args), "--write", file).err())
                .contains("already exists");
        return said;
    }

    @Test
    void aTableGivesAStationOverItsDates() {
        assertThat(initAndRun(Cli.ROOT.resolve("examples/data/ows-m-idealised-food.csv"), "--at", "66,2"))
                .contains("at 66.00N 2.00E, 2001-01-01 to 2001-12-31", "years of spin-up")
                .doesNotContain("IDEALISED");
    }

    @Test
    void thePresetIsOfferedAndLabelled() {
        Path table = Cli.ROOT.resolve("examples/data/ows-m-idealised-food.csv");
        assertThat(Cli.succeed(scratch, "init", table).out()).contains("# preset = \"north-atlantic\"");
        initAndRun(table, "--at", "66,2", "--preset", "north-atlantic");
        assertThat(Cli.attribute(scratch.resolve("out/finmarchicus.nc"), "fitted_parameters"))
                .startsWith("FITTED");
    }

    @Test
    void aFieldThatIsLackingIsIdealisedAndSaidToBe() throws IOException {
        Path table = Files.writeString(
                scratch.resolve("site.csv"), "date,temperature\n2003-04-01,7\n2003-04-02,8\n2003-04-03,8\n");
        assertThat(initAndRun(table))
                .contains("No chlorophyll was found, so it is an IDEALISED", "is a guess", "less than a year");
        assertThat(Cli.attribute(scratch.resolve("out/finmarchicus.nc"), "idealised_forcing"))
                .contains("chlorophyll", "deep_temperature");
    }

    @Test
    void realNemoOutputGivesAGridInsideItsOwn() {
        assertThat(initAndRun(Cli.data().resolve("formats/nemo42_gyre"))).contains("sea cells");
    }

    @Test
    void whatOnlyTheUserKnowsIsAskedFor() {
        Cli.Result result = Cli.run(scratch, "init", Cli.data().resolve("formats/nemo_amm7_year2000"));
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains("needs an edit", "levels");
        assertThat(result.out()).contains("[forcing.temperature]");
    }

    @Test
    void bashAcceptsTheCompletion() throws Exception {
        Path script = Files.writeString(
                scratch.resolve("completion"),
                Cli.succeed(scratch, "completion").out());
        try (Cli.Job bash = Cli.program(
                scratch,
                Cli.tool("bash"),
                "-c",
                "source $0; COMP_WORDS=(copeflow cal); COMP_CWORD=1; COMP_LINE='copeflow cal'; _complete_copeflow; echo $COMPREPLY",
                script)) {
            assertThat(bash.await().out()).isEqualToIgnoringNewLines("calibrate");
        }
    }
}
