package org.copeflow.models.basin;

import java.util.List;
import org.copeflow.models.api.ForcingNeed;
import org.copeflow.models.api.Model;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.api.Setup;
import org.copeflow.models.api.Simulation;

/** A model on the engine that Wilson et al. 2016 and Speirs et al. 2006 share. */
abstract class BasinModel implements Model {
    static final String TEMPERATURE = "temperature";
    static final String DEEP_TEMPERATURE = "deep_temperature";
    static final String FOOD = "food";

    abstract Biology biology(Parameters parameters);

    @Override
    public List<ForcingNeed> forcing(Parameters parameters) {
        return List.of(
                ForcingNeed.daily(TEMPERATURE, "degC"),
                ForcingNeed.daily(DEEP_TEMPERATURE, "degC"),
                ForcingNeed.daily(FOOD, "mg m-3"));
    }

    @Override
    public Simulation start(Setup setup) {
        return new BasinSimulation(biology(setup.parameters()), setup);
    }
}
