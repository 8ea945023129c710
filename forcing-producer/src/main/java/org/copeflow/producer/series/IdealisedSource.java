package org.copeflow.producer.series;

import java.util.List;
import java.util.function.Supplier;
import org.copeflow.errors.InputException;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.Quantity;
import org.copeflow.spacetime.Grid;
import org.copeflow.spacetime.Sea;

/** Synthetic fields for demonstrations and experiments. The output labels them as idealised. */
public final class IdealisedSource implements FieldSource {

    private static final int WEEKS = 52;
    private static final double DEEP_OVER_SURFACE_SPEED = 0.15;

    private interface Formula {
        double at(double lat, double lon, double dayOfYear);
    }

    /** A Gaussian streamfunction whose height is in m2 s-1; a positive one turns clockwise. */
    private record Gyre(double lat, double lon, double latRadius, double lonRadius, double height) {
        double speed(double atLat, double atLon, boolean eastward) {
            double y = (atLat - lat) / latRadius;
            double x = Math.IEEEremainder(atLon - lon, 360) / lonRadius;
            double slope = 2 * height * Math.exp(-x * x - y * y) / Grid.METRES_PER_DEGREE;
            return eastward ? slope * y / latRadius : -slope * x / lonRadius / Math.cos(Math.toRadians(atLat));
        }
    }

    private static final List<Gyre> GYRES =
            List.of(new Gyre(33, -45, 11, 30, 8e4), new Gyre(57, -38, 6.5, 20, -4e4), new Gyre(70, 0, 6, 16, -2.5e4));

    private final String name;
    private final boolean constant;
    private final int records;
    private final Formula formula;

    private IdealisedSource(String name, boolean constant, int records, Formula formula) {
        this.constant = constant;
        this.name = name;
        this.records = records;
        this.formula = formula;
    }

    public static FieldSource constant(FieldRole role, double value) {
        if (!role.quantity().isPlausible(value)) {
            throw new InputException(
                    role.table() + " value is " + role.quantity().outOfRange(value) + ".");
        }
        return new IdealisedSource(
                "constant " + value + " " + role.quantity().unit(), true, 1, (lat, lon, day) -> value);
    }

    public static FieldSource generator(FieldRole role, String name) {
        if (name.equals("spring-bloom") && role == FieldRole.CHLOROPHYLL) {
            return new IdealisedSource(name, false, WEEKS, (lat, lon, day) -> springBloom(lat, day));
        }
        if (name.equals("atlantic-gyres") && role.quantity() == Quantity.SPEED) {
            boolean eastward = role == FieldRole.U || role == FieldRole.DEEP_U;
            double scale = role == FieldRole.U || role == FieldRole.V ? 1 : DEEP_OVER_SURFACE_SPEED;
            Formula speed = (lat, lon, day) -> scale
                    * GYRES.stream()
                            .mapToDouble(gyre -> gyre.speed(lat, lon, eastward))
                            .sum();
            return new IdealisedSource(name, false, 1, speed);
        }
        throw new InputException(role.table() + " has no generator '" + name
                + "'; there is spring-bloom for chlorophyll, and atlantic-gyres for u, v, deep_u and deep_v.");
    }

    /** Chlorophyll in mg m-3: a bloom that comes later northwards, then a summer level; both fade in the subtropics. */
    private static double springBloom(double lat, double day) {
        double richness = 1 / (1 + Math.exp((41 - lat) / 2.5));
        double bloomDay = 105 + 2 * (lat - 45);
        return 0.12 + richness * (1.3 * bell(day - bloomDay, 28) + 0.55 * bell(day - 215, 75));
    }

    private static double bell(double daysFromPeak, double width) {
        return Math.exp(-Math.pow(Math.IEEEremainder(daysFromPeak, 365) / width, 2));
    }

    @Override
    public Timeline timeline() {
        return Timeline.evenYear(records);
    }

    @Override
    public String description() {
        return "idealised " + name;
    }

    /** A constant is the same at every depth, so it can supply a whole profile. */
    @Override
    public boolean hasProfile() {
        return constant;
    }

    @Override
    public boolean isIdealised() {
        return true;
    }

    @Override
    public Reader on(Sea sea, Supplier<float[]> depths) {
        return record -> FloatArrays.generate(
                sea.size(), cell -> formula.at(sea.lat(cell), sea.lon(cell), (record + 0.5) * 365 / records));
    }
}
