package org.copeflow.models.brennan;

import org.copeflow.models.api.InvalidInputException;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.common.Stage;

/**
 * The rate functions of docs/models/brennan.md. Masses are in ug C, food in mg C m-3 and temperatures in degC; stages
 * count from 0. Ingestion I and basal respiration Rb are each the product of their "By" factors.
 */
final class BrennanRates {
    private static final int FIRST_FEEDING = Stage.N3.index();

    private final Parameters parameters;
    private final double ingestionHalfSaturation;
    private final double developmentHalfSaturation;
    private final boolean limitsAllStages;
    private final boolean scarcityShortens;
    private final double lipidFirstMass;
    private final double lipidFullMass;
    private final double fullLipidFraction;
    private final double curveMiddle;
    private final double curveWidth;
    private final double curveStart;
    private final double curveRise;

    BrennanRates(Parameters p) {
        parameters = p;
        ingestionHalfSaturation = p.number("ingestion_half_saturation");
        developmentHalfSaturation = p.number("development_half_saturation");
        limitsAllStages = p.isOn("food_limits_all_stages");
        scarcityShortens = p.is("food_limitation", "shortens");
        lipidFirstMass = p.number("lipid_first_mass");
        lipidFullMass = p.number("lipid_full_mass");
        fullLipidFraction = p.number("lipid_share");
        curveMiddle = p.number("lipid_curve_middle");
        curveWidth = p.number("lipid_curve_width");
        curveStart = logistic(lipidFirstMass);
        curveRise = logistic(lipidFullMass) - curveStart;
        if (curveRise <= 0) {
            throw new InvalidInputException(
                    "lipid_first_mass must be below lipid_full_mass, and near lipid_curve_middle.");
        }
    }

    /** 0.01319 M^0.7516, per hour */
    double ingestionByMass(double structure) {
        return param("ingestion_coefficient") * Math.pow(structure, param("ingestion_exponent"));
    }

    /** 1.1833 exp(0.0761 T) */
    double ingestionByTemperature(double temperature) {
        return param("ingestion_cold_factor") * Math.exp(param("ingestion_warming") * temperature);
    }

    /** F^2 / (27^2 + F^2) */
    double ingestionByFood(double food) {
        return food * food / (ingestionHalfSaturation * ingestionHalfSaturation + food * food);
    }

    /** 0.0010377 (M + L)^0.7502, per hour */
    double respirationByMass(double mass) {
        return param("respiration_coefficient") * Math.pow(mass, param("respiration_exponent"));
    }

    /** 1.2065 exp(0.0849 T) */
    double respirationByTemperature(double temperature) {
        return param("respiration_cold_factor") * Math.exp(param("respiration_warming") * temperature);
    }

    /** Belehradek's temperature function, for both development and mortality: (T + 13.66)^2.05. */
    double belehradek(double temperature) {
        return Math.pow(temperature + param("development_offset"), param("development_exponent"));
    }

    /** 1 / a_dev: times {@link #belehradek}, the fraction of the stage that is completed in a day. */
    double development(int stage) {
        return 1 / param("development_" + Stage.ALL.get(stage));
    }

    /** The food limitation of development: f = F^2 / (10^2 + F^2), for the stages that feed. */
    double developmentByFood(int stage, double food) {
        if (stage < FIRST_FEEDING && !limitsAllStages) {
            return 1;
        }
        double limitation = food * food / (developmentHalfSaturation * developmentHalfSaturation + food * food);
        return scarcityShortens ? 1 / limitation : limitation;
    }

    /** The structure needed to leave a stage before C5. */
    double moultMass(int stage) {
        return param("moult_mass_" + Stage.ALL.get(parameters.is("moult_mass_is_to", "enter") ? stage + 1 : stage));
    }

    /** (0.01 + 0.6 exp(-0.7 s)) / belehradek(7.5): times {@link #belehradek}, the mortality per day. */
    double mortality(int stage) {
        double young = param("mortality_of_young") * Math.exp(-param("mortality_stage_decline") * stage);
        return (param("mortality_floor") + young) / belehradek(param("mortality_reference_temperature"));
    }

    /** The fraction lambda of surplus carbon that is stored as lipid, before any cap. */
    double lipidFraction(double structure) {
        if (structure <= lipidFirstMass) {
            return 0;
        }
        return structure >= lipidFullMass
                ? fullLipidFraction
                : fullLipidFraction * (logistic(structure) - curveStart) / curveRise;
    }

    private double param(String name) {
        return parameters.number(name);
    }

    private double logistic(double structure) {
        return 1 / (1 + Math.exp((curveMiddle - structure) / curveWidth));
    }
}
