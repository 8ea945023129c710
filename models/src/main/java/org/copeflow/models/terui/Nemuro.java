package org.copeflow.models.terui;

import java.util.List;
import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.common.LightUnits;

/**
 * The NEMURO plankton model in one mixed-layer box, with the symbols of docs/models/terui.md. Pools are in mmol N m-3,
 * or mmol Si m-3 for Si and Opal, and rates are per day.
 */
final class Nemuro {
    /**
     * Small and large phytoplankton; small, large and predatory zooplankton; nutrients and detritus; and the large
     * zooplankton that are overwintering below the box.
     */
    static final List<String> POOLS =
            List.of("PS", "PL", "ZS", "ZL", "ZP", "NO3", "NH4", "PON", "DON", "Si", "Opal", "ZL_deep");

    static final int PS = 0;
    static final int PL = 1;
    static final int ZS = 2;
    static final int ZL = 3;
    static final int ZP = 4;
    static final int NO3 = 5;
    static final int NH4 = 6;
    static final int PON = 7;
    static final int DON = 8;
    static final int SI = 9;
    static final int OPAL = 10;
    static final int ZL_DEEP = 11;
    static final int LIVING_POOLS = 5;

    /** The grazing fluxes g1 to g8, each named prey_grazer. */
    static final List<String> LINKS =
            List.of("PS_ZS", "PS_ZL", "PL_ZL", "ZS_ZL", "PL_ZP", "ZS_ZP", "ZL_ZP", "copepodites_ZP");

    /** The nitrogen that the copepodites take from the box and return to it, per day: cPL, cZS, cExc and cDead. */
    static final class CopepoditeFluxes {
        double eatenPL;
        double eatenZS;
        double excreted;
        double dead;
    }

    /** The maximum growth rate and half-saturation constants of one phytoplankton group. */
    private record Uptake(double maximum, double halfNitrate, double halfAmmonium) {
        Uptake(Parameters p, String pool) {
            this(p.number("growth_" + pool), p.number("half_NO3_" + pool), p.number("half_NH4_" + pool));
        }
    }

    final double[] pools;

    private final Uptake small;
    private final Uptake large;
    private final double[] mortality;
    private final double[] grazing;
    private final double[] threshold;
    private final double warming;
    private final double respiration;
    private final double respirationWarming;
    private final double exudation;
    private final double optimumLight;
    private final double waterAttenuation;
    private final double selfShading;
    private final int layers;
    private final double inhibition;
    private final double halfSilicate;
    private final double siliconRatio;
    private final double ivlev;
    private final double preferencePL;
    private final double preferenceZS;
    private final boolean copepoditesPreferred;
    private final double toGrowth;
    private final double toAmmonium;
    private final double copepodEgestion;
    private final double nitrification;
    private final double ponToAmmonium;
    private final double ponToDon;
    private final double donToAmmonium;
    private final double opalToSilicate;
    private final double sinking;
    private final double deepNitrate;
    private final double deepSilicate;

    Nemuro(Parameters p) {
        pools = POOLS.stream().mapToDouble(pool -> p.number("start_" + pool)).toArray();
        small = new Uptake(p, "PS");
        large = new Uptake(p, "PL");
        mortality = POOLS.stream()
                .limit(LIVING_POOLS)
                .mapToDouble(pool -> p.number("mortality_" + pool))
                .toArray();
        grazing =
                LINKS.stream().mapToDouble(link -> p.number("grazing_" + link)).toArray();
        threshold = LINKS.stream()
                .mapToDouble(link -> p.number("threshold_" + link))
                .toArray();
        warming = p.number("nemuro_warming");
        respiration = p.number("respiration");
        respirationWarming = p.number("respiration_warming");
        exudation = p.number("exudation");
        optimumLight = p.number("optimum_light") * LightUnits.WATTS_PER_LANGLEY_MINUTE;
        waterAttenuation = p.number("water_attenuation");
        selfShading = p.number("self_shading");
        layers = p.whole("light_layers");
        inhibition = p.number("ammonium_inhibition");
        halfSilicate = p.number("half_Si_PL");
        siliconRatio = p.number("silicon_per_nitrogen");
        ivlev = p.number("grazing_ivlev");
        preferencePL = p.number("preference_PL");
        preferenceZS = p.number("preference_ZS");
        copepoditesPreferred = p.isOn("copepodites_in_preferences");
        toGrowth = p.number("grazing_to_growth");
        toAmmonium = p.number("grazing_to_NH4");
        copepodEgestion = 1 - p.number("assimilation_efficiency");
        nitrification = p.number("nitrification");
        ponToAmmonium = p.number("decay_PON_NH4");
        ponToDon = p.number("decay_PON_DON");
        donToAmmonium = p.number("decay_DON_NH4");
        opalToSilicate = p.number("decay_Opal_Si");
        sinking = p.number("sinking");
        deepNitrate = p.number("deep_NO3");
        deepSilicate = p.number("deep_Si");
        if (toGrowth + toAmmonium > 1) {
            throw new InvalidInputException("grazing_to_growth and grazing_to_NH4 must not add up to more than 1.");
        }
    }

    /** The total of the box's nine nitrogen pools. */
    double nitrogen() {
        double sum = 0;
        for (int pool = PS; pool <= DON; pool++) {
            sum += pools[pool];
        }
        return sum;
    }

    double silicon() {
        return pools[SI] + pools[OPAL] + siliconRatio * pools[PL];
    }

    /** g8: predation by ZP on a biomass of copepodites. */
    double predation(double temperature, double copepodites) {
        return Math.exp(warming * temperature) * grazingRate(7, copepodites) * pools[ZP];
    }

    /** A link's maximum grazing rate times the Ivlev response with threshold t: v(x) = max(0, 1 - exp(1.4 (t - x))). */
    private double grazingRate(int link, double prey) {
        return prey > threshold[link] ? grazing[link] * (1 - Math.exp(ivlev * (threshold[link] - prey))) : 0;
    }

    /** Light limitation L: the mean of Steele's curve u exp(1 - u) over the mixed layer, by the trapezoid rule. */
    private double lightFactor(double par, double mixedLayer) {
        double perLayer = Math.exp(-(waterAttenuation + selfShading * (pools[PS] + pools[PL])) * mixedLayer / layers);
        double u = par / optimumLight;
        double sum = 0;
        for (int j = 0; j <= layers; j++, u *= perLayer) {
            sum += (j == 0 || j == layers ? 0.5 : 1) * u * Math.exp(1 - u);
        }
        return sum / layers;
    }

    /** One forward Euler step. {@code biomass} is B, the copepodites' nitrogen at the start of the step. */
    void advance(
            double dt,
            double temperature,
            double par,
            MixedLayer layer,
            double biomass,
            CopepoditeFluxes copepods,
            Budgets budgets) {
        double ps = pools[PS];
        double pl = pools[PL];
        double zs = pools[ZS];
        double zl = pools[ZL];
        double zp = pools[ZP];
        double no3 = pools[NO3];
        double nh4 = pools[NH4];
        double q = Math.exp(warming * temperature);
        double r = respiration * Math.exp(respirationWarming * temperature);
        double light = lightFactor(par, layer.depth);

        double inhibited = Math.exp(-inhibition * nh4);
        double nS = no3 / (no3 + small.halfNitrate()) * inhibited;
        double aS = nh4 / (nh4 + small.halfAmmonium());
        double nL = no3 / (no3 + large.halfNitrate()) * inhibited;
        double aL = nh4 / (nh4 + large.halfAmmonium());
        double grossS = small.maximum() * (nS + aS) * q * light * ps;
        double grossL = large.maximum() * Math.min(nL + aL, pools[SI] / (pools[SI] + halfSilicate)) * q * light * pl;
        double uptakeS = grossS - r * ps;
        double uptakeL = grossL - r * pl;
        double fromNitrate = (nS > 0 ? nS / (nS + aS) * uptakeS : 0) + (nL > 0 ? nL / (nL + aL) * uptakeL : 0);
        double netL = (1 - exudation) * grossL - r * pl;

        double largePrey = zl + (copepoditesPreferred ? biomass : 0);
        double g1 = q * grazingRate(0, ps) * zs;
        double g2 = q * grazingRate(1, ps) * zl;
        double g3 = q * grazingRate(2, pl) * zl;
        double g4 = q * grazingRate(3, zs) * zl;
        double g5 = q * grazingRate(4, pl) * Math.exp(-preferencePL * (zs + largePrey)) * zp;
        double g6 = q * grazingRate(5, zs) * Math.exp(-preferenceZS * largePrey) * zp;
        double g7 = q * grazingRate(6, zl) * zp;
        double g8 = predation(temperature, biomass);
        double grazed = g1 + g2 + g3 + g4 + g5 + g6 + g7 + g8;

        double[] change = new double[OPAL + 1];
        double died = 0;
        for (int pool = 0; pool < LIVING_POOLS; pool++) {
            change[pool] = -mortality[pool] * q * pools[pool] * pools[pool];
            died -= change[pool];
        }
        double lostPL = -change[PL] + g3 + g5 + copepods.eatenPL;
        double nitrateIn = layer.exchange * (deepNitrate - no3);
        double silicateIn = layer.exchange * (deepSilicate - pools[SI]);
        double ponOut = sinking * pools[PON] / layer.depth;
        double opalOut = sinking * pools[OPAL] / layer.depth;

        change[PS] += (1 - exudation) * grossS - r * ps - g1 - g2;
        change[PL] = netL - lostPL;
        change[ZS] += toGrowth * g1 - g4 - g6 - copepods.eatenZS;
        change[ZL] += toGrowth * (g2 + g3 + g4) - g7;
        change[ZP] += toGrowth * (g5 + g6 + g7 + g8);
        change[NO3] = -fromNitrate + nitrification * q * nh4 + nitrateIn;
        change[NH4] = fromNitrate
                - uptakeS
                - uptakeL
                - nitrification * q * nh4
                + ponToAmmonium * q * pools[PON]
                + donToAmmonium * q * pools[DON]
                + toAmmonium * grazed
                + copepods.excreted;
        change[PON] = died
                + (1 - toGrowth - toAmmonium) * grazed
                + copepodEgestion * (copepods.eatenPL + copepods.eatenZS)
                + copepods.dead
                - (ponToAmmonium + ponToDon) * q * pools[PON]
                - ponOut;
        change[DON] = exudation * (grossS + grossL) + ponToDon * q * pools[PON] - donToAmmonium * q * pools[DON];
        change[SI] = -siliconRatio * netL + opalToSilicate * q * pools[OPAL] + silicateIn;
        change[OPAL] = siliconRatio * lostPL - opalToSilicate * q * pools[OPAL] - opalOut;

        for (int pool = 0; pool <= OPAL; pool++) {
            pools[pool] += dt * change[pool];
            if (pools[pool] < 0 || !Double.isFinite(pools[pool])) {
                throw new InvalidInputException("the pool " + POOLS.get(pool) + " has become " + (float) pools[pool]
                        + ", so these rates are too fast for the step; raise steps_per_hour.");
            }
        }
        budgets.nitrogen[Budgets.EXCHANGE] += dt * nitrateIn;
        budgets.nitrogen[Budgets.SINKING] -= dt * ponOut;
        budgets.silicon[Budgets.EXCHANGE] += dt * silicateIn;
        budgets.silicon[Budgets.SINKING] -= dt * opalOut;
    }
}
