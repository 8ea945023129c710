package org.copeflow.producer.gridded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.copeflow.producer.Archive;
import org.copeflow.producer.series.FieldSource;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.NetcdfFiles;
import org.copeflow.spacetime.CalendarDate;
import org.copeflow.spacetime.CfCalendar;
import org.copeflow.spacetime.Grid;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The conventions of other models and data services, each in a small file. */
class FamiliesTest extends SourceFixture {
    private static ModelOutput regular(String more) {
        return new ModelOutput("lon=4 lat=4" + more)
                .with("lon lon", (i, j, k, t) -> -3 + 2 * i)
                .with("lat lat", (i, j, k, t) -> 58 - 2 * i);
    }

    private void write(ModelOutput file) {
        file.write(directory.resolve("f.nc"));
    }

    private List<String> times(FieldRole role) {
        return new PointSeries(role, Archive.files(directory, keys), Grid.station(55, 0), null, null)
                .values()
                .map(PointSeries.Value::time)
                .toList();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void romsLevelsFollowEitherTransform(int transform) {
        DoubleUnaryOperator s = k -> (k + 0.5) / 8 - 1;
        ModelOutput.Formula h = (i, j, k, t) -> 100 + 40 * i;
        write(new ModelOutput("xi_rho=4 eta_rho=4 s_rho=8 ocean_time=1")
                .with("lon_rho eta_rho xi_rho", (i, j, k, t) -> -3 + 2 * i)
                .with("lat_rho eta_rho xi_rho", (i, j, k, t) -> 52 + 2 * j)
                .with("ocean_time ocean_time", (i, j, k, t) -> 0, "units", "seconds since 2001-01-01")
                .with("s_rho s_rho", (i, j, k, t) -> s.applyAsDouble(i))
                .with("Cs_r s_rho", (i, j, k, t) -> -Math.pow(s.applyAsDouble(i), 2))
                .with("hc", (i, j, k, t) -> 20)
                .with("Vtransform", (i, j, k, t) -> transform)
                .with("h eta_rho xi_rho", h, "units", "meter")
                .with("mask_rho eta_rho xi_rho", (i, j, k, t) -> i == 1 && j == 1 ? 0 : 1)
                .with(
                        "temp ocean_time s_rho eta_rho xi_rho",
                        (i, j, k, t) -> {
                            double sigma = s.applyAsDouble(k);
                            double bed = h.at(i, j, 0, 0);
                            double z = transform == 1
                                    ? 20 * sigma - (bed - 20) * sigma * sigma
                                    : bed * (20 * sigma - bed * sigma * sigma) / (20 + bed);
                            return i == 1 && j == 1 ? 35 : 20 + z / 20;
                        },
                        "units",
                        "Celsius"));
        assertHolds(FieldRole.TEMPERATURE, 60, (lat, lon, depth) -> 17, 1e-4);
        // Only the eastern columns are this deep.
        assertThat(at(FieldRole.TEMPERATURE, 57, 0, 150)).isCloseTo(12.5f, within(1e-4f));
        assertRefused(FieldRole.TEMPERATURE, 200, "no data", "200 m");
        assertThat(read(FieldRole.BATHYMETRY, 0)[0]).isCloseTo(160, within(0.01f));
    }

    @Test
    void popCurrentsAreTurnedAndConvertedFromCentimetres() {
        ModelOutput file = new ModelOutput("nlon=4 nlat=4 z_t=2 time=1 d2=2")
                .with("TLONG nlat nlon", (i, j, k, t) -> 100, "units", "degrees_east")
                .with("TLAT nlat nlon", (i, j, k, t) -> 10, "units", "degrees_north")
                .with("ULONG nlat nlon", (i, j, k, t) -> (363 - 2 * j) % 360, "units", "degrees_east")
                .with("ULAT nlat nlon", (i, j, k, t) -> 52 + 2 * i, "units", "degrees_north")
                .with("z_t z_t", (i, j, k, t) -> 500 + 3000 * i, "units", "centimeters")
                .with(
                        "time time",
                        (i, j, k, t) -> 396,
                        "units",
                        "days since 0000-01-01 00:00:00",
                        "calendar",
                        "noleap",
                        "bounds",
                        "time_bound")
                .with("time_bound time d2", (i, j, k, t) -> 365 + 31 * i);
        for (String name : List.of("UVEL", "VVEL")) {
            file.with(
                    name + " time z_t nlat nlon",
                    (i, j, k, t) -> (name.equals("UVEL") ? 10 : 40) * (1 + k),
                    "units",
                    "centimeter/s",
                    "coordinates",
                    "ULONG ULAT z_t time");
        }
        write(file);
        assertThat(at(FieldRole.U, 55, 0, 20)).isCloseTo(-0.6f, within(1e-4f));
        assertThat(at(FieldRole.V, 55, 0, 20)).isCloseTo(0.15f, within(1e-4f));
        assertThat(times(FieldRole.U)).containsExactly("0001-01-16T12:00:00");
    }

    @Test
    void cmipAndHycomNamesAreKnownAndEastwardCurrentsAreLeftAlone() {
        write(new ModelOutput("X=4 Y=4 MT=1")
                .with("X X", (i, j, k, t) -> i, "axis", "X")
                .with("Longitude Y X", (i, j, k, t) -> 363 - 2 * j, "standard_name", "longitude")
                .with("Latitude Y X", (i, j, k, t) -> 52 + 2 * i, "standard_name", "latitude")
                .with("MT MT", (i, j, k, t) -> 1, "units", "days since 1900-12-31 00:00:00")
                .with("u MT Y X", (i, j, k, t) -> 0.25, "units", "m/s", "standard_name", "eastward_sea_water_velocity")
                .with("chl MT Y X", (i, j, k, t) -> 2e-6, "units", "kg m-3")
                .with("phyc MT Y X", (i, j, k, t) -> 2e-3, "units", "mol m-3")
                .with("siconc MT Y X", (i, j, k, t) -> 50, "units", "%"));
        assertThat(Stream.of(FieldRole.U, FieldRole.CHLOROPHYLL, FieldRole.FOOD, FieldRole.ICE)
                        .map(role -> at(role, 55, 0, 0)))
                .containsExactly(0.25f, 2f, 24.022f, 0.5f);
    }

    @Test
    void anAltitudeAxisPointsUpward() {
        write(regular(" altitude=2 time=1")
                .with("altitude altitude", (i, j, k, t) -> -40 + 40 * i, "units", "m", "positive", "up")
                .with("time time", (i, j, k, t) -> 86_400, "units", "seconds since 1970-01-01T00:00:00Z")
                .with("sst time altitude lat lon", (i, j, k, t) -> 4 + 4 * k, "units", "degree_C"));
        assertThat(at(FieldRole.TEMPERATURE, 55, 0, 10)).isEqualTo(7);
    }

    @Test
    void aStationCutOutWithScalarCoordinatesIsRead() {
        write(new ModelOutput("time=2")
                .with("latitude", (i, j, k, t) -> 55.1)
                .with("longitude", (i, j, k, t) -> 0.1)
                .with("time time", (i, j, k, t) -> i, "units", "days since 2001-01-01")
                .with("thetao time", (i, j, k, t) -> 6 + i, "units", "degC"));
        assertThat(at(FieldRole.TEMPERATURE, 55, 0, 10)).isEqualTo(6);
    }

    @Test
    void anUndershootBelowZeroIsRaisedAndCountedButAMarkerIsNot() {
        keys.put("climatology", true);
        write(regular("").with("chl lat lon", (i, j, k, t) -> -0.02, "units", "mg m-3"));
        FieldSource.Reader reader = reader(FieldRole.CHLOROPHYLL, 0);
        assertThat(reader.record(0)).containsOnly(0);
        assertThat(reader.clippedFraction()).isEqualTo(1);
        write(regular("").with("chl lat lon", (i, j, k, t) -> -1, "units", "mg m-3"));
        assertRefused(FieldRole.CHLOROPHYLL, 0, "missing_value");
    }

    @ParameterizedTest
    @CsvSource({
        "minutes since 2001-01-01, standard, 2190, 2001-01-02T12:30:00",
        "days since 2000-02-28, noleap, 1, 2000-03-01T00:00:00",
        "days since 2000-02-28, 360d, 2, 2000-02-30T00:00:00",
        "days since 1900-02-28, julian, 1, 1900-02-29T00:00:00",
        "months since 2001-01-01, 360_day, 13.5, 2002-02-16T00:00:00",
        "hours since 0000-01-01, noleap, 8760, 0001-01-01T00:00:00",
        "seconds since 1950-JAN-01 00:00:00, gregorian, 60, 1950-01-01T00:01:00",
        "day as %Y%m%d.%f, standard, 20010131.5, 2001-01-31T12:00:00"
    })
    void aTimeIsTheRightDateInItsOwnCalendar(String units, String calendar, double value, String expected) {
        write(timed(value, "units", units, "calendar", calendar));
        assertThat(times(FieldRole.TEMPERATURE)).containsExactly(expected);
    }

    private static ModelOutput timed(double value, Object... attributes) {
        return regular(" time_counter=1")
                .with("time_counter time_counter", (i, j, k, t) -> value, attributes)
                .with("sst time_counter lat lon", (i, j, k, t) -> 5, "units", "degC");
    }

    @Test
    void whatATimeLacksComesFromTheConfiguration() {
        write(timed(86_400, "units", "second", "calendar", "lunar"));
        assertRefused(FieldRole.TEMPERATURE, 0, "unknown calendar 'lunar'", "Set calendar in [forcing.temperature]");
        keys.put("calendar", CfCalendar.NOLEAP);
        assertRefused(FieldRole.TEMPERATURE, 0, "'second'", "Set time_units in [forcing.temperature]");
        keys.put("time_units", "seconds since 2004-02-28");
        assertThat(times(FieldRole.TEMPERATURE)).containsExactly("2004-03-01T00:00:00");
    }

    @Test
    void aForecastStandsAtItsValidTimeAndNeverAtItsIssueTime() {
        ModelOutput file = regular(" step=2")
                .with(
                        "time",
                        (i, j, k, t) -> 0,
                        "units",
                        "days since 2001-05-01",
                        "standard_name",
                        "forecast_reference_time")
                .with("step step", (i, j, k, t) -> 12 + 24 * i, "units", "hours", "standard_name", "forecast_period")
                .with("valid_time step", (i, j, k, t) -> 12 + 24 * i, "units", "hours since 2001-05-01")
                .with("sst step lat lon", (i, j, k, t) -> 5, "units", "degC", "coordinates", "time valid_time");
        write(file);
        assertThat(times(FieldRole.TEMPERATURE)).containsExactly("2001-05-01T12:00:00", "2001-05-02T12:00:00");
        write(timed(0, "units", "days since 2001-05-01", "standard_name", "forecast_reference_time"));
        assertRefused(FieldRole.TEMPERATURE, 0, "when a forecast was issued");
    }

    @Test
    void boundsThatAShiftOfTimeLeftBehindAreRefused() {
        write(regular(" time=1 nv=2")
                .with("time time", (i, j, k, t) -> 365.5, "units", "days since 2001-01-01", "bounds", "time_bnds")
                .with("time_bnds time nv", (i, j, k, t) -> i)
                .with("sst time lat lon", (i, j, k, t) -> 5, "units", "degC"));
        assertRefused(FieldRole.TEMPERATURE, 0, "at 2002-01-01T12:00:00, but time_bnds from 2001-01-01", "time_stamp");
        keys.put("time_stamp", NetcdfFiles.TimeStamp.MIDDLE);
        assertThat(times(FieldRole.TEMPERATURE)).containsExactly("2002-01-01T12:00:00");
    }

    @ParameterizedTest
    @CsvSource({"0, true", "1, false"})
    void aMooringDrivesAStationButATrackIsNoGrid(double degreesADay, boolean moored) {
        write(new ModelOutput("DEPTH=2 TIME=3")
                .with("TIME TIME", (i, j, k, t) -> i + 0.5, "units", "days since 2001-01-01")
                .with("LATITUDE TIME", (i, j, k, t) -> 55 + degreesADay * i)
                .with("LONGITUDE TIME", (i, j, k, t) -> 0)
                .with("DEPH TIME DEPTH", (i, j, k, t) -> 10 + 20 * i, "units", "m")
                .with("TEMP TIME DEPTH", (i, j, k, t) -> 8 - 2 * i, "units", "degrees_C"));
        if (moored) {
            assertThat(at(FieldRole.TEMPERATURE, 55, 0, 20)).isEqualTo(7);
        } else {
            assertRefused(FieldRole.TEMPERATURE, 20, "is not on a grid", "a position for each TIME");
        }
    }

    @Test
    void aCounterOfZeroGivesWayToTimeCentered() {
        write(timed(0, "units", "seconds since 1900-01-01")
                .with("time_centered time_counter", (i, j, k, t) -> 12, "units", "hours since 2001-05-01"));
        assertThat(times(FieldRole.TEMPERATURE)).containsExactly("2001-05-01T12:00:00");
    }

    @Test
    void timeMayBeAScalarAnAttributeOrASetting() {
        ModelOutput file = regular("").with("chlor_a lat lon", (i, j, k, t) -> 5, "units", "mg m^-3");
        write(file);
        assertRefused(FieldRole.CHLOROPHYLL, 0, "no time axis", "set date");
        keys.put("date", CalendarDate.parse("2003-04-05"));
        assertThat(times(FieldRole.CHLOROPHYLL)).containsExactly("2003-04-05T12:00:00");
        keys.clear();
        write(file.attribute("time_coverage_start", "2009-06-01T00:00:00.000Z")
                .attribute("time_coverage_end", "2009-07-01T00:00:00Z"));
        assertThat(times(FieldRole.CHLOROPHYLL)).containsExactly("2009-06-16T00:00:00");
        write(file.attribute("time_coverage_start", "2003-06-01T00:00:00Z"));
        assertThat(times(FieldRole.CHLOROPHYLL)).containsExactly("0000-06-16T00:00:00");
        assertThat(source(FieldRole.CHLOROPHYLL).timeline().isClimatology()).isTrue();
        write(file.with("time", (i, j, k, t) -> 3, "units", "days since 2010-01-01"));
        assertThat(times(FieldRole.CHLOROPHYLL)).containsExactly("2010-01-04T00:00:00");
    }

    @Test
    void dailyAndMonthlyMeansAreNotInterleaved() {
        for (int days : List.of(1, 31)) {
            int records = 31 / days;
            regular(" time=" + records + " bnds=2")
                    .with(
                            "time time",
                            (i, j, k, t) -> days * (i + 0.5),
                            "units",
                            "days since 2001-01-01",
                            "bounds",
                            "time_bnds")
                    .with("time_bnds time bnds", (i, j, k, t) -> days * (j + i))
                    .with("tos time lat lon", (i, j, k, t) -> 5, "units", "degC")
                    .write(directory.resolve(days == 1 ? "tos_Oday.nc" : "tos_Omon.nc"));
        }
        assertRefused(FieldRole.TEMPERATURE, 0, "tos_Oday.nc", "tos_Omon.nc", "one frequency");
    }

    @Test
    void ncmlJoinsFilesUnlessTheyArePackedDifferently(@TempDir Path members) throws IOException {
        for (double scale : List.of(1.0, 2.0)) {
            for (int day = 0; day < 2; day++) {
                timed(day, "units", "days since 2001-01-01")
                        .with(
                                "sst time_counter lat lon",
                                (i, j, k, t) -> 5,
                                "units",
                                "degC",
                                "scale_factor",
                                day == 0 ? 1.0 : scale)
                        .write(members.resolve(day + ".nc"));
            }
            directory = Files.writeString(members.resolve("all.ncml"), """
                    <netcdf xmlns="http://www.unidata.ucar.edu/namespaces/netcdf/ncml-2.2">
                      <aggregation dimName="time_counter" type="joinExisting">
                        <netcdf location="0.nc"/><netcdf location="1.nc"/>
                      </aggregation>
                    </netcdf>""");
            if (scale == 1) {
                assertThat(times(FieldRole.TEMPERATURE)).containsExactly("2001-01-01T00:00:00", "2001-01-02T00:00:00");
                assertThat(reader(FieldRole.TEMPERATURE, 0).record(1)).containsOnly(5);
            } else {
                assertRefused(FieldRole.TEMPERATURE, 0, "1.nc differs", "packing");
            }
        }
    }
}
