package org.copeflow.models.basin;

import java.util.List;

/** The surface stages, in order. */
enum Stage {
    E,
    N1,
    N2,
    N3,
    N4,
    N5,
    N6,
    C1,
    C2,
    C3,
    C4,
    C5,
    ADULT;

    /** The stages before the adult, which are also the adult's index in arrays by stage. */
    static final int JUVENILES = 12;

    static final List<Stage> ALL = List.of(values());

    @SuppressWarnings("EnumOrdinal") // the order of the constants is the order of life
    int index() {
        return ordinal();
    }

    String label() {
        return this == ADULT ? "adult" : name();
    }
}
