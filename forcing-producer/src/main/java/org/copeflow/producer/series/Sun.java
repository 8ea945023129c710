package org.copeflow.producer.series;

/** The sun's elevation over a 365-day year. Time is in days since 1 January 00:00, local solar time. */
public final class Sun {
    private Sun() {}

    /** The sine of the sun's elevation, which is positive by day. */
    public static double sinElevation(double lat, double day) {
        double declination = declination(day);
        double phi = Math.toRadians(lat);
        return Math.sin(phi) * Math.sin(declination)
                - Math.cos(phi) * Math.cos(declination) * Math.cos(2 * Math.PI * (day - Math.floor(day)));
    }

    /** The daily mean of {@link #sinElevation}, counting 0 at night. */
    public static double dailyMean(double lat, double day) {
        double steady = Math.sin(Math.toRadians(lat)) * Math.sin(declination(day));
        double swing = Math.cos(Math.toRadians(lat)) * Math.cos(declination(day));
        double halfDay = Math.acos(Math.max(-1, Math.min(1, -steady / swing)));
        return (halfDay * steady + swing * Math.sin(halfDay)) / Math.PI;
    }

    private static double declination(double day) {
        return Math.toRadians(-23.44) * Math.cos(2 * Math.PI * (Math.floor(day) + 10.5) / 365);
    }
}
