package org.copeflow.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Ordinary files that are easy to misread, from faults.py: each gives the right value, or a message that names the cause. */
class FaultsTest {
    @TempDir
    static Path inputs;

    @TempDir
    Path scratch;

    @BeforeAll
    static void writeThem() throws IOException, InterruptedException {
        Cli.python(inputs, Files.readString(Cli.ROOT.resolve("cli/src/test/resources/faults.py")), inputs);
    }

    /** The second word is a file among the inputs. */
    private Cli.Result run(String command, Object... more) {
        List<String> words = List.of(command.split(" ", -1));
        return Cli.run(
                scratch, words.get(0), inputs.resolve(words.get(1)), words.subList(2, words.size()), List.of(more));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "s1.nc --var thetao --at 60,2 | 12 | 2001-01-16T12:00:00 | 0.775",
                "s1_climatology.nc --var sst --at 60,2 | 12 | 2001-01-16T12:00:00 | 0.775",
                "s3.nc --var tos --at 72,0 | 2 | 2001-01-01T12:00:00 | 8",
                "s3.nc --var tos --at 72,0 --set positions=axes | 2 | 2001-01-01T12:00:00 | 10.1",
                "s4_units.nc --var thetao --at 60,2 | 12 | 2001-01-16T12:00:00 | 0.775",
                "s5/currents.nc --var uo --at 60,2 | 10 | 2001-01-01T12:00:00 | 0.1",
                "s6.nc --var ice --at 60,2 --set units='1' | 3 | 2001-01-01T12:00:00 | 0.9",
                "s7.nc --var vrot --as v --at 60,0 | 2 | 2001-01-01T12:00:00 | 0.1",
                "s8.nc --var thetao --at 60,3.75 --set zero_is_land=true | 3 | 2001-01-01T12:00:00 | 10",
                "s9_1m_grid_T.nc --var thetao --at 60,2 | 12 | 2001-01-16T12:00:00 | 0.775",
                "s9_1m_grid_T.nc --var thetao --at 60,2 --set time_stamp=instant | 12 | 2001-02-01T00:00:00 | 0.775",
                "s11 --as u --at 89.7,30 | 2 | 2001-01-01T12:00:00 | -0.05",
                "r1_grid_T.nc --var votemper --at 60,2 | 2 | 2001-01-01T12:00:00 | 7",
                "r2.nc --var thetao --at 60,-0.5 | 3 | 2001-01-01T12:00:00 | 9.5",
                "r3_icemod.nc --var siconc --at 60,2 | 3 | 2001-01-01T12:00:00 | 0.4",
                "r4.nc --var u --at 60,2 | 1 | 2001-01-01T12:00:00 | 0.1",
                "r5 --var thetao --at 60,2 | 5 | 2001-01-01T12:00:00 | 7",
                "m2 --var thetao --at 60.5,3 | 2 | 2001-01-01T12:00:00 | 7",
                "m2_halos --var thetao --at 60.5,3 | 2 | 2001-01-01T12:00:00 | 10.5",
                "m2_square --var thetao --at 57,3.5 | 2 | 2001-01-01T12:00:00 | 7",
                "m4.nc --var TEMP --at 60,2 | 3 | 2001-01-01T12:00:00 | 7"
            })
    void theFirstRecordHasTheRightTimeAndValue(String arguments, int records, String time, double value) {
        Cli.Result result = run("sample " + arguments);
        List<String> rows = result.out().lines().skip(1).toList();
        assertThat(rows).as(result.err()).hasSize(records);
        assertThat(rows.get(0)).startsWith(time + ",");
        assertThat(Double.parseDouble(rows.get(0).substring(time.length() + 1))).isCloseTo(value, within(1e-3));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "sample s2_1d_ptrc_T.nc --var chl --at 60,2 --depth 20 | depths look nominal",
                "sample s6.nc --var ice --at 60,2 | a valid range that ends at 1.0; set units",
                "check s8.toml | Set zero_is_land",
                "sample r2.nc --var thetao --at 60,90 | leaves out 60.00N 90.00E",
                "sample m3.nc --var temp --at 60,2 | unstructured mesh",
                "inspect m5.zarr | holds Zarr",
                "run s1.toml --set output.every=day --set domain.station=[60,2] --set forcing.time_stamp=end | applies to forcing.files"
            })
    void whatCannotBeKnownIsAskedFor(String command, String message) {
        Cli.Result result = run(command);
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(message);
    }

    @Test
    void meansThatAreDatedAtTheirStartRunToTheEndOfTheLast() {
        assertThat(run("check s1.toml --set time.end=2002-01-01").out())
                .contains(
                        "as the Copernicus toolbox dates its means; the first covers 2001-01-01T00:00:00 to 2001-02-01T00:00:00");
        assertThat(run("run s1.toml --out", scratch.resolve("out")).status()).isZero();
        Path file = scratch.resolve("out/finmarchicus.nc");
        assertThat(Cli.read(file, "temperature")[5]).isCloseTo(8.3, within(0.01));
        assertThat(Cli.attribute(file, "input_temperature_times")).contains("dated at their start");
    }

    @Test
    void aRunThatWasStoredWithAnotherReadingNamesTheSettingThatResumesIt() {
        Path out = scratch.resolve("out");
        String old = "--set=forcing.temperature.time_stamp=literal";
        assertThat(run("run s1.toml --set time.end=2001-03-01", old, "--out", out)
                        .status())
                .isZero();
        Cli.Result changed = run("run s1.toml --out", out);
        assertThat(changed.status()).isEqualTo(2);
        assertThat(changed.err()).contains("temperature changed", "time_stamp = \"literal\" in [forcing.temperature]");
        Cli.Result resumed = run("run s1.toml", old, "--out", out);
        assertThat(resumed.status()).as(resumed.err()).isZero();
        assertThat(Cli.read(out.resolve("finmarchicus.nc"), "temperature")[5]).isCloseTo(9.06, within(0.01));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "s3.toml | temperature.positions=axes | positions = \"axes\" in [forcing.temperature]",
                "s4.toml | temperature.time_stamp=literal | time_stamp = \"literal\" in [forcing.temperature]",
                "s5.toml | u.ignore=true v.ignore=true | ignore = true in [forcing.u], ignore = true in [forcing.v]",
                "s7.toml | u.grid_relative=true v.grid_relative=true | grid_relative = true in [forcing.u]",
                "s11.toml | u.polar_vectors=false v.polar_vectors=false | polar_vectors = false in [forcing.u]"
            })
    @Tag("long")
    void everyOtherCorrectionNamesItsSettingToo(String configuration, String settings, String named) {
        String command = "run " + configuration;
        Path out = scratch.resolve("out");
        List<String> old =
                Stream.of(settings.split(" ", -1)).map("--set=forcing."::concat).toList();
        Cli.Result stored = run(command, old, "--out", out);
        assertThat(stored.status()).as(stored.err()).isZero();
        assertThat(run(command, "--out", out).err()).contains(named);
    }

    @Test
    void aRunThatIsTooShortToExtendFromACheckpointIsGuardedToo() {
        Path out = scratch.resolve("out");
        String old = "--set=forcing.temperature.time_stamp=literal";
        assertThat(run("run s1.toml --set time.end=2001-01-02", old, "--out", out)
                        .status())
                .isZero();
        Cli.Result changed = run("run s1.toml --set time.end=2001-01-03 --out", out);
        assertThat(changed.status()).isEqualTo(2);
        assertThat(changed.err()).contains("time_stamp = \"literal\" in [forcing.temperature]");
        assertThat(run("run s1.toml --set time.end=2001-01-03", old, "--out", out)
                        .status())
                .isZero();
    }

    @Test
    void withoutTheCLibraryCompressedCurrentsAreRefusedAndNotTakenForAbsent() throws IOException, InterruptedException {
        // JNA then cannot load any library.
        List<String> noLibrary = List.of("-Djna.nosys=true", "-Djna.noclasspath=true", "-Djna.nounpack=true");
        try (Cli.Job job = Cli.startWith(scratch, noLibrary, "check", inputs.resolve("s5.toml"))) {
            Cli.Result result = job.await();
            assertThat(result.status()).isEqualTo(2);
            assertThat(result.out()).isEmpty();
            assertThat(result.err())
                    .contains("currents.nc cannot be read as NetCDF without the NetCDF C library", "nccopy");
        }
    }

    @Test
    void anUnrelatedXmlFileBesideAnAggregationDoesNoHarm() throws IOException {
        Path data = Files.createDirectory(scratch.resolve("data"));
        Files.copy(inputs.resolve("r2.nc"), data.resolve("t.nc"));
        Files.writeString(data.resolve("iodef.xml"), "<!DOCTYPE simulation><simulation/>");
        Path joined = Files.writeString(scratch.resolve("all.ncml"), """
                <netcdf xmlns="http://www.unidata.ucar.edu/namespaces/netcdf/ncml-2.2">
                  <aggregation dimName="time" type="joinExisting"><scan location="data" suffix=".nc"/></aggregation>
                </netcdf>
                """);
        assertThat(Cli.succeed(scratch, "inspect", joined).out()).contains("3 records");
    }

    @Test
    void aGridWithNoCurrentsSaysSoAndCompressedOnesAreFound() {
        assertThat(run("run s8.toml --set forcing.temperature.zero_is_land=true --out", scratch.resolve("out"))
                        .err())
                .contains("No currents were found or given", "Transport: none");
        assertThat(run("check s5.toml").out()).contains("variable uo", "particles a cell");
    }

    @Test
    void twoSpeciesInOneTableAreScoredApart() {
        Path out = scratch.resolve("out");
        assertThat(run(
                                "run s10.toml --set observations.nets.units=m-2 --set",
                                "observations.nets.file=" + inputs.resolve("s10.csv"),
                                "--out",
                                out)
                        .status())
                .isZero();
        assertThat(Cli.attribute(out.resolve("finmarchicus.nc"), "observations"))
                .contains("nets: 24 rows", "taken as a net");
        assertThat(Cli.succeed(scratch, "compare", out, inputs.resolve("s10.csv"), "--set", "units=m-2")
                        .out())
                .contains(",12,", "12 of another species");
    }

    @Test
    void inspectNamesTheUnitAndTheRecords() {
        assertThat(run("inspect m6.nc").out()).contains("centimeter/s, converted to m s-1");
        assertThat(run("inspect m4.nc").out()).contains("3 records");
        assertThat(run("inspect m2").out()).contains("joined from 2 tiles");
    }

    @Test
    void standardOutputCarriesDataAlone() throws IOException, InterruptedException {
        try (Cli.Job job = Cli.start(scratch, "sample", inputs.resolve("m1.nc"), "--var", "thetao", "--at", "60,2")) {
            assertThat(job.await().out()).startsWith("time,value\n");
        }
    }

    @Test
    void aConfigurationFromInitMovesWithItsFolder() throws IOException {
        Path folder = Files.createDirectory(scratch.resolve("here"));
        Path data = Files.copy(inputs.resolve("s1.nc"), folder.resolve("t.nc"));
        Cli.succeed(scratch, "init", data, "--at", "60,2", "--write", folder.resolve("run.toml"));
        Path moved = Files.move(folder, scratch.resolve("there"));
        assertThat(Cli.succeed(scratch, "check", moved.resolve("run.toml")).out())
                .contains(moved.resolve("t.nc").toString());
    }

    @Test
    void ncmlWithADoctypeIsRefusedWhereverItIsNamed() throws IOException {
        String root = "<netcdf xmlns=\"http://www.unidata.ucar.edu/namespaces/netcdf/ncml-2.2\" location=\"%s\"/>";
        Files.writeString(
                scratch.resolve("inner.ncml"),
                "<!DOCTYPE netcdf [<!ENTITY x SYSTEM \"notes.txt\">]>" + String.format(root, "t.nc"));
        Files.writeString(scratch.resolve("outer.ncml"), String.format(root, "inner.ncml"));
        for (String name : List.of("inner.ncml", "outer.ncml")) {
            assertThat(Cli.run(scratch, "inspect", scratch.resolve(name)).err()).contains("inner.ncml has a DOCTYPE");
        }
    }

    @Test
    void outputThatCannotFitIsRefusedBeforeAnyIsWritten() throws IOException {
        Path huge = Files.writeString(scratch.resolve("huge.toml"), """
                model = "speirs"
                time = { start = 2001-01-01, years = 5000 }
                output.every = "day"
                domain = { lat = [30, 80], lon = [-80, 90], resolution = [0.25, 0.25] }
                forcing = { bathymetry.value = 900, temperature.value = 8, deep_temperature.value = 4, food.value = 50 }
                """);
        assertThat(Cli.run(scratch, "run", huge, "--out", scratch.resolve("out"))
                        .err())
                .contains("the output would take", "MB free");
        assertThat(scratch.resolve("out")).doesNotExist();
    }
}
