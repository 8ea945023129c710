package org.copeflow.models.terui;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.copeflow.models.api.Axis;
import org.copeflow.models.api.Ledger;
import org.copeflow.models.api.Output;
import org.copeflow.models.api.Output.Kind;
import org.copeflow.models.api.Tally;

/** Declares and records the outputs and ledgers of Terui's model. */
final class TeruiOutputs {
    private static final List<String> ORDER =
            List.of("E", "nauplius", "C1", "C2", "C3", "C4", "C5", "adult", "diapause");
    /** Maps a cohort's stage to its index on the output axis, where diapause comes last. */
    private static final int[] AXIS_INDEX =
            Cohort.STAGES.stream().mapToInt(ORDER::indexOf).toArray();

    private static final List<String> POOL_NAMES = List.of(
            "small phytoplankton",
            "large phytoplankton",
            "small zooplankton",
            "large zooplankton",
            "predatory zooplankton",
            "nitrate",
            "ammonium",
            "particulate organic nitrogen",
            "dissolved organic nitrogen",
            "silicate",
            "opal",
            "large zooplankton wintering below the box");

    private static final Axis STAGE = Axis.labelled("stage", "life stage", ORDER);
    private static final Axis TERM = Axis.labelled("term", "term of the box's budget", Budgets.TERMS);
    private static final Output ABUNDANCE = Output.of(Kind.MEAN, "abundance", "m-3", "abundance by stage", STAGE);
    private static final Output WEIGHT = Output.of(Kind.WEIGHTED_MEAN, "weight", "mg", "carbon of an animal", STAGE);
    private static final Output GROWTH = Output.of(
            Kind.WEIGHTED_MEAN, "growth_rate", "d-1", "specific growth at noon, each cohort counting once", STAGE);
    private static final Output BIOMASS =
            Output.of(Kind.MEAN, "copepodite_nitrogen", "mmol m-3", "nitrogen in C1 to C5");
    private static final Output COHORTS = Output.of(Kind.MEAN, "cohorts", "1", "living cohorts, probes apart");
    private static final Output TEMPERATURE = Output.of(Kind.MEAN, "temperature", "degC", "temperature of the box");
    private static final Output MIXED_LAYER = Output.of(Kind.MEAN, "mixed_layer_depth", "m", "thickness of the box");
    private static final Output EXCHANGE =
            Output.of(Kind.MEAN, "exchange_rate", "d-1", "nutrient exchange with deep water");
    private static final Output NITROGEN_FLOW = Output.of(
            Kind.DOMAIN_TOTAL, "nitrogen_flow", "mmol m-3", "nitrogen into (positive) and out of the box", TERM);
    private static final Output SILICON_FLOW = Output.of(
            Kind.DOMAIN_TOTAL, "silicon_flow", "mmol m-3", "silicon into (positive) and out of the box", TERM);
    private static final Output NITROGEN_RESIDUAL = Output.of(
            Kind.MEAN, "nitrogen_residual", "mmol m-3", "nitrogen in the box less its start and all flows so far");
    private static final Output SILICON_RESIDUAL = Output.of(
            Kind.MEAN, "silicon_residual", "mmol m-3", "silicon in the box less its start and all flows so far");
    private static final List<Output> POOLS = IntStream.range(0, POOL_NAMES.size())
            .mapToObj(i -> Output.of(
                    Kind.MEAN,
                    Nemuro.POOLS.get(i),
                    "mmol m-3",
                    POOL_NAMES.get(i) + (i == Nemuro.SI || i == Nemuro.OPAL ? ", as silicon" : ", as nitrogen")))
            .toList();

    static final List<Output> ALL = Stream.concat(
                    Stream.of(
                            ABUNDANCE,
                            WEIGHT,
                            GROWTH,
                            BIOMASS,
                            COHORTS,
                            TEMPERATURE,
                            MIXED_LAYER,
                            EXCHANGE,
                            NITROGEN_FLOW,
                            SILICON_FLOW,
                            NITROGEN_RESIDUAL,
                            SILICON_RESIDUAL),
                    POOLS.stream())
            .toList();

    static final Ledger COHORT_LIVES = Ledger.of(
            "cohorts",
            "kind fate born nauplius C1 C2 C3 C4 C5 solid adult first_eggs copepodite_days mean_growth mean_ration");
    static final Ledger PROBE_DAYS = Ledger.of("probes", "born stage weight growth");

    private TeruiOutputs() {}

    static void recordNoon(Tally tally, List<Cohort> cohorts) {
        double[] sums = tally.sums(GROWTH);
        double[] counts = tally.weights(GROWTH);
        for (Cohort cohort : cohorts) {
            if (!cohort.probe && cohort.isCopepodite() && cohort.feedingDays > 0) {
                sums[AXIS_INDEX[cohort.stage]] += cohort.growth;
                counts[AXIS_INDEX[cohort.stage]]++;
            }
        }
    }

    static void recordEndOfDay(
            Tally tally, Nemuro box, MixedLayer layer, Cohorts cohorts, Budgets budgets, double temperature) {
        for (Cohort cohort : cohorts.all) {
            tally.add(ABUNDANCE, AXIS_INDEX[cohort.stage], cohort.density);
            tally.add(WEIGHT, AXIS_INDEX[cohort.stage], cohort.density * cohort.weight, cohort.density);
            tally.add(COHORTS, 0, cohort.probe ? 0 : 1);
        }
        tally.add(ABUNDANCE, Cohort.EGG, cohorts.eggPool);
        for (int pool = 0; pool < POOLS.size(); pool++) {
            tally.add(POOLS.get(pool), 0, box.pools[pool]);
        }
        for (int term = 0; term < TERM.size(); term++) {
            tally.add(NITROGEN_FLOW, term, budgets.nitrogen[term]);
            tally.add(SILICON_FLOW, term, budgets.silicon[term]);
        }
        double biomass = cohorts.biomass();
        tally.add(BIOMASS, 0, biomass);
        tally.add(TEMPERATURE, 0, temperature);
        tally.add(MIXED_LAYER, 0, layer.depth);
        tally.add(EXCHANGE, 0, layer.exchange);
        tally.add(NITROGEN_RESIDUAL, 0, box.nitrogen() + biomass - budgets.expected[0]);
        tally.add(SILICON_RESIDUAL, 0, box.silicon() - budgets.expected[1]);
    }

    /** The row of a cohort that ended {@code today}, in days since the first step. Its ration is in ug C a day. */
    static List<Object> cohortRow(Cohort cohort, long today) {
        List<Object> row = new ArrayList<>(List.of(cohort.probe ? "probe" : "real", String.valueOf(cohort.fate)));
        DoubleStream.of(cohort.entryTimes)
                .forEach(time -> row.add(Double.isNaN(time) ? "" : new Ledger.DaysAgo(today - (long) time)));
        row.addAll(List.of(
                cohort.feedingDays,
                cohort.summedGrowth / cohort.feedingDays,
                1000 * cohort.eaten / cohort.feedingDays));
        return row;
    }

    static List<Object> probeRow(Cohort probe, long today) {
        return List.of(
                new Ledger.DaysAgo(today - (long) probe.entryTimes[Cohort.EGG]),
                Cohort.STAGES.get(probe.stage),
                probe.weight,
                probe.growth);
    }
}
