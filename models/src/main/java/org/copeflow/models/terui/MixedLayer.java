package org.copeflow.models.terui;

import org.copeflow.models.api.Parameters;

/** The mixed layer's depth H in m and nutrient exchange rate E per day, which relax towards winter or summer values. */
final class MixedLayer {
    private record Season(double depth, double exchange, double relaxationDays) {
        Season(Parameters p, String name) {
            this(p.number(name + "_mixed_layer"), p.number(name + "_exchange"), p.number(name + "_relaxation"));
        }
    }

    double depth;
    double exchange;
    boolean deepening;

    private final double mixingTemperature;
    private final Season winter;
    private final Season summer;

    MixedLayer(Parameters p) {
        depth = p.number("start_mixed_layer");
        exchange = p.number("start_exchange");
        mixingTemperature = p.number("mixing_temperature");
        winter = new Season(p, "winter");
        summer = new Season(p, "summer");
    }

    void advance(double days, double temperature) {
        // The idealised year hits the threshold exactly, twice; the season then does not change.
        deepening = temperature == mixingTemperature ? deepening : temperature < mixingTemperature;
        Season season = deepening ? winter : summer;
        depth += days * (season.depth() - depth) / season.relaxationDays();
        exchange += days * (season.exchange() - exchange) / season.relaxationDays();
    }
}
