package org.copeflow.producer.settings;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.copeflow.models.common.LightUnits;

/**
 * A physical quantity, with Copeflow's unit for it, its plausible range and the units that convert to it. The units are
 * listed explicitly because general unit parsers read the C of "mg C m-3" and "Deg C" as coulombs.
 */
public enum Quantity {
    TEMPERATURE("degC", -3, 40, "degC or K"),
    CHLOROPHYLL("mg m-3", 0, 1000, "mg m-3, ug L-1, ug kg-1, g m-3 or kg m-3"),
    CARBON(
            "mg C m-3",
            0,
            100_000,
            "mg C m-3, ug C L-1, mmol C m-3, mol C m-3, mol C kg-1, mmol N m-3, mol N m-3 or mol N kg-1"),
    FRACTION("1", 0, 1, "1 or %"),
    SPEED("m s-1", -10, 10, "m s-1, cm s-1 or mm s-1"),
    LIGHT("W m-2", 0, 2000, "W m-2, umol m-2 s-1 or mol m-2 d-1"),
    ANOMALY("1", -1, 1, "1"),
    LENGTH("m", -12_000, 12_000, "m, cm or km"),
    AS_STORED("", Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, "");

    /** The Redfield ratio in mg C per mmol N: 106 atoms of carbon to 16 of nitrogen. */
    public static final double REDFIELD_CARBON_PER_NITROGEN = 79.5;

    private static final double CARBON_MG_PER_MMOL = 12.011;
    private static final double SEA_WATER_KG_PER_LITRE = 1.025;

    /** A linear unit conversion: value = stored * factor + offset. */
    public record Conversion(double factor, double offset) {
        public double apply(double stored) {
            return stored * factor + offset;
        }
    }

    private final String unit;
    private final double min;
    private final double max;
    private final String knownUnits;

    Quantity(String unit, double min, double max, String known) {
        this.unit = unit;
        this.min = min;
        this.max = max;
        this.knownUnits = known;
    }

    public String unit() {
        return unit;
    }

    /** The accepted units, for a message. */
    public String knownUnits() {
        return knownUnits;
    }

    /** Whether a value is possible, allowing for the rounding of packed and single-precision data. */
    public boolean isPlausible(double value) {
        return value >= min - 1e-4 && value <= max + 1e-4;
    }

    /** Whether a value is only slightly negative, as a model's advection scheme can leave plankton. */
    public boolean isUndershoot(double value) {
        return value < 0 && value > (this == CHLOROPHYLL ? -0.5 : this == CARBON ? -20 : 0);
    }

    public double clamp(double value) {
        return Math.max(min, Math.min(max, value));
    }

    /** Describes an out-of-range value, for a message. */
    public String outOfRange(double value) {
        return String.format(Locale.ROOT, "%.6g %s, outside the possible %.0f to %.0f", value, unit, min, max);
    }

    /** The conversion from a unit, including units of nitrogen at {@code carbonPerNitrogen} mg C per mmol N. */
    public Optional<Conversion> conversionFrom(String units, double carbonPerNitrogen) {
        Double nitrogen = this == CARBON
                ? Map.of("mmolnm-3", 1.0, "umolnl-1", 1.0, "molnm-3", 1e3, "molnkg-1", 1e6 * SEA_WATER_KG_PER_LITRE)
                        .get(plain(units))
                : null;
        return nitrogen == null ? conversionFrom(units) : Optional.of(new Conversion(nitrogen * carbonPerNitrogen, 0));
    }

    public Optional<Conversion> conversionFrom(String units) {
        String plain = plain(units);
        if (this == TEMPERATURE) {
            return plain.matches("(deg(rees?)?|°|º)?(k|kelvins?)")
                    ? Optional.of(new Conversion(1, -273.15))
                    : Optional.of(new Conversion(1, 0))
                            .filter(same -> plain.matches("(deg(rees?)?|°|º)?(c|cel[sc]ius|centigrade)"));
        }
        double factor = factorFrom(plain);
        return Double.isNaN(factor) ? Optional.empty() : Optional.of(new Conversion(factor, 0));
    }

    /** The factor from a normalised unit to Copeflow's; NaN if the unit is unknown. */
    private double factorFrom(String plain) {
        return switch (this) {
            case TEMPERATURE, AS_STORED -> Double.NaN;
            case CHLOROPHYLL ->
                switch (plain) {
                    case "mgm-3", "ugl-1" -> 1;
                    case "gm-3", "mgl-1" -> 1e3;
                    case "kgm-3", "gl-1" -> 1e6;
                    case "ugkg-1" -> SEA_WATER_KG_PER_LITRE;
                    default -> Double.NaN;
                };
            case CARBON ->
                switch (plain) {
                    case "mgcm-3", "mgm-3", "ugcl-1", "ugl-1" -> 1;
                    case "mmolcm-3", "umolcl-1" -> CARBON_MG_PER_MMOL;
                    case "molcm-3" -> 1e3 * CARBON_MG_PER_MMOL;
                    case "molcl-1" -> 1e6 * CARBON_MG_PER_MMOL;
                    case "molckg-1" -> 1e6 * SEA_WATER_KG_PER_LITRE * CARBON_MG_PER_MMOL;
                    default -> Double.NaN;
                };
            case FRACTION ->
                switch (plain) {
                    case "1", "fraction", "0-1", "-", "none", "dimensionless", "nondimensional", "m2m-2" -> 1;
                    case "%", "percent" -> 0.01;
                    default -> Double.NaN;
                };
            case SPEED ->
                Map.of("ms-1", 1.0, "cms-1", 0.01, "mms-1", 0.001, "md-1", 1 / 86_400.0)
                        .getOrDefault(plain, Double.NaN);
            case LIGHT ->
                switch (plain) {
                    case "wm-2" -> 1;
                    case "umolm-2s-1" -> 1 / LightUnits.PHOTON_UMOL_PER_JOULE;
                    case "molm-2d-1" -> 1e6 / 86_400 / LightUnits.PHOTON_UMOL_PER_JOULE;
                    default -> Double.NaN;
                };
            case ANOMALY -> plain.equals("1") ? 1 : Double.NaN;
            case LENGTH -> Map.of("m", 1.0, "cm", 0.01, "km", 1000.0).getOrDefault(plain, Double.NaN);
        };
    }

    /** Whether a unit of food says that it is of carbon or of nitrogen. */
    public static boolean namesAnElement(String units) {
        return plain(units).matches(".*(g|mol)[cn](m-3|l-1|kg-1)");
    }

    /** Normalises a unit, so that "mg/m^3", "milligram m-3" and "mg.m**-3" are spelt alike. */
    private static String plain(String units) {
        return units.toLowerCase(Locale.ROOT)
                .replaceAll("[µμ]|micro", "u")
                .replace("³", "3")
                .replace("²", "2")
                .replace("¹", "1")
                .replaceAll("[⁻−]", "-")
                .replace("milli", "m")
                .replace("centim", "cm")
                .replace("kilo", "k")
                .replaceAll("met(er|re)s?", "m")
                .replaceAll("grams?", "g")
                .replaceAll("lit(er|re)s?", "l")
                .replaceAll("sec(onds?)?", "s")
                .replaceAll("chl(orophyll)?[ _-]?a?", "")
                .replace("watt", "w")
                .replace("day", "d")
                .replaceAll("ein(steins?)?", "mol")
                .replaceAll("photons?|quanta", "")
                .replace(" per ", "/")
                .replaceAll("moles?", "mol")
                .replaceAll("-(?=[a-z/ ])", "")
                .replace("carbon", "c")
                .replace("nitrogen", "n")
                .replaceAll("[\\s_.*^()·⋅]", "")
                .replaceAll("/([a-z]+)(\\d)", "$1-$2")
                .replaceAll("/([a-z]+)$", "$1-1");
    }
}
