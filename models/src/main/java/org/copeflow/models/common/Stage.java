package org.copeflow.models.common;

import java.util.List;
import java.util.stream.Stream;
import org.copeflow.models.api.Axis;

/** The life stages of Calanus in order: egg, six nauplii, five copepodites and adult. */
public enum Stage {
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

    /** The number of stages before the adult, which is also the adult's index in arrays by stage. */
    public static final int JUVENILES = 12;

    public static final List<Stage> ALL = List.of(values());

    /** The stages, then all animals in diapause. */
    public static final List<String> LABELS =
            Stream.concat(ALL.stream().map(Stage::label), Stream.of("diapause")).toList();

    /** The stage axis of every Calanus output. */
    public static final Axis AXIS = Axis.labelled("stage", "life stage", LABELS);

    /** The index of diapause on {@link #AXIS}. */
    public static final int DIAPAUSE = JUVENILES + 1;

    @SuppressWarnings("EnumOrdinal") // the order of the constants is the order of life
    public int index() {
        return ordinal();
    }

    public String label() {
        return this == ADULT ? "adult" : name();
    }
}
