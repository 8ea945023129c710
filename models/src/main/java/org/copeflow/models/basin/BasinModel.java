package org.copeflow.models.basin;

import java.util.ArrayList;
import java.util.List;
import org.copeflow.models.api.ForcingNeed;
import org.copeflow.models.api.Model;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.api.Setup;
import org.copeflow.models.api.Simulation;

/** A model on the engine that Wilson et al. 2016 and Speirs et al. 2006 share. */
public abstract class BasinModel implements Model {
    protected abstract BasinBiology biology(Parameters parameters);

    /** The two optional fields are asked for only when the addition that uses them is on. */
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
        return new BasinSimulation(biology(setup.parameters()), setup);
    }
}
