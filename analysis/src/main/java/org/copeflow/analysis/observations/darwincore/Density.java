package org.copeflow.analysis.observations.darwincore;

import java.util.Optional;
import org.copeflow.analysis.observations.CountUnit;

/** Animals in a square or a cubic metre. */
record Density(double value, boolean volume) {
    /** Empty unless the unit is a number of animals per area or volume. */
    static Optional<Density> of(double value, Optional<CountUnit> unit) {
        return unit.map(per -> new Density(value / per.amount(), per.volume()))
                .filter(density -> Double.isFinite(density.value));
    }
}
