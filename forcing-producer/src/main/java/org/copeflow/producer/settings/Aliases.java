package org.copeflow.producer.settings;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** The names that ocean models and data services give each field. To read another model's files, add its names. */
public final class Aliases {
    /** Names and CF standard names in common use. A table's columns may have them too. */
    private static final Map<FieldRole, String> COMMON = Map.ofEntries(
            Map.entry(
                    FieldRole.TEMPERATURE,
                    "temperature sea_temperature temp thetao votemper toce sst sea_water_temperature"
                            + " sea_water_potential_temperature sea_water_conservative_temperature sea_surface_temperature"),
            Map.entry(
                    FieldRole.CHLOROPHYLL,
                    "chl chla chl_a chlor_a chlorophyll"
                            + " mass_concentration_of_chlorophyll_a_in_sea_water mass_concentration_of_chlorophyll_in_sea_water"),
            Map.entry(FieldRole.FOOD, "food"),
            Map.entry(FieldRole.ICE, "ice siconc aice icec soicecov ileadfra sea_ice_area_fraction"),
            Map.entry(FieldRole.U, "u uo water_u eastward_sea_water_velocity"),
            Map.entry(FieldRole.V, "v vo water_v northward_sea_water_velocity"),
            Map.entry(FieldRole.W, "w wo vovecrtz upward_sea_water_velocity"),
            Map.entry(
                    FieldRole.PAR,
                    "par surface_downwelling_photosynthetic_radiative_flux_in_air"
                            + " surface_downwelling_photosynthetic_photon_flux_in_air"),
            Map.entry(
                    FieldRole.MIXED_LAYER_DEPTH,
                    "mixed_layer_depth mld mld_m mlotst somxl010 ocean_mixed_layer_thickness"),
            Map.entry(FieldRole.YEAR_ANOMALY, "year_anomaly"),
            Map.entry(
                    FieldRole.BATHYMETRY,
                    "bathymetry deptho bathy_metry elevation rose sea_floor_depth_below_geoid"
                            + " sea_floor_depth_below_sea_surface height_above_mean_sea_level"),
            Map.entry(FieldRole.OVERWINTERING_DEPTH, "overwintering_depth"));

    /** Names in specific models and products, best first. Names joined by + are summed; ? marks an optional one. */
    private static final Map<FieldRole, String> MODEL_SPECIFIC = Map.of(
            FieldRole.TEMPERATURE,
            "toce_pot pot_temp thetao_pot toce_con thetao_con bigthetao water_temp t_an tos sosstsst sst_pot tos_pot sst_con tos_con"
                    + " analysed_sst surface_temperature sea_surface_foundation_temperature",
            FieldRole.CHLOROPHYLL,
            "nchl+dchl+pchl? chn+chd p1_chl+p2_chl+p3_chl+p4_chl chl1+chl2+chl3+chl4 spchl+diatchl+diazchl+coccochl?"
                    + " total_chlorophyll chlos chl_ocx mass_concentration_chlorophyll_concentration_in_sea_water"
                    + " mass_concentration_of_phytoplankton_expressed_as_chlorophyll_in_sea_water",
            FieldRole.FOOD,
            "phyc phy+phy2+pic? phn+phd p1_c+p2_c+p3_c+p4_c p1c+p2c+p3c+p4c spc+diatc+diazc+coccoc? phycos phytoplankton"
                    + " mole_concentration_of_phytoplankton_expressed_as_carbon_in_sea_water nanophytoplankton+diatom",
            FieldRole.ICE,
            "iiceconc iceconc ice_cover ice_conc ifrac sic sea_ice_fraction",
            FieldRole.U,
            "uoce vozocrtx uvel u_eastward uos ssu sozocrtx sea_water_x_velocity",
            FieldRole.V,
            "voce vomecrty vvel v_northward vos ssv somecrty sea_water_y_velocity",
            FieldRole.W,
            "woce wvel",
            FieldRole.MIXED_LAYER_DEPTH,
            "mldr10_1 hmxl ocean_mixed_layer_thickness_defined_by_sigma_theta",
            FieldRole.BATHYMETRY,
            "h ht depth_ocean bathy bathy_meter model_sea_floor_depth_below_geoid tmask bottom_level mbathy");

    /**
     * Names that a model uses in one output while another output holds the field under a better name, best first. A
     * search among mixed files ignores them, because it would join the two outputs into one series.
     */
    private static final Map<FieldRole, String> LAST_RESORT = Map.of(
            FieldRole.TEMPERATURE, "temp_sur surface_pot_temp surface_temp",
            FieldRole.CHLOROPHYLL, "sfc_chl",
            FieldRole.ICE, "siconc_cmor iceconc_pct",
            FieldRole.U, "u_sur_eastward u_sur usurf",
            FieldRole.V, "v_sur_northward v_sur vsurf",
            FieldRole.MIXED_LAYER_DEPTH, "mld_003 mldr10_3 ocean_mixed_layer_thickness_defined_by_sigma_t");

    /** Plankton variables measured in carbon or in nitrogen, whose files may say just "mmol m-3". */
    private static final String CARBON =
            "phyc|phycos|phy2?|pic|zoo2?|p[1-4]_?c|(sp|diat|diaz|cocco|zoo)c|.*_as_carbon_.*";

    private static final String NITROGEN = "phn|phd|zmi|zme|n(sm|md|lg)z?|ndi|.*_as_nitrogen_.*";

    private Aliases() {}

    /** Whether a name or standard name is a common one for a field. */
    public static boolean isCommon(FieldRole role, String name) {
        return words(COMMON, role).contains(name.toLowerCase(Locale.ROOT));
    }

    /** The model-specific names of a field, best first, in lower case. Each entry is one name, or several to sum. */
    public static List<List<String>> modelSpecific(FieldRole role) {
        return words(MODEL_SPECIFIC, role).stream()
                .map(sum -> List.of(sum.split("\\+", -1)))
                .toList();
    }

    /** The fallback names, best first, in lower case, for a file that is given for a field but has no other alias. */
    public static List<String> lastResort(FieldRole role) {
        return words(LAST_RESORT, role);
    }

    /** "C" or "N", if a name or standard name shows whether its moles are of carbon or nitrogen. */
    public static Optional<String> element(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        return Optional.ofNullable(lower.matches(CARBON) ? "C" : lower.matches(NITROGEN) ? "N" : null);
    }

    private static List<String> words(Map<FieldRole, String> table, FieldRole role) {
        String names = table.get(role.atSurface());
        return names == null ? List.of() : List.of(names.split(" ", -1));
    }
}
