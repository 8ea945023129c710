package org.copeflow.models.basin;

import static org.copeflow.models.api.Parameter.Source.ASSUMED;
import static org.copeflow.models.api.Parameter.Source.PUBLISHED;
import static org.copeflow.models.api.Parameter.Source.REPAIRED;

import org.copeflow.models.api.Parameter.Source;
import org.copeflow.models.parts.ParameterList;
import org.copeflow.models.parts.Stage;

/** The parameters that Wilson's and Speirs's models both have. */
final class SharedParameters {
    static final String FINMARCHICUS = "finmarchicus";
    static final String HELGOLANDICUS = "helgolandicus";

    private static final int[] LAST_CLASS_FINMARCHICUS = {2, 5, 8, 11, 14, 17, 20, 25, 30, 35, 41, 57};
    private static final int[] LAST_CLASS_HELGOLANDICUS = {1, 4, 6, 11, 15, 19, 27, 31, 36, 42, 47, 57};
    private static final double[] MORTALITY = {.182, .336, .336, .149, .026, .026, .026, .015, 0, .02, .02, .15};
    private static final double[] WEIGHT = {.5, .33, .49, 1, 1.5, 2.1, 2.8, 4.2, 13, 23, 64, 170};

    private SharedParameters() {}

    // spotless:off
    static void declare(ParameterList p, String species, Source stageTable, Source backgroundFraction) {
        boolean helgolandicus = species.equals(HELGOLANDICUS);
        p.add("development_food_scale", "Fg", 29.2, "mg C m-3", 0.001, 1000, PUBLISHED, "food that gives 63 % of the full development rate");
        p.add("food_half_saturation", "Fh", 82.02, "mg C m-3", 0.001, 10000, PUBLISHED, "food that gives half the full ingestion or egg rate");
        p.add("female_fraction", "", 0.5, "1", 0.01, 1, PUBLISHED, "share of adults that are female");
        p.add("mortality_exponent", "z", helgolandicus ? 4.1 : 7.0, "1", 0, 20, PUBLISHED, "how steeply mortality rises with temperature");
        p.add("mortality_cold_fraction", "g0", 0.65, "1", 0, 1, PUBLISHED, "mortality at 0 degC over that at the reference temperature");
        p.add("mortality_reference_temperature", "Tc", 8.0, "degC", 1, 40, PUBLISHED, "where the temperature factor is 1");
        p.add("background_fraction", "v", 0.2, "1", 0, 10, backgroundFraction, "background over nominal mortality of developers");
        p.add("adult_mortality", "muA", 0.01, "d-1", 0, 10, PUBLISHED, "background mortality of adults");
        p.add("diapause_mortality", "muD", 0.01, "d-1", 0, 0.5, REPAIRED, "mortality in diapause");
        p.add("density_dependence", "phi", 3e-6, "m3 ug-1", 0, 1, PUBLISHED, "rise of mortality with biomass");
        p.add("layer_depth", "H", 20.0, "m", 0.001, 10000, REPAIRED, "layer that holds the surface biomass");
        p.add("diapause", "", true, "", 0, 1, PUBLISHED, "whether any animal enters diapause");
        p.add("diapause_classes", "", 100, "1", 2, 1000, PUBLISHED, "classes that diapause is divided into");
        p.add("seed_eggs", "", 100.0, "m-2 d-1", 0, 1e9, ASSUMED, "eggs added while seeding");
        p.add("seed_days", "", 365, "d", 0, 1e6, ASSUMED, "days of seeding, from the first day stepped");
        p.add("seed_west", "", helgolandicus ? -30.0 : -180.0, "degrees_east", -180, 180, ASSUMED, "no cell west of this is seeded");
        int[] lastClass = helgolandicus ? LAST_CLASS_HELGOLANDICUS : LAST_CLASS_FINMARCHICUS;
        for (int s = 0; s < Stage.JUVENILES; s++) {
            Stage stage = Stage.ALL.get(s);
            p.add("last_class_" + stage, "", lastClass[s], "1", 1, 1000, stageTable, "last development class of the stage");
            p.add("mortality_" + stage, "", MORTALITY[s], "d-1", 0, 10, stageTable, "nominal mortality of the stage");
            p.add("weight_" + stage, "", WEIGHT[s], "ug", 0.001, 10000, stageTable, "dry weight of the stage");
        }
    }
    // spotless:on
}
