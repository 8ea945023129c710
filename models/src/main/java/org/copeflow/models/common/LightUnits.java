package org.copeflow.models.common;

/** The conversions between units of light. The forcing producer uses them too, so that the two sides cannot disagree. */
public final class LightUnits {
    /** For photosynthetically active radiation in daylight. */
    public static final double PHOTON_UMOL_PER_JOULE = 4.57;

    public static final double WATTS_PER_LANGLEY_MINUTE = 697.8;

    private LightUnits() {}
}
