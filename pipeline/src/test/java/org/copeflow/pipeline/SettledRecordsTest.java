package org.copeflow.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.copeflow.analysis.report.Report;
import org.copeflow.netcdf.NetcdfOutput;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A forecast neither reads nor copies its settled records again, and all its files are still those of one run. */
@Tag("long")
class SettledRecordsTest {
    private static final List<String> TABLES = List.of("regions.csv", "ensemble/regions.csv", "skill.csv");

    @TempDir
    Path scratch;

    private OceanFiles ocean;
    private Path configuration;
    private Path out;
    private Path result;
    private int days;

    private void runThreeCycles(String moreSettings) throws IOException {
        ocean = new OceanFiles(scratch.resolve("ocean"));
        configuration = ocean.configuration("wilson");
        Files.writeString(configuration, """
            [members]
            control = {}
            warm.forcing.temperature.offset = 2
            [regions]
            west.box = [58, 61, -4, -1]
            east.box = [58, 61, -1, 2]
            [observations.nets]
            file = "nets.csv"
            units = "m-2"
            """ + moreSettings, StandardOpenOption.APPEND);
        Files.writeString(
                scratch.resolve("nets.csv"),
                "date,lat,lon,C5,C6\n2001-04-01,59.2,0.5,40,5\n2001-04-03,60.2,-2.5,70,9\n2001-05-05,59.2,0.5,20,1\n");
        out = scratch.resolve("out");
        result = out.resolve("control.nc");
        ocean.write(0, 40, 0, 0);
        days = 40;
        for (int cycle = 0; cycle < 3; cycle++) {
            cycle();
        }
    }

    /** Revises the last two days, and adds one. */
    private void cycle(String... settings) {
        days++;
        ocean.write(days - 3, days, days % 3, 0.01 * (days % 2));
        Runs.Result run = Runs.revise(
                configuration,
                out,
                Stream.concat(Stream.of("output.checkpoint_days=3"), Stream.of(settings))
                        .toArray(String[]::new));
        assertThat(run.refused()).as(run.messages()).isFalse();
    }

    private Path assertEqualsOneRun(String... settings) throws IOException {
        Path whole = Files.createTempDirectory(scratch, "whole");
        Runs.Result run = Runs.run(
                configuration,
                whole,
                Stream.concat(Stream.of("time.end=" + OceanFiles.START.plusDays(days)), Stream.of(settings))
                        .toArray(String[]::new));
        assertThat(run.refused()).as(run.messages()).isFalse();
        TABLES.forEach(table -> assertThat(out.resolve(table)).hasSameBinaryContentAs(whole.resolve(table)));
        assertSame(whole, "control.nc", "abundance");
        assertSame(whole, "warm.nc", "abundance");
        assertSame(whole, "ensemble/finmarchicus.nc", "diapause_std");

        String report = Files.readString(out.resolve(Report.NAME));
        Path again = Report.write(List.of(result, out.resolve("warm.nc")), out);
        assertThat(report.equals(Files.readString(again)))
                .as("the report is that of reading every record")
                .isTrue();
        return whole;
    }

    private void assertSame(Path whole, String file, String variable) {
        assertThat(Arrays.equals(Runs.read(out.resolve(file), variable), Runs.read(whole.resolve(file), variable)))
                .as(file)
                .isTrue();
    }

    /** Spoils the fifth record, so that whatever reads it gets wrong numbers. */
    private static void spoil(Path file, String variable, int valuesInRecord) {
        try (NetcdfOutput output = NetcdfOutput.append(file)) {
            output.writeRecord(variable, 4, new float[valuesInRecord]);
        }
    }

    @Test
    void aCycleReadsNoSettledRecordButForNewSamplesAndRegions() throws IOException {
        runThreeCycles("");
        spoil(result, "abundance", Runs.read(result, "abundance").length / days);
        cycle();
        assertEqualsOneRun();
        // That leaves the spoilt file as the spare, which a hard link keeps from being used.
        try (DirectoryStream<Path> spares =
                Files.newDirectoryStream(out.resolve(".settled-records"), "spare-control*")) {
            Files.createLink(scratch.resolve("kept.nc"), spares.iterator().next());
        }
        byte[] kept = Files.readAllBytes(scratch.resolve("kept.nc"));

        Files.writeString(scratch.resolve("nets.csv"), "2001-04-02,58.7,1.5,55,2\n", StandardOpenOption.APPEND);
        cycle("regions.north.box=[60,61,-4,2]");
        assertThat(scratch.resolve("kept.nc")).hasBinaryContent(kept);
        assertEqualsOneRun("regions.north.box=[60,61,-4,2]");
        // The spare has no mask of that region, so its records lie elsewhere.
        cycle("regions.north.box=[60,61,-4,2]");
        assertEqualsOneRun("regions.north.box=[60,61,-4,2]");
    }

    @Test
    void aChangeBeforeTheSettledRecordsOrADamagedCacheHasThemReadAgain() throws IOException {
        runThreeCycles("[origins]\nregions = [\"west\", \"east\"]\n");
        try (DirectoryStream<Path> files =
                Files.newDirectoryStream(out.resolve(".settled-records"), "{summaries,spare}-warm*")) {
            for (Path file : files) {
                Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 5000));
            }
        }
        cycle();
        Path whole = assertEqualsOneRun();
        assertThat(out.resolve("origins.csv")).hasSameBinaryContentAs(whole.resolve("origins.csv"));
        assertSame(whole, "control-arrival.nc", "arrival_time");

        ocean.write(6, 7, 3, 0);
        cycle();
        cycle();
        assertEqualsOneRun();
    }
}
