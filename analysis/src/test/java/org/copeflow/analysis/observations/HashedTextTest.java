package org.copeflow.analysis.observations;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.copeflow.spacetime.Box;
import org.copeflow.spacetime.CalendarDate;
import org.junit.jupiter.api.Test;

/** calibration.json stores a hash of this text, so any change to it stops existing calibrations from resuming. */
class HashedTextTest {
    @Test
    void aSampleKeepsItsText() {
        Haul haul = new Haul(
                new CalendarDate(2001, 5, 3), 60.5, -2, "A", List.of(new Haul.Layer(List.of(0, 1), 50)), true, null);

        assertThat(new SampleSeries.Sample(haul, 12.5))
                .hasToString("Sample[haul=Haul[date=2001-05-03, lat=60.5, lon=-2.0, station=A,"
                        + " layers=[Layer[rows=[0, 1], metres=50.0]], deep=true, problem=null], value=12.5]");
    }

    @Test
    void aSpeciesShareKeepsItsText() {
        assertThat(new SpeciesShare("NNS", new Box(56, 61, -2, 6), 2001, 3, 0.25))
                .hasToString("SpeciesShare[region=NNS, box=Box[south=56.0, north=61.0, west=-2.0, east=6.0],"
                        + " year=2001, month=3, finmarchicus=0.25]");
    }
}
