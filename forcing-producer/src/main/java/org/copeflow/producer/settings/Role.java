package org.copeflow.producer.settings;

import java.util.List;
import java.util.Locale;

/** A field that a configuration can supply, with the variable names that usually hold it. */
public enum Role {
    TEMPERATURE(Quantity.TEMPERATURE, Names.TEMPERATURE),
    DEEP_TEMPERATURE(Quantity.TEMPERATURE, Names.TEMPERATURE),
    CHLOROPHYLL(
            Quantity.CHLOROPHYLL,
            "chl chla chl_a chlor_a chlorophyll mass_concentration_of_chlorophyll_a_in_sea_water mass_concentration_of_chlorophyll_in_sea_water"),
    FOOD(Quantity.CARBON, "food"),
    ICE(Quantity.FRACTION, "ice siconc aice icec soicecov ileadfra sea_ice_area_fraction"),
    U(Quantity.SPEED, Names.U),
    V(Quantity.SPEED, Names.V),
    DEEP_U(Quantity.SPEED, Names.U),
    DEEP_V(Quantity.SPEED, Names.V),
    W(Quantity.SPEED, "w wo vovecrtz upward_sea_water_velocity"),
    PAR(
            Quantity.LIGHT,
            "par surface_downwelling_photosynthetic_radiative_flux_in_air surface_downwelling_photosynthetic_photon_flux_in_air"),
    MIXED_LAYER_DEPTH(Quantity.LENGTH, "mixed_layer_depth mld mld_m mlotst somxl010 ocean_mixed_layer_thickness"),
    YEAR_ANOMALY(Quantity.ANOMALY, "year_anomaly"),
    BATHYMETRY(
            Quantity.LENGTH,
            "bathymetry deptho bathy_metry elevation rose sea_floor_depth_below_geoid sea_floor_depth_below_sea_surface height_above_mean_sea_level"),
    OVERWINTERING_DEPTH(Quantity.LENGTH, "overwintering_depth");

    private static final class Names {
        static final String TEMPERATURE =
                "temperature sea_temperature temp thetao votemper toce sst sea_water_temperature"
                        + " sea_water_potential_temperature sea_water_conservative_temperature sea_surface_temperature";
        static final String U = "u uo water_u eastward_sea_water_velocity";
        static final String V = "v vo water_v northward_sea_water_velocity";
    }

    private final Quantity quantity;
    private final String names;

    Role(Quantity quantity, String names) {
        this.quantity = quantity;
        this.names = names;
    }

    /** Its name under [forcing], and as a column. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Its table in a configuration, for a message. */
    public String table() {
        return "[forcing." + key() + "]";
    }

    public Quantity quantity() {
        return quantity;
    }

    /** Whether a variable name or CF standard name is a usual one for this field. */
    public boolean isKnownAs(String name) {
        return List.of(names.split(" ", -1)).contains(name.toLowerCase(Locale.ROOT));
    }

    public boolean changesWithTime() {
        return this != BATHYMETRY && this != OVERWINTERING_DEPTH;
    }
}
