package org.copeflow.models.bandara;

import java.util.stream.IntStream;
import org.copeflow.models.api.Parameters;
import org.copeflow.models.common.Stage;
import org.copeflow.models.common.TemperatureTable;

/** The environment during one step, indexed by depth in whole metres. It is overwritten for each step. */
final class WaterColumn {
    private static final double KELVIN = 273.15;

    final int bottom;
    final double[] ingestion; // the temperature factor of ingestion
    final double[] metabolism; // the temperature factor of metabolism
    final double[] belehradek; // the temperature factor of development, in the mixed layer only
    final double[] visualRisk; // Mv of a fully visible animal
    final double[] leastMass = new double[Stage.JUVENILES]; // this year's Wmin, by stage
    float[] food = new float[0];
    int mixedLayer;
    double brightness; // surface light as a fraction of max_light
    double otherRisk;
    double ceilingRisk;

    private final BandaraRates rates;
    private final TemperatureTable ingestionByTemperature;
    private final TemperatureTable metabolismByTemperature;
    private final TemperatureTable belehradekTable;
    private final double[] transmission;
    private final double brightnessPerWatt;
    private final double darkRisk;
    private final double brightRisk;
    private final double[] growthPotential;
    /** A sparse table for range-maximum queries: [k][z] is the best of the 2^k depths from z down. */
    private final short[][] best;

    private double anomaly = Double.NaN;

    WaterColumn(Parameters p, BandaraRates rates) {
        this.rates = rates;
        bottom = p.whole("column_depth");
        ingestion = new double[bottom + 1];
        metabolism = new double[bottom + 1];
        belehradek = new double[bottom + 1];
        visualRisk = new double[bottom + 1];
        growthPotential = new double[bottom + 1];
        best = new short[32 - Integer.numberOfLeadingZeros(bottom)][bottom + 1];
        ingestionByTemperature = new TemperatureTable(rates::ingestionByTemperature);
        metabolismByTemperature = new TemperatureTable(rates::metabolismByTemperature);
        belehradekTable = new TemperatureTable(rates::belehradek);
        transmission = IntStream.rangeClosed(0, bottom)
                .mapToDouble(z -> Math.exp(-p.number("light_attenuation") * z))
                .toArray();
        brightnessPerWatt = p.number("photons_per_joule") / p.number("max_light");
        darkRisk = p.number("visual_risk_dark");
        brightRisk = p.number("visual_risk_bright");
    }

    void set(
            float[] temperature,
            float[] newFood,
            double par,
            double mixedLayerDepth,
            double yearAnomaly,
            double visualScale) {
        food = newFood;
        brightness = par * brightnessPerWatt;
        mixedLayer = (int) Math.max(1, Math.min(bottom, mixedLayerDepth));
        for (int z = 1; z <= bottom; z++) {
            ingestion[z] = ingestionByTemperature.at(temperature[z]);
            metabolism[z] = metabolismByTemperature.at(temperature[z]);
            belehradek[z] = z <= mixedLayer ? belehradekTable.at(temperature[z]) : 0;
            visualRisk[z] =
                    visualScale * (darkRisk + (brightRisk - darkRisk) * Math.min(1, brightness * transmission[z]));
            growthPotential[z] = (temperature[z] + KELVIN) * food[z];
            best[0][z] = (short) z;
        }
        for (int k = 1; k < best.length; k++) {
            for (int z = 1; z + (1 << k) - 1 <= bottom; z++) {
                best[k][z] = better(best[k - 1][z], best[k - 1][z + (1 << (k - 1))]);
            }
        }
        if (yearAnomaly != anomaly) {
            anomaly = yearAnomaly;
            IntStream.range(Stage.N3.index(), Stage.JUVENILES)
                    .forEach(stage -> leastMass[stage] = rates.leastMass(stage, anomaly));
        }
    }

    /** The depth in a range with the largest (T + 273.15) F; the shallowest on ties. */
    int bestDepth(int from, int to) {
        int k = 31 - Integer.numberOfLeadingZeros(to - from + 1);
        return better(best[k][from], best[k][to - (1 << k) + 1]);
    }

    private short better(short upper, short lower) {
        return growthPotential[lower] > growthPotential[upper] ? lower : upper;
    }
}
