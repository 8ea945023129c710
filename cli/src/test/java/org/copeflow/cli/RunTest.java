package org.copeflow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.copeflow.netcdf.NetcdfInput;
import org.copeflow.netcdf.NetcdfVariable;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whole runs through the embedded broker. */
class RunTest {
    @TempDir
    Path scratch;

    @Test
    void aStationTableGivesTheCheckValues() {
        Path out = scratch.resolve("résumé, 1");
        Cli.Result result = Cli.succeed(
                scratch,
                "run",
                Cli.ROOT.resolve("examples/station.toml"),
                "--out",
                out,
                "--set",
                "time.spin_up_years=1");
        double[] abundance = Cli.read(out.resolve("finmarchicus.nc"), "abundance");
        assertThat(abundance).hasSize(365 * 14);
        assertThat(abundance[179 * 14 + 11]).isCloseTo(69853.423, withinPercentage(0.01));
        assertThat(abundance[179 * 14 + 12]).isCloseTo(5467.6507, withinPercentage(0.01));
        assertThat(abundance[179 * 14 + 13]).isCloseTo(17402.784, withinPercentage(0.01));
        assertThat(result.out()).isEmpty();
        assertThat(result.err())
                .contains("Wrote:", out.resolve("finmarchicus.nc").toString());
        assertThat(out.resolve(".broker")).doesNotExist();
    }

    @Test
    void finishedOutputIsReplacedOnlyOnRequest() throws IOException {
        List<Object> run = List.of("run", Cli.ROOT.resolve("examples/station.toml"), "--out", scratch);
        Cli.succeed(scratch, run);
        byte[] before = Files.readAllBytes(scratch.resolve("finmarchicus.nc"));
        Cli.Result refused = Cli.run(scratch, run, "--set", "model=speirs");
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.err()).contains("already exists", "--overwrite");
        assertThat(scratch.resolve("finmarchicus.nc")).hasBinaryContent(before);

        Cli.Result replaced = Cli.succeed(
                scratch, run, "--overwrite", "--set", "model=speirs", "--set", "parameters.diapause_mortality=0.05");
        assertThat(Cli.attribute(scratch.resolve("finmarchicus.nc"), "parameters"))
                .contains("diapause_mortality = 0.05");
        assertThat(replaced.err()).contains("DIED OUT");
    }

    @ParameterizedTest
    @CsvSource({"brennan, hyperboreus, time.years=2", "bandara-interannual, finmarchicus, time.years=3"})
    @Tag("long")
    void aRandomModelWritesTheSameFilesOnOneAndTwoThreads(String example, String species, String length)
            throws IOException {
        List<Object> run = List.of(
                "run",
                Cli.ROOT.resolve("examples/papers/" + example + ".toml"),
                "--set",
                length,
                "--set",
                "time.spin_up_years=0");
        Cli.Result result = Cli.succeed(scratch, run, "--threads", 1, "--out", scratch.resolve("one"));
        Cli.succeed(scratch, run, "--threads", 2, "--out", scratch.resolve("two"));
        assertThat(result.err()).contains(species + "-years.csv");
        for (String file : (species + ".nc " + Cli.attribute(scratch.resolve("one/" + species + ".nc"), "tables"))
                .split(" ", -1)) {
            assertThat(scratch.resolve("two").resolve(file))
                    .hasSameBinaryContentAs(scratch.resolve("one").resolve(file));
        }
    }

    @Test
    void anExtinctionIsAnnouncedAndAReplacedRunTakesItsTablesWithIt() {
        Cli.Result result = Cli.succeed(
                scratch,
                "run",
                Cli.ROOT.resolve("examples/papers/bandara-spared.toml"),
                "--set",
                "forcing.food.value=0",
                "--out",
                scratch);
        assertThat(result.err()).contains("DIED OUT", "in year 2", "not reseeded", "No principal components");
        assertThat(scratch.resolve("finmarchicus-years.csv")).exists();
        Cli.succeed(scratch, "run", Cli.ROOT.resolve("examples/station.toml"), "--out", scratch, "--overwrite");
        assertThat(scratch.resolve("finmarchicus-years.csv")).doesNotExist();
    }

    @Test
    void xarrayDecodesTheOutput() throws Exception {
        Cli.succeed(scratch, "run", Cli.smallDemo(), "--out", scratch);
        String printed = Cli.python(scratch, """
                import sys, xarray as xr
                ds = xr.open_dataset(sys.argv[1])
                print(ds.abundance.dims, ds.abundance.shape, ds.abundance.units)
                print(type(ds.time.values[0]).__name__, ds.time.values[0], ds.time_bnds.values[-1, 1])
                print(*ds.abundance.stage_name.values)
                print(ds.idealised_forcing, "|", ds.run_status, "|", ds.current_divergence.split()[-1])
                adults = ds.abundance.set_index(stage="stage_name").sel(stage="adult")
                print(bool(adults.sel(lat=52.5, lon=-1).isnull().all()), bool((adults.sel(lat=66.5, lon=1) > 0).any()))
                print(2.2 < float(ds.mean_adult_length.min()) < float(ds.mean_adult_length.max()) < 2.75)
                print(bool((ds.export.sum("time") > 0).all()), ds.egg_production_rate.units, ds.biomass.units)
                """, scratch.resolve("finmarchicus.nc"));
        assertThat(printed.lines())
                .containsExactly(
                        "('time', 'stage', 'lat', 'lon') (12, 14, 20, 25) m-2",
                        "DatetimeNoLeap 2001-01-16 12:00:00 2002-01-01 00:00:00",
                        "E N1 N2 N3 N4 N5 N6 C1 C2 C3 C4 C5 adult diapause",
                        "chlorophyll, u, v, deep_u, deep_v | complete | removed",
                        "True True",
                        "True",
                        "True d-1 mg m-2");
    }

    @Test
    void aConfigurationOfFormatOneStillGivesItsOutput() {
        Path stored = Path.of("../pipeline/src/test/resources/v1");
        Cli.succeed(scratch, "run", stored.resolve("station.toml"), "--out", scratch);
        try (NetcdfInput old = NetcdfInput.open(stored.resolve("finmarchicus.nc"));
                NetcdfInput now = NetcdfInput.open(scratch.resolve("finmarchicus.nc"))) {
            for (NetcdfVariable variable : old.variables()) {
                NetcdfVariable same = now.variable(variable.name()).orElseThrow();
                assertThat(same.dimensions()).isEqualTo(variable.dimensions());
                assertThat(same.textAttribute("units")).isEqualTo(variable.textAttribute("units"));
                if (!variable.name().endsWith("_name")) {
                    assertThat(same.coordinates())
                            .as(variable.name())
                            .usingElementComparator((a, b) -> Math.abs(a - b) <= 1e-4 * Math.abs(b) ? 0 : 1)
                            .containsExactly(variable.coordinates());
                }
            }
        }
    }

    @Test
    @Tag("long")
    void aFailureInTheProcessorEndsTheRunAndLeavesOutputThatMayBeReplaced() {
        Cli.Result result =
                Cli.run(scratch, "run", Cli.smallDemo("parameters.moult_length_slope=200"), "--out", scratch);
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err().lines().filter(line -> line.startsWith("copeflow:")))
                .singleElement()
                .asString()
                .contains("development rate");
        Cli.succeed(scratch, "run", Cli.smallDemo("time.spin_up_years=0"), "--out", scratch);
    }

    @Test
    void aFailureInTheSinkEndsARunThatWouldTakeHours() throws IOException {
        Files.createDirectories(scratch.resolve("finmarchicus.nc/in the way"));
        Cli.Result result =
                Cli.run(scratch, "run", Cli.smallDemo("time.spin_up_years=5000"), "--out", scratch, "--overwrite");
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err()).contains("cannot replace").doesNotContain("\tat ");
    }

    @Test
    void theRealFieldsGiveSkillThatPandasReproduces() throws Exception {
        Path data = Cli.data();
        Cli.succeed(
                scratch,
                "run",
                Cli.ROOT.resolve("examples/north-atlantic.toml"),
                "--set",
                "domain.resolution=[1.0,2.0]",
                "--set",
                "time.spin_up_years=2",
                "--out",
                scratch);
        assertThat(Cli.python(scratch, Files.readString(Cli.ROOT.resolve("cli/src/test/resources/statistics.py")))
                        .strip())
                .isEqualTo("agree");
        String printed = Cli.python(scratch, """
                import sys, numpy as np, pandas as pd, xarray as xr
                model = xr.open_dataset("finmarchicus.nc").abundance.set_index(stage="stage_name")
                skill = pd.read_csv("skill.csv").query("quantity == 'C5 and adults'").set_index(["observations", "scale"])
                cpr = pd.read_csv(sys.argv[1] + "/cpr_mba_gulfofmaine_eyecount.csv").query("taxa_id_number == 40")
                net = pd.read_csv(sys.argv[1] + "/azmp_staged_calanus_1999_2012.csv")
                for name, stages, month, lat, lon, seen in [
                    ("cpr", ["C5", "adult"], pd.to_datetime(cpr.date).dt.month, cpr.lat, cpr.lon, cpr.abundance_per_transect * 20 / 3),
                    ("azmp", ["C5", "adult", "diapause"], net.MONTH, net.LATITUDE, net.LONGITUDE, net.Cfin_CV + net.Cfin_CVI),
                ]:
                    field = model.sel(stage=stages).astype(float).sum("stage", skipna=False).values
                    pairs = pd.DataFrame({"m": month - 1, "j": lat - 30, "i": (lon + 80) / 2, "x": seen}).dropna()
                    pairs["y"] = field[tuple(pairs[k].astype(int) for k in "mji")]
                    pairs = pairs.dropna()
                    for scale, f in ("raw", lambda v: v), ("log", lambda v: np.log10(v + 1)):
                        x, y = f(pairs.x), f(pairs.y)
                        own = [len(x), x.corr(y), ((y - x) ** 2).mean() ** 0.5, (y - x).mean()]
                        np.testing.assert_allclose(skill.loc[name, scale][["n", "r", "rmse", "bias"]].astype(float), own, rtol=1e-9)
                    print(name, len(pairs) > 200)
                """, data.resolve("observations"));
        assertThat(printed.lines()).containsExactly("cpr True", "azmp True");
        List<Path> files;
        try (Stream<Path> all = Files.list(data.resolve("observations"))) {
            files = all.sorted().toList();
        }
        Cli.Result compared = Cli.succeed(scratch, "compare", scratch.resolve("finmarchicus.nc"), files);
        assertThat(compared.out()
                        .replace("azmp_staged_calanus_1999_2012", "azmp")
                        .replace("cpr_mba_gulfofmaine_eyecount", "cpr")
                        .lines())
                .containsAll(Files.readAllLines(scratch.resolve("skill.csv")));
        assertThat(compared.err())
                .contains(
                        "cpr_noaa_midatlantic_1971_2010 (C5 and adults",
                        "traverse (C1 to C4",
                        "sections (all copepodites",
                        "13220 rows of nets by depth layer",
                        "a key to");
    }
}
