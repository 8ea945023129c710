package org.copeflow.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A start from a coarser grid, and a shared spin-up, through the whole pipeline on idealised forcing. */
class GridSpinUpTest {
    @TempDir
    Path scratch;

    private Path configuration;

    @BeforeEach
    void writeAUniformSea() throws IOException {
        configuration = Files.writeString(scratch.resolve("sea.toml"), """
                model = "wilson"
                time = { start = 2001-01-01, calendar = "noleap" }
                domain = { lat = [58, 60], lon = [-4, 2], resolution = [0.5, 1] }
                transport.particles = 10
                [forcing]
                bathymetry.value = 500
                temperature.value = 8
                deep_temperature.value = 3
                chlorophyll.value = 1
                u.value = 0.005
                v.value = 0
                deep_u.value = 0
                deep_v.value = 0
                """);
    }

    private String run(String out, String[] common, String... settings) {
        Runs.Result result = Runs.run(
                configuration,
                scratch.resolve(out),
                Stream.concat(Stream.of(common), Stream.of(settings)).toArray(String[]::new));
        assertThat(result.refused()).as(result.messages()).isFalse();
        return result.messages();
    }

    private double[] read(String file, String variable) {
        return Runs.read(scratch.resolve(file + ".nc"), variable);
    }

    @Test
    void inClosedCellsOfAUniformSeaACoarseStartEqualsAFineOne() {
        String[] closed = {"transport.enabled=false"};
        run("coarse", closed, "domain.resolution=[1,2]", "time.end=2001-04-04");
        run("whole", closed, "time.end=2001-07-01");
        assertThat(run(
                        "fine",
                        closed,
                        "start_from=" + scratch.resolve("coarse"),
                        "time.start=2001-04-04",
                        "time.end=2001-07-01"))
                .contains("The animals came from another grid, with cells of 1.00 by 2.00 degrees.");
        double[] whole = read("whole/finmarchicus", "c5_and_adults");
        double[] fine = read("fine/finmarchicus", "c5_and_adults");
        assertThat(fine[fine.length - 1]).isPositive().isCloseTo(whole[whole.length - 1], withinPercentage(0.01));
    }

    @Test
    @Tag("long")
    void aCoarseStartWithinATransportIntervalSaysWhatItLeftOut() {
        run("coarse", new String[0], "domain.resolution=[1,2]", "time.end=2001-01-11");
        assertThat(run(
                        "fine",
                        new String[0],
                        "start_from=" + scratch.resolve("coarse"),
                        "time.start=2001-01-11",
                        "time.end=2001-02-01"))
                .contains("The transport of its last 3 days was not applied.");
    }

    @Test
    @Tag("long")
    void aSharedSpinUpEqualsAStartFromTheControlsWithOpenEdgesAndTags() {
        String[] tagged = {"domain.inflow=edge", "regions.west.box=[58,60,-4,-1]", "origins.regions=west"};
        String[] members = Stream.concat(
                        Stream.of(tagged),
                        Stream.of("members.control.species=finmarchicus", "members.warm.forcing.temperature.offset=2"))
                .toArray(String[]::new);
        run("before", tagged, "time.years=2");
        run("apart", members, "start_from=" + scratch.resolve("before"));
        assertThat(run("shared", members, "time.spin_up_years=2", "time.spin_up_shared=true"))
                .contains("The spin-up was shared");
        for (String variable : new String[] {"abundance", "stock_by_origin", "import"}) {
            assertThat(read("shared/control", variable)).isEqualTo(read("apart/control", variable));
            assertThat(read("shared/warm", variable))
                    .isEqualTo(read("apart/warm", variable))
                    .isNotEqualTo(read("shared/control", variable));
        }
    }
}
