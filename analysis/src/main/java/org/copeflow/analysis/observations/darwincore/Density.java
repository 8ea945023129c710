package org.copeflow.analysis.observations.darwincore;

import java.util.Optional;
import org.copeflow.analysis.observations.CountUnit;

/** Animals per square metre, or per cubic metre if {@code volume}. */
record Density(double value, boolean volume) {
    /** Converts a count in some unit; empty if there is no unit or the result is not finite. */
    static Optional<Density> of(double value, Optional<CountUnit> unit) {
        return unit.map(per -> new Density(value / per.amount(), per.volume()))
                .filter(density -> Double.isFinite(density.value));
    }
}
