package org.copeflow.models.terui;

import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.copeflow.models.api.Frame;
import org.copeflow.models.api.Ledger;
import org.copeflow.models.api.Output;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.api.Recorder;
import org.copeflow.models.api.Setup;
import org.copeflow.models.api.Tally;
import org.copeflow.models.common.StateStream;
import org.copeflow.models.common.StationSimulation;
import org.copeflow.models.common.TemperatureTable;

/** A run of Terui's model: the NEMURO box and the cohorts, stepped in the order that docs/models/terui.md lists. */
final class TeruiSimulation extends StationSimulation {
    private static final int STATE_VERSION = 1;

    private final Parameters parameters;
    private final int stepsPerDay;
    private final Nemuro box;
    private final MixedLayer layer;
    private final Cohorts cohorts;
    private final Budgets budgets;

    TeruiSimulation(Setup setup) {
        super(setup);
        parameters = setup.parameters();
        stepsPerDay = Terui.HOURS * parameters.whole("steps_per_hour");
        box = new Nemuro(parameters);
        layer = new MixedLayer(parameters);
        cohorts = new Cohorts(parameters, 1.0 / stepsPerDay);
        budgets = new Budgets(box.nitrogen(), box.silicon());
    }

    @Override
    public List<Output> outputs() {
        return TeruiOutputs.ALL;
    }

    @Override
    public List<Ledger> ledgers() {
        return parameters.whole("probe_count") > 0
                ? List.of(TeruiOutputs.COHORT_LIVES, TeruiOutputs.PROBE_DAYS)
                : List.of(TeruiOutputs.COHORT_LIVES);
    }

    @Override
    public long stateBytes() {
        return 1 << 20;
    }

    @Override
    protected IntConsumer dayStepper(Frame frame, Recorder recorder) {
        float[][] temperature = frame.field("temperature", TemperatureTable.COLDEST, TemperatureTable.WARMEST);
        float[][] light = frame.field("daily_mean_par", 0, 2000);
        return day -> {
            Tally tally = recorder.tally(day);
            Consumer<Cohort> onRemoved = cohort ->
                    recorder.row(TeruiOutputs.COHORT_LIVES, day, TeruiOutputs.cohortRow(cohort, daysStepped()));
            double ingestionFactor = daysStepped() >= parameters.whole("ingestion_factor_day")
                    ? parameters.number("ingestion_factor")
                    : 1;
            midnight(frame.dayOfYear() + day);
            for (int step = 0; step < stepsPerDay; step++) {
                int hour = day * Terui.HOURS + step * Terui.HOURS / stepsPerDay;
                step(step, temperature[hour][0], light[hour][0], ingestionFactor, onRemoved);
                if (tally != null && 2 * (step + 1) == stepsPerDay) {
                    TeruiOutputs.recordNoon(tally, cohorts.all);
                }
            }
            budgets.closeDay();
            if (tally != null) {
                TeruiOutputs.recordEndOfDay(
                        tally, box, layer, cohorts, budgets, temperature[(day + 1) * Terui.HOURS - 1][0]);
                for (Cohort cohort : cohorts.all) {
                    if (cohort.probe && cohort.isCopepodite()) {
                        recorder.row(TeruiOutputs.PROBE_DAYS, day, TeruiOutputs.probeRow(cohort, daysStepped()));
                    }
                }
            }
        };
    }

    /** Seeding, probes and the migration of large zooplankton all happen at 00:00. */
    private void midnight(int dayOfYear) {
        budgets.beginDay();
        if (daysStepped() < parameters.whole("seed_days")) {
            cohorts.eggPool += parameters.number("seed_eggs");
        }
        long probeDay = daysStepped() - parameters.whole("probe_first_day");
        int spacing = parameters.whole("probe_spacing");
        if (probeDay >= 0 && probeDay % spacing == 0 && probeDay / spacing < parameters.whole("probe_count")) {
            cohorts.start((double) daysStepped(), true);
        }
        double[] pools = box.pools;
        double before = pools[Nemuro.ZL];
        if (parameters.isOn("ZL_migrates") && dayOfYear - 1 == parameters.whole("ZL_descent_day")) {
            pools[Nemuro.ZL_DEEP] = before;
            pools[Nemuro.ZL] = 0;
        } else if (parameters.isOn("ZL_migrates") && dayOfYear - 1 == parameters.whole("ZL_ascent_day")) {
            pools[Nemuro.ZL] = parameters.number("ZL_winter_survival") * pools[Nemuro.ZL_DEEP];
            pools[Nemuro.ZL_DEEP] = 0;
        }
        budgets.nitrogen[Budgets.MIGRATION] += pools[Nemuro.ZL] - before;
    }

    private void step(int step, double temperature, double par, double ingestionFactor, Consumer<Cohort> onRemoved) {
        double days = 1.0 / stepsPerDay;
        cohorts.emptyEggPool((double) daysStepped() + step / (double) stepsPerDay);
        double biomass = cohorts.biomass();
        double predation = biomass > 0 ? box.predation(temperature, biomass) / biomass : 0;
        Nemuro.CopepoditeFluxes flows =
                cohorts.feedAndDie(temperature, box.pools[Nemuro.PL], box.pools[Nemuro.ZS], predation, ingestionFactor);
        box.advance(days, temperature, par, layer, biomass, flows, budgets);
        layer.advance(days, temperature);
        cohorts.age((double) daysStepped() + (step + 1.0) / stepsPerDay, budgets, onRemoved);
    }

    @Override
    protected boolean isExtinct() {
        return parameters.number("seed_eggs") > 0
                && daysStepped() >= parameters.whole("seed_days")
                && cohorts.eggPool == 0
                && cohorts.all.stream().allMatch(cohort -> cohort.probe);
    }

    @Override
    protected void saveOrRestore(StateStream state) throws IOException {
        state.expect(STATE_VERSION);
        state.expect(stepsPerDay);
        state.syncAll(box.pools, budgets.expected);
        layer.depth = state.sync(layer.depth);
        layer.exchange = state.sync(layer.exchange);
        layer.deepening = state.sync(layer.deepening);
        cohorts.eggPool = state.sync(cohorts.eggPool);
        for (Cohort cohort : state.syncSize(cohorts.all, Cohort::new)) {
            cohort.saveOrRestore(state);
        }
    }
}
