package org.copeflow.producer.gridded;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.NetcdfFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An ambiguous file leads to a reported assumption, and a contradictory one to an error. */
class AssumptionsTest extends SourceFixture {
    private static ModelOutput grid(double step, Object... timeAttributes) {
        return new ModelOutput("lon=8 lat=6 depth=2 time=12")
                .with("lon lon", (i, j, k, t) -> i - 3, "units", "degrees_east")
                .with("lat lat", (i, j, k, t) -> 53 + i, "units", "degrees_north")
                .with("depth depth", (i, j, k, t) -> 40 * i, "units", "m")
                .with(
                        "time time",
                        (i, j, k, t) -> step * i,
                        Stream.concat(Stream.of("units", "days since 2001-01-01"), Stream.of(timeAttributes))
                                .toArray());
    }

    private void write(String name, double value, Object... attributes) {
        grid(1).with(name + " time lat lon", (i, j, k, t) -> value, attributes).write(directory.resolve("a.nc"));
    }

    private String assumed(FieldRole role) {
        return String.join("; ", source(role).interpretation().assumptions());
    }

    /** The names and units are those of each family's own definitions. */
    @ParameterizedTest
    @CsvSource({
        "TEMPERATURE, toce, degC, 7, 7",
        "TEMPERATURE, temp, Celsius, 7, 7",
        "TEMPERATURE, pot_temp, degrees K, 280.15, 7",
        "TEMPERATURE, thetao, degrees_C, 7, 7",
        "CHLOROPHYLL, chlorophyll, milligrams_chlorophyll meter-3, 2, 2",
        "CHLOROPHYLL, chl, ug kg-1, 2, 2.05",
        "CHLOROPHYLL, chlos, kg m-3, 2e-6, 2",
        "CHLOROPHYLL, chla, mg⋅m-3, 2, 2",
        "FOOD, phytoplankton, millimole_nitrogen meter-3, 2, 159",
        "FOOD, phyc, mmol m-3, 2, 24.022",
        "U, u, meter second-1, 0.1, 0.1",
        "U, uo, m/sec, 0.1, 0.1",
        "ICE, siconc, m2 m-2, 0.5, 0.5",
        "ICE, siconc, 0-1, 0.5, 0.5",
        "ICE, siconc, '', 0.5, 0.5",
        "ICE, Aice, nondimensional, 0.5, 0.5",
        "TEMPERATURE, SST, deg-C, 7, 7"
    })
    void eachFamilysNamesAndUnitsAreKnown(FieldRole role, String name, String units, double stored, double expected) {
        write(name, stored, "units", units);
        assertHolds(role, 20, (lat, lon, depth) -> expected, 1e-3);
    }

    @Test
    void piscesChlorophyllIsNotTakenForGrams() {
        grid(1).with("NCHL time lat lon", (i, j, k, t) -> 0.02, "units", "gChl/m3")
                .with("DCHL time lat lon", (i, j, k, t) -> 0.01, "units", "gChl/m3")
                .write(directory.resolve("a.nc"));
        assertRefused(FieldRole.CHLOROPHYLL, 20, "PISCES writes mg m-3", "set units");
        keys.put("units", "mg m-3");
        assertHolds(FieldRole.CHLOROPHYLL, 20, (lat, lon, depth) -> 0.03, 1e-6);
    }

    @Test
    void gramsThatAreLabelledKilogramsAreAskedAbout() {
        write("chl", 4e-4, "units", "kg m-3");
        assertRefused(FieldRole.CHLOROPHYLL, 20, "would make its mean 400 mg m-3");
    }

    @Test
    void theWindIsNoCurrentUnlessItIsNamed() {
        write("u", 3, "units", "m s-1", "standard_name", "eastward_wind");
        assertRefused(FieldRole.U, 20, "no variable known to be u");
        keys.put("variable", "u");
        assertThat(assumed(FieldRole.U)).contains("its standard name is eastward_wind");
    }

    @ParameterizedTest
    @CsvSource({
        "TEMPERATURE, temp_sur, Celsius, 7, 7",
        "TEMPERATURE, surface_temp, degrees C, 7, 7",
        "U, u_sur_eastward, meter second-1, 0.1, 0.1",
        "V, vsurf, m/sec, 0.1, 0.1",
        "ICE, siconc_CMOR, %, 50, 0.5",
        "MIXED_LAYER_DEPTH, MLD_003, m, 30, 30"
    })
    void aLastResortIsTakenOnlyFromFilesThatAreGivenForItsField(
            FieldRole role, String name, String units, double stored, double expected) {
        write(name, stored, "units", units);
        assertHolds(role, 20, (lat, lon, depth) -> expected, 1e-3);
        assertThat(FileCatalogue.holding(List.of(directory.resolve("a.nc")), role, List.of()))
                .isEmpty();
    }

    @Test
    void nemurosTwoPhytoplanktonAreAddedUp() {
        grid(1).with("nanophytoplankton time lat lon", (i, j, k, t) -> 0.5, "units", "millimole_nitrogen meter-3")
                .with("diatom time lat lon", (i, j, k, t) -> 1.5, "units", "millimole_nitrogen meter-3")
                .write(directory.resolve("a.nc"));
        assertHolds(FieldRole.FOOD, 20, (lat, lon, depth) -> 159, 1e-3);
    }

    @Test
    void mom6sLayerThicknessIsNoBathymetry() {
        Path layers = grid(1).with(
                        "h time depth lat lon", (i, j, k, t) -> 25, "units", "m", "long_name", "Layer Thickness")
                .write(directory.resolve("ocean_daily.nc"));
        assertRefused(FieldRole.BATHYMETRY, 0, "no variable known to be bathymetry");
        Path bed = grid(1).with("deptho lat lon", (i, j, k, t) -> 900, "units", "m")
                .write(directory.resolve("ocean_static.nc"));
        assertThat(FileCatalogue.holding(List.of(layers, bed), FieldRole.BATHYMETRY, List.of()))
                .containsExactly(bed);
    }

    @Test
    void mom6sOwnLayersAreToldToLieAtTheirLabels() {
        new ModelOutput("lon=8 lat=6 zl=2 time=3")
                .with("lon lon", (i, j, k, t) -> i - 3, "units", "degrees_east")
                .with("lat lat", (i, j, k, t) -> 53 + i, "units", "degrees_north")
                .with("zl zl", (i, j, k, t) -> 40 * i, "units", "meter")
                .with("time time", (i, j, k, t) -> i, "units", "days since 2001-01-01")
                .with("temp time zl lat lon", (i, j, k, t) -> 7, "units", "degC")
                .write(directory.resolve("a.nc"));
        assertThat(assumed(FieldRole.TEMPERATURE)).contains("its levels lie at their labels");
    }

    /** NEMO and ROMS give these the standard name of the field that they derive from. */
    @ParameterizedTest
    @CsvSource({
        "TEMPERATURE, tosstd, degC, sea_surface_temperature, sea surface temperature standard deviation",
        "TEMPERATURE, sstdcy, degC, sea_surface_temperature, amplitude of sst diurnal cycle",
        "MIXED_LAYER_DEPTH, mldr10_1dcy, m, ocean_mixed_layer_thickness_defined_by_sigma_theta,"
                + " amplitude of mldr10_1 diurnal cycle",
        "TEMPERATURE, temp_west, Celsius, sea_water_potential_temperature, temperature western boundary condition",
        "TEMPERATURE, river_temp, Celsius, sea_water_potential_temperature, river runoff potential temperature",
        "TEMPERATURE, temp, Celsius, sea_water_potential_temperature, potential temperature functional",
        "U, u, meter second-1, sea_water_x_velocity_impulse, u-momentum component impulse forcing"
    })
    void whatOnlyBorrowsAFieldsNamesIsNotTakenUnlessItIsNamed(
            FieldRole role, String name, String units, String standardName, String longName) {
        write(name, 0.4, "units", units, "standard_name", standardName, "long_name", longName);
        assertRefused(role, 20, "no variable known to be " + role.key());
        keys.put("variable", name);
        assertThat(assumed(role)).contains("its long name is '" + longName + "'");
    }

    @Test
    void globalMeansAreNoRivalsToAField() {
        Object[] attributes = {
            "units", "degC", "standard_name", "sea_surface_temperature", "long_name", "Global Mean Temperature"
        };
        Path scalars = new ModelOutput("scalar_axis=1 time=12")
                .with("thetaoga time scalar_axis", (i, j, k, t) -> 3.5, attributes)
                .with("sst_global time scalar_axis", (i, j, k, t) -> 18, attributes)
                .write(directory.resolve("ocean_scalar.nc"));
        write("tos", 7, attributes);
        Path map = directory.resolve("a.nc");
        assertThat(FileCatalogue.holding(List.of(map, scalars), FieldRole.TEMPERATURE, List.of()))
                .containsExactly(map);
    }

    @Test
    void lightUnderWaterIsNotTakenForThatAtTheSurface() {
        grid(1).with("PAR time depth lat lon", (i, j, k, t) -> 100 - 90 * k, "units", "W/m2")
                .write(directory.resolve("a.nc"));
        assertRefused(FieldRole.PAR, 20, "light at several depths");
        keys.put("levels", NetcdfFiles.Levels.TOP);
        assertHolds(FieldRole.PAR, 20, (lat, lon, depth) -> 100, 1e-3);
    }

    @ParameterizedTest
    @CsvSource({
        "1, 0, ''",
        "1, 12, up to 12.0 hours apart",
        "1, 23, refused",
        "0.25, 2, up to 2.0 hours apart",
        "0.25, 5, refused"
    })
    void partsOfASumThatAreDatedAtOtherHoursAreToldOrRefused(double step, double hours, String told) {
        grid(step)
                .with("NCHL time lat lon", (i, j, k, t) -> 1, "units", "mg m-3")
                .write(directory.resolve("a.nc"));
        grid(step)
                .with("time time", (i, j, k, t) -> step * i + hours / 24, "units", "days since 2001-01-01")
                .with("DCHL time lat lon", (i, j, k, t) -> 2, "units", "mg m-3")
                .write(directory.resolve("b.nc"));
        keys.put("variable", "NCHL DCHL");
        keys.put("time_stamp", NetcdfFiles.TimeStamp.MIDDLE);
        if (told.equals("refused")) {
            assertRefused(FieldRole.CHLOROPHYLL, 20, "do not share their times");
        } else {
            assertHolds(FieldRole.CHLOROPHYLL, 20, (lat, lon, depth) -> 3, 1e-6);
            assertThat(assumed(FieldRole.CHLOROPHYLL)).contains(told);
            assertThat(assumed(FieldRole.CHLOROPHYLL).contains("hours apart")).isEqualTo(hours > 0);
        }
    }

    @Test
    void longitudesThatMayCountWestAreAskedAbout() {
        grid(1).with("lon lon", (i, j, k, t) -> i - 3, "units", "degrees_west")
                .with("sst time lat lon", (i, j, k, t) -> 7 + i, "units", "degC")
                .write(directory.resolve("a.nc"));
        assertRefused(FieldRole.TEMPERATURE, 20, "counting west or south", "position_signs");
        keys.put("position_signs", true);
        assertHolds(FieldRole.TEMPERATURE, 20, (lat, lon, depth) -> 10 - lon, 1e-3);
        keys.put("position_signs", false);
        assertHolds(FieldRole.TEMPERATURE, 20, (lat, lon, depth) -> 10 + lon, 1e-3);
    }

    @Test
    void negativeLongitudesThatAreLabelledWestAreWestAlready() {
        grid(1).with("lon lon", (i, j, k, t) -> i - 60, "units", "degrees_west")
                .with("sst time lat lon", (i, j, k, t) -> 7 + i, "units", "degC")
                .write(directory.resolve("a.nc"));
        assertThat(at(FieldRole.TEMPERATURE, 55, -58, 20)).isEqualTo(9);
        assertThat(assumed(FieldRole.TEMPERATURE)).contains("(position_signs)");
    }

    @Test
    void statisticsFlagsALoneLevelAndAnUnnamedElementAreTold() {
        grid(1).with("z", (i, j, k, t) -> 500, "units", "m")
                .with("sst_flags time lat lon", (i, j, k, t) -> 4)
                .with(
                        "sst time lat lon",
                        (i, j, k, t) -> 7,
                        "units",
                        "degC",
                        "cell_methods",
                        "time: maximum",
                        "ancillary_variables",
                        "sst_flags",
                        "coordinates",
                        "z")
                .with("phyc time lat lon", (i, j, k, t) -> 7, "units", "mmol/m3")
                .write(directory.resolve("a.nc"));
        assertThat(assumed(FieldRole.TEMPERATURE))
                .contains("maximum over time", "quality flags", "one level, at 500.0 m");
        assertThat(assumed(FieldRole.FOOD)).contains("'mmol/m3' is of carbon");
    }

    @Test
    void noaasMeansAndThoseThatFillATimeCoverageAreAssumedToStartAtTheirTimes() {
        for (ModelOutput file : List.of(
                grid(7, "avg_period", "0000-00-07 00:00:00", "delta_t", "0000-00-07 00:00:00"),
                grid(7).attribute("time_coverage_start", "2001-01-01T00:00:00Z")
                        .attribute("time_coverage_end", "2001-03-26T00:00:00Z"))) {
            file.with("sst time lat lon", (i, j, k, t) -> 7, "units", "degC").write(directory.resolve("a.nc"));
            assertThat(assumed(FieldRole.TEMPERATURE)).contains("dated at their start");
            assertThat(source(FieldRole.TEMPERATURE).interpretation().times().get(0))
                    .endsWith("2001-01-01T00:00:00 to 2001-01-08T00:00:00");
        }
    }

    @Test
    void twelveDaysFromAnOriginAreNoMonths() {
        grid(1).with("time time", (i, j, k, t) -> i + 1, "units", "days", "time_origin", "2001-01-01")
                .with("sst time lat lon", (i, j, k, t) -> 7, "units", "degC")
                .write(directory.resolve("a.nc"));
        assertThat(source(FieldRole.TEMPERATURE).timeline().isClimatology()).isFalse();
    }

    @Test
    void aZonalCurrentOnACurvilinearGridIsAskedAbout() {
        new ModelOutput("x=8 y=6 time=2")
                .with("lon y x", (i, j, k, t) -> i - 3 + 0.05 * j, "units", "degrees_east")
                .with("lat y x", (i, j, k, t) -> 53 + j, "units", "degrees_north")
                .with("time time", (i, j, k, t) -> i, "units", "days since 2001-01-01")
                .with("u time y x", (i, j, k, t) -> 0.1, "units", "m/s", "long_name", "zonal velocity")
                .write(directory.resolve("a.nc"));
        assertRefused(FieldRole.U, 20, "called zonal or meridional", "grid_relative");
        keys.put("grid_relative", false);
        assertHolds(FieldRole.U, 20, (lat, lon, depth) -> 0.1, 1e-6);
    }
}
