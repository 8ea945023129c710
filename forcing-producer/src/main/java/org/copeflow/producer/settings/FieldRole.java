package org.copeflow.producer.settings;

import java.util.Locale;
import java.util.stream.Stream;

/** The forcing fields that a configuration can supply, each with its physical quantity. */
public enum FieldRole {
    TEMPERATURE(Quantity.TEMPERATURE),
    /** The temperature below the summer thermocline. */
    SUBSURFACE_TEMPERATURE(Quantity.TEMPERATURE),
    DEEP_TEMPERATURE(Quantity.TEMPERATURE),
    CHLOROPHYLL(Quantity.CHLOROPHYLL),
    FOOD(Quantity.CARBON),
    ICE(Quantity.FRACTION),
    U(Quantity.SPEED),
    V(Quantity.SPEED),
    DEEP_U(Quantity.SPEED),
    DEEP_V(Quantity.SPEED),
    W(Quantity.SPEED),
    PAR(Quantity.LIGHT),
    MIXED_LAYER_DEPTH(Quantity.LENGTH),
    YEAR_ANOMALY(Quantity.ANOMALY),
    BATHYMETRY(Quantity.LENGTH),
    OVERWINTERING_DEPTH(Quantity.LENGTH),
    /** Any other variable, which can be sampled but drives no run. */
    OTHER(Quantity.AS_STORED);

    private final Quantity quantity;

    FieldRole(Quantity quantity) {
        this.quantity = quantity;
    }

    /** The fields that have a table under [forcing]: all but {@link #OTHER}. */
    public static Stream<FieldRole> forcing() {
        return Stream.of(values()).filter(role -> role != OTHER);
    }

    /** The field's name under [forcing], and as a column of a station table. */
    public String key() {
        return name().toLowerCase(Locale.ROOT);
    }

    /** Its table in a configuration, for a message. */
    public String table() {
        return this == OTHER ? "the field's table" : "[forcing." + key() + "]";
    }

    public Quantity quantity() {
        return quantity;
    }

    /** The surface counterpart of a deep or subsurface field; any other field returns itself. */
    public FieldRole atSurface() {
        return switch (this) {
            case SUBSURFACE_TEMPERATURE, DEEP_TEMPERATURE -> TEMPERATURE;
            case DEEP_U -> U;
            case DEEP_V -> V;
            default -> this;
        };
    }

    public boolean isCurrent() {
        return atSurface() == U || atSurface() == V;
    }

    /** The other component of a current. */
    public FieldRole partner() {
        return switch (this) {
            case U -> V;
            case V -> U;
            case DEEP_U -> DEEP_V;
            case DEEP_V -> DEEP_U;
            default -> throw new IllegalStateException(this + " is not a current");
        };
    }

    public boolean changesWithTime() {
        return this != BATHYMETRY && this != OVERWINTERING_DEPTH;
    }
}
