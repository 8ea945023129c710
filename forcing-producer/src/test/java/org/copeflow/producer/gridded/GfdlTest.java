package org.copeflow.producer.gridded;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.copeflow.producer.settings.FieldRole;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files with the names and attributes that MOM5, MOM6, SIS2, COBALT and TOPAZ give their diagnostics. */
class GfdlTest extends SourceFixture {
    private static ModelOutput axes(String longName) {
        return new ModelOutput("xh=12 yh=10 ct=3 time=3")
                .with("xh xh", (i, j, k, t) -> i - 5, "units", "degrees_east", "long_name", longName)
                .with("yh yh", (i, j, k, t) -> 51 + i, "units", "degrees_north")
                .with("time time", (i, j, k, t) -> i, "units", "days since 2001-01-01");
    }

    private static ModelOutput mom6() {
        return axes("h point nominal longitude");
    }

    private static ModelOutput curved() {
        return mom6().with("geolon yh xh", (i, j, k, t) -> i - 5, "units", "degrees_east")
                .with("geolat yh xh", (i, j, k, t) -> 50 + j + 0.2 * i, "units", "degrees_north");
    }

    private static ModelOutput with(ModelOutput file, String name, double value, Object... attributes) {
        return file.with(name + " time yh xh", (i, j, k, t) -> value, attributes);
    }

    private Path write(ModelOutput file) {
        return file.write(directory.resolve("a.nc"));
    }

    private String assumed(FieldRole role) {
        return String.join("; ", source(role).interpretation().assumptions());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "time: mean_pow(02)",
                "yh:mean xq:point time: mean_pow2",
                "time: root_mean_square",
                "area:mean time: max",
                "time: min"
            })
    void squaresAndExtremesAreNotTakenUnlessTheyAreNamed(String methods) {
        Path other = write(with(mom6(), "u", 0.04, "units", "m/sec", "cell_methods", methods));
        assertRefused(FieldRole.U, 20, "no variable known to be u");
        keys.put("variable", "u");
        assertThat(assumed(FieldRole.U)).contains("its cell methods are '" + methods + "'");

        Path mean = with(mom6(), "u", -0.2, "units", "m/sec", "cell_methods", "time: mean")
                .write(directory.resolve("b.nc"));
        assertThat(FileCatalogue.holding(List.of(other, mean), FieldRole.U, List.of()))
                .containsExactly(mean);
    }

    @Test
    void aMaximumIsNoRivalToTheMean() {
        String name = "sea_surface_temperature";
        ModelOutput file =
                with(mom6(), "tos_max", 9, "units", "degC", "standard_name", name, "cell_methods", "time: max");
        write(with(file, "tos", 7, "units", "degC", "standard_name", name, "cell_methods", "time: mean"));
        assertHolds(FieldRole.TEMPERATURE, 20, (lat, lon, depth) -> 7, 1e-6);
    }

    @ParameterizedTest
    @ValueSource(strings = {"Ice thickness category bounds", "thickness"})
    void iceCategoriesAreNoDepths(String longName) {
        ModelOutput file = mom6().with("ct ct", (i, j, k, t) -> 0.3 * i, "units", "meters", "long_name", longName)
                .with("CN time ct yh xh", (i, j, k, t) -> 0.25, "units", "0-1");
        write(with(file, "siconc", 0.75, "units", "0-1"));
        assertHolds(FieldRole.ICE, 20, (lat, lon, depth) -> 0.75, 1e-6);
        keys.put("variable", "CN");
        assertRefused(FieldRole.ICE, 20, "each category of ice", "add it up along ct");
    }

    @ParameterizedTest
    @CsvSource({"uo_rotate, vo_rotate", "ssu_rotate, ssv_rotate"})
    void currentsThatAreRotatedAlreadyAreNotTurnedAgain(String u, String v) {
        ModelOutput file = with(curved(), u, 0.3, "units", "m s-1", "standard_name", "sea_water_x_velocity");
        write(with(file, v, 0.1, "units", "m s-1", "standard_name", "sea_water_y_velocity"));
        assertHolds(FieldRole.U, 20, (lat, lon, depth) -> 0.3, 1e-6);
        assertHolds(FieldRole.V, 20, (lat, lon, depth) -> 0.1, 1e-6);
    }

    @Test
    void aFieldOnNominalAxesAloneIsToldOf() {
        write(with(mom6(), "tos", 7, "units", "degC"));
        assertThat(assumed(FieldRole.TEMPERATURE)).contains("they are nominal");
        write(with(mom6(), "uo", 0.3, "units", "m s-1"));
        assertThat(assumed(FieldRole.U)).contains("they are nominal");
        write(with(axes("ucell longitude"), "u", 0.3, "units", "m/sec", "coordinates", "geolon_c geolat_c"));
        assertThat(assumed(FieldRole.U)).contains("they are nominal");
    }

    @Test
    void aCurrentOnTrueAxesIsNotToldOf() {
        write(with(axes("longitude"), "uo", 0.3, "units", "m s-1"));
        assertThat(assumed(FieldRole.U)).doesNotContain("nominal");
        write(with(curved(), "uo", 0.3, "units", "m s-1")
                .with("geolat yh xh", (i, j, k, t) -> 51 + j, "units", "degrees_north"));
        assertThat(assumed(FieldRole.U)).doesNotContain("nominal");
    }

    @Test
    void planktonNitrogenPerKilogramIsAddedUpOnlyIfItIsNamed() {
        ModelOutput file = mom6();
        List.of("nsm", "nmd", "nlg", "ndi", "silg").forEach(name -> with(file, name, 5e-7, "units", "mol/kg"));
        write(file);
        assertRefused(FieldRole.FOOD, 20, "no variable known to be food");
        keys.put("variable", "nsm nmd nlg ndi");
        // 2 umol kg-1 is 2.05 mmol m-3.
        assertHolds(FieldRole.FOOD, 20, (lat, lon, depth) -> 2.05 * 79.5, 1e-3);
        assertThat(assumed(FieldRole.FOOD)).contains("'mol/kg' is of nitrogen");
        keys.put("variable", "silg");
        assertRefused(FieldRole.FOOD, 20, "'mol/kg' is not a known unit", "mol N kg-1");
    }

    @ParameterizedTest
    @CsvSource({"mol N kg-1, 162.975", "mol C/kg, 24.62255"})
    void aUnitPerKilogramMayNameItsElement(String units, double expected) {
        write(with(mom6(), "food", 2e-6, "units", units));
        assertHolds(FieldRole.FOOD, 20, (lat, lon, depth) -> expected, 1e-3);
        assertThat(assumed(FieldRole.FOOD)).doesNotContain("is of");
    }

    @Test
    void surfaceChlorophyllIsALastResort() {
        ModelOutput file = with(mom6(), "sfc_chl", 2, "units", "ug kg-1");
        Path path = write(file);
        assertHolds(FieldRole.CHLOROPHYLL, 20, (lat, lon, depth) -> 2.05, 1e-5);
        assertThat(FileCatalogue.holding(List.of(path), FieldRole.CHLOROPHYLL, List.of()))
                .isEmpty();
        write(with(file, "chlos", 3e-6, "units", "kg m-3"));
        assertHolds(FieldRole.CHLOROPHYLL, 20, (lat, lon, depth) -> 3, 1e-5);
    }

    @ParameterizedTest
    @CsvSource({
        "TEMPERATURE, tob, degC, sea_water_potential_temperature_at_sea_floor",
        "TEMPERATURE, tossq, degC^2, square_of_sea_surface_temperature",
        "TEMPERATURE, bottom_temp, deg_C, ''",
        "TEMPERATURE, btm_temp, deg C, ''",
        "U, ubott, m/sec, ''",
        "U, UI, m/s, ''",
        "MIXED_LAYER_DEPTH, mlotstsq, m, square_of_ocean_mixed_layer_thickness_defined_by_sigma_t",
        "CHLOROPHYLL, chl_Lg, ug kg-1, ''",
        "FOOD, sfc_phydiat, mol m-3, mole_concentration_of_diatoms_expressed_as_carbon_in_sea_water",
        "ICE, EXT, 0 or 1, ''"
    })
    void aFieldsRelativesAreNotTaken(FieldRole role, String name, String units, String standardName) {
        write(with(mom6(), name, 0.5, "units", units, "standard_name", standardName));
        assertRefused(role, 20, "no variable known to be " + role.key());
    }
}
