package org.copeflow.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.copeflow.netcdf.NetcdfCompression;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Experiments, regions, nesting, origins and smaller files, through the commands that a user has. */
@Tag("long")
class ExperimentsTest {
    private static final String[] REGIONS = {"regions.west.box=[54,64,-34,-20]", "regions.east.box=[54,64,-20,-4]"};

    @TempDir
    Path scratch;

    /** Runs the small demo with the preset's finmarchicus and two regions. */
    private Cli.Result attempt(String name, String... settings) {
        return Cli.run(
                scratch,
                "run",
                Cli.smallDemo(Stream.of(
                                new String[] {"preset=north-atlantic", "model=speirs", "species=finmarchicus"},
                                REGIONS,
                                settings)
                        .flatMap(Stream::of)
                        .toArray(String[]::new)),
                "--out",
                scratch.resolve(name));
    }

    private Path run(String name, String... settings) {
        Cli.Result result = attempt(name, settings);
        assertThat(result.status()).as(result.err()).isZero();
        return scratch.resolve(name);
    }

    private void checkWithXarray(String check, Object... paths) throws IOException, InterruptedException {
        String script = Files.readString(Cli.ROOT.resolve("cli/src/test/resources/experiments.py"));
        assertThat(Cli.python(scratch, script, check, List.of(paths))).isEqualToIgnoringNewLines("agrees");
    }

    private static void assertSameData(Path found, Path expected, String... variables) {
        for (String variable : variables) {
            assertThat(Arrays.equals(Cli.read(found, variable), Cli.read(expected, variable)))
                    .as(variable)
                    .isTrue();
        }
    }

    @Test
    void aMemberEqualsItsOwnRunAndTheDifferenceAgreesWithXarray() throws IOException, InterruptedException {
        String[] shared = {"time.years=2", "domain.inflow=edge"};
        Path ensemble = run(
                "ensemble",
                shared[0],
                shared[1],
                "members.control={}",
                "members.warm.forcing.temperature.offset=2",
                "members.slow.forcing={u.factor=0.5, chlorophyll.factor=[1,1,1,2,2,2,1,1,1,1,1,1]}");
        Path control = run("control", shared);
        Path warm = run("warm", shared[0], shared[1], "forcing.temperature.offset=2");
        Path slow = run(
                "slow", shared[0], shared[1], "forcing={u.factor=0.5, chlorophyll.factor=[1,1,1,2,2,2,1,1,1,1,1,1]}");
        Map.of("control", control, "warm", warm, "slow", slow).forEach((member, alone) -> {
            Path file = ensemble.resolve(member + ".nc");
            assertSameData(
                    file,
                    alone.resolve("finmarchicus.nc"),
                    "abundance",
                    "temperature",
                    "deep_temperature",
                    "food",
                    "export",
                    "import");
            for (String attribute : List.of(
                    "input_temperature", "input_deep_temperature", "input_u", "forcing_filled", "current_divergence")) {
                assertThat(Cli.attribute(file, attribute))
                        .isEqualTo(Cli.attribute(alone.resolve("finmarchicus.nc"), attribute));
            }
        });
        assertThat(ensemble.resolve("members.csv")).content().contains("forcing.temperature.offset");
        checkWithXarray("ensemble", ensemble);

        Path difference = scratch.resolve("difference");
        assertThat(Cli.succeed(scratch, "diff", control, warm, "--out", difference)
                        .err())
                .contains("the centre moves");
        checkWithXarray("difference", control.resolve("finmarchicus.nc"), warm.resolve("finmarchicus.nc"), difference);
        assertThat(Cli.run(scratch, "diff", control, warm, "--out", difference).err())
                .contains("--overwrite");
        assertThat(Cli.run(
                                scratch,
                                "diff",
                                control,
                                "../pipeline/src/test/resources/v1/finmarchicus.nc",
                                "--out",
                                scratch.resolve("none"))
                        .err())
                .contains("do not line up");
    }

    @Test
    void aSpinUpWithoutAnomaliesEqualsAStartFromTheClimatologysRun() throws IOException {
        Path table = Files.writeString(scratch.resolve("boxes.csv"), """
                date,lat_min,lat_max,lon_min,lon_max,warming,drift
                2001-01-01,50,70,-40,0,3,0.05
                2002-06-01,50,70,-40,0,1,0.02
                """);
        String shared = "time={start=2001-01-01, calendar='standard'}";
        String members = "members={control={}, warm.forcing.temperature.offset=2}";
        String source = "table='" + table + "', baseline='none', max_gap_days=600";
        String anomalies = "forcing={temperature.anomalies.a={" + source + ", variable='warming', units='degC'},"
                + " u.anomalies.a={" + source + ", variable='drift', units='m s-1'}}";
        String open = "domain.inflow=edge";
        Path climatology = run("climatology", shared, members, open, "time={spin_up_years=1, years=1}");
        Path chained = run(
                "chained",
                shared,
                members,
                open,
                anomalies,
                "time={spin_up_years=0, years=2}",
                "start_from=" + climatology);
        Path direct = run(
                "direct", shared, members, open, anomalies, "time={spin_up_years=2, years=2, spin_up_anomalies=false}");
        for (String member : List.of("control.nc", "warm.nc")) {
            assertSameData(direct.resolve(member), chained.resolve(member), "abundance", "temperature", "import");
            assertThat(Cli.attribute(direct.resolve(member), "spin_up")).contains("without its anomalies");
        }
        assertThat(Cli.read(direct.resolve("control.nc"), "temperature"))
                .isNotEqualTo(Cli.read(climatology.resolve("control.nc"), "temperature"));
    }

    @Test
    void aNestedRunFollowsItsParentWhereAClosedOneDrainsAndSaysSo() throws IOException, InterruptedException {
        String[] shared = {"time.spin_up_years=5", "transport.particles=100", "forcing={u.factor=3, v.factor=3}"};
        String[] small = {"domain.lat=[54,64]", "domain.lon=[-34,-4]"};
        Path parent = run("parent", shared[0], shared[1], shared[2], "domain.inflow=edge");
        Path nested = run("nested", shared[0], shared[1], shared[2], small[0], small[1], "domain.parent=" + parent);
        checkWithXarray("nested", parent, nested);
        assertThat(Cli.attribute(nested.resolve("finmarchicus.nc"), "edge_warning"))
                .isEmpty();

        assertThat(attempt("closed", shared[0], shared[1], shared[2], small[0], small[1])
                        .err())
                .contains("closed edges are emptying the domain");
        Path difference = scratch.resolve("difference");
        assertThat(Cli.succeed(scratch, "diff", parent, scratch.resolve("closed"), "--out", difference)
                        .err())
                .containsPattern("\\(-[2-9]\\d\\.\\d %\\)")
                .contains("sea cells that both have");
        checkWithXarray(
                "difference", parent.resolve("finmarchicus.nc"), scratch.resolve("closed/finmarchicus.nc"), difference);
        assertThat(attempt("larger", "domain.parent=" + nested).err()).contains("does not reach");
        assertThat(attempt("other", "species=helgolandicus", "model=wilson", "domain.parent=" + parent)
                        .err())
                .contains("no result of helgolandicus");
    }

    @Test
    void animalsBalanceInTheOutputFile() throws IOException, InterruptedException {
        Path out = run(
                "balance",
                "preset=none",
                "domain.inflow=edge",
                "output.every=day",
                "time={spin_up_years=0, end=2001-08-01}",
                "forcing={u.factor=3, v.factor=3}",
                "parameters={background_fraction=0, adult_mortality=0, diapause_mortality=0, starvation_mortality=0, egg_rate_factor=0, seed_days=1}");
        checkWithXarray("balance", out.resolve("finmarchicus.nc"));
    }

    @Test
    void originsSumToTheUntaggedRunAndSurviveAnExtension() throws IOException, InterruptedException {
        String tags = "origins.regions=['west','east']";
        Path plain = run("plain", "time.years=3", "domain.inflow=edge");
        Path tagged = run("tagged", "time.years=3", "domain.inflow=edge", tags);
        checkWithXarray("origins", plain, tagged);
        run("extended", "time.years=1", "domain.inflow=edge", tags);
        assertThat(attempt("extended", "time.years=3", "domain.inflow=edge", tags)
                        .err())
                .contains("Resuming");
        for (String file : List.of("finmarchicus.nc", "finmarchicus-arrival.nc", "origins.csv", "regions.csv")) {
            assertThat(scratch.resolve("extended").resolve(file)).hasSameBinaryContentAs(tagged.resolve(file));
        }
        assertThat(attempt("overlap", tags, "regions.east.box=[54,64,-24,-4]").err())
                .contains("west and east overlap at");
    }

    @Test
    void aSmallerFileHoldsTheSameNumbersAndCanBeExtended() throws IOException, InterruptedException {
        Cli.require(NetcdfCompression.isAvailable(), "the NetCDF C library");
        Path whole = run("whole", "time.years=3");
        run("small", "time.years=1", "output={variables='biomass', compress=true}");
        assertThat(attempt("small", "time.years=3", "output={variables='biomass', compress=true}")
                        .err())
                .contains("Resuming");
        Path small = scratch.resolve("small");
        Path yearly = run("yearly", "time.years=3", "output.every=year");
        assertThat(small.resolve("regions.csv")).hasSameTextualContentAs(whole.resolve("regions.csv"));
        assertThat(Files.size(small.resolve("finmarchicus.nc")))
                .isLessThan(Files.size(whole.resolve("finmarchicus.nc")) / 6);
        checkWithXarray("smaller", whole, small, yearly);
        assertThat(Cli.succeed(scratch, "diff", whole, small, "--out", scratch.resolve("none"))
                        .err())
                .contains("(+0.0 %)");
        Path samples =
                Files.writeString(scratch.resolve("nets.csv"), "date,lat,lon,C5,adult\n2001-05-05,60,-25,10,10\n");
        assertThat(Cli.run(scratch, "compare", small, samples, "--set", "units=m-2")
                        .err())
                .contains("has no abundance");
        assertThat(Cli.succeed(scratch, "compare", yearly, samples, "--set", "units=m-2")
                        .out())
                .contains("1 in a yearly record");
        assertThat(attempt("typo", "output.variables=biomas").err())
                .contains("no variable 'biomas'; choose from abundance, biomass");
    }

    @Test
    void aRegionCanBeAddedToAFinishedRunWithoutSteppingItAgain() throws IOException {
        Path out = run("out");
        Path shape = Files.writeString(
                scratch.resolve("west.geojson"),
                "{\"type\": \"Polygon\", \"coordinates\": [[[-34,54],[-20,54],[-20,64],[-34,64],[-34,54]]]}");
        assertThat(attempt("out", "regions.drawn.polygon=" + shape).err())
                .contains("Resuming finmarchicus after 730 days");
        List<String> rows = Files.readAllLines(out.resolve("regions.csv"));
        assertThat(rows.stream().filter(row -> row.contains(",drawn,")).map(row -> row.replace(",drawn,", ",west,")))
                .hasSize(12)
                .isEqualTo(rows.stream().filter(row -> row.contains(",west,")).toList());
        assertThat(attempt("land", "regions.inland.box=[10,20,0,10]").err())
                .contains("holds the centre of no sea cell");
    }
}
