package org.copeflow.models.basin;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.copeflow.models.api.ForcingNeed;
import org.copeflow.models.api.Model;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.api.Setup;
import org.copeflow.models.api.Simulation;

/** The base of the two models that run on the basin engine, Wilson et al. 2016 and Speirs et al. 2006. */
public abstract class BasinModel implements Model {
    protected abstract BasinBiology biology(Parameters parameters);

    /** Asks for each of the two optional fields only if the seasonal process that uses it is switched on. */
    @Override
    public List<ForcingNeed> forcing(Parameters parameters) {
        List<ForcingNeed> needs = new ArrayList<>(List.of(
                ForcingNeed.daily(BasinForcing.TEMPERATURE, "degC"),
                ForcingNeed.daily(BasinForcing.DEEP_TEMPERATURE, "degC"),
                ForcingNeed.daily(BasinForcing.FOOD, "mg m-3")));
        if (parameters.number("warm_layer_avoidance") > 0) {
            needs.add(ForcingNeed.daily(BasinForcing.SUBSURFACE_TEMPERATURE, "degC")
                    .ifAvailable());
        }
        if (parameters.number("bank_mortality") > 0) {
            needs.add(ForcingNeed.daily(BasinForcing.SEA_DEPTH, "m").ifAvailable());
        }
        return List.copyOf(needs);
    }

    @Override
    public Simulation start(Setup setup) {
        Map<String, Object> values = new HashMap<>(setup.parameters().values());
        // A tagged part loses a class only when the whole population does.
        values.put("extinction_density", 0.0);
        return new BasinSimulation(
                biology(setup.parameters()), () -> biology(new Parameters(parameters(setup.species()), values)), setup);
    }
}
