package org.copeflow.producer.gridded.variable;

import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.copeflow.errors.InputException;
import org.copeflow.netcdf.NetcdfVariable;
import org.copeflow.producer.series.Interpretation;
import org.copeflow.producer.settings.Aliases;
import org.copeflow.producer.settings.FieldRole;
import org.copeflow.producer.settings.Quantity;
import org.copeflow.producer.settings.Quantity.Conversion;

/** Works out how a variable's stored numbers convert to its field's own unit, and asks where the file contradicts itself. */
public final class FieldUnits {
    /** In mg m-3. No sea has this much chlorophyll on average, but a thousand times its true amount is more. */
    private static final double MOST_MEAN_CHLOROPHYLL = 50;

    private final FieldVariable layout;
    private final FieldRole role;
    private final NetcdfVariable variable;
    private final boolean set;

    FieldUnits(FieldVariable layout) {
        this.layout = layout;
        role = layout.role;
        variable = layout.variable;
        set = layout.settings.values().units() != null;
    }

    /** What the values are converted to. For a variable that is no known field, that goes by its unit. */
    public Quantity quantity() {
        if (role != FieldRole.OTHER && !layout.standsForBathymetry()) {
            return role.quantity();
        }
        return Stream.of(Quantity.TEMPERATURE, Quantity.SPEED, Quantity.FRACTION)
                .filter(quantity -> quantity.conversionFrom(stated().orElse("")).isPresent())
                .findFirst()
                .orElse(Quantity.AS_STORED);
    }

    private Optional<String> stated() {
        return Optional.ofNullable(layout.settings.values().units()).or(() -> variable.text("units"));
    }

    private InputException question(String problem) {
        return new InputException(layout.place() + problem + "; set units in " + role.table() + " to what it holds: "
                + role.quantity().known() + ".");
    }

    public Conversion conversion() {
        if (role == FieldRole.OTHER || layout.standsForBathymetry()) {
            return quantity().conversionFrom(stated().orElse("")).orElse(new Conversion(1, 0));
        }
        String units = stated().or(this::byConvention).orElseThrow(() -> question(" has no units"));
        Stream<String> withElement = FieldNames.names(variable)
                .flatMap(name -> Aliases.element(name).stream())
                .map(element -> units.replaceFirst("(?i)mol(es?)?", "mol " + element + " "));
        Conversion conversion = Stream.concat(Stream.of(units), withElement)
                .flatMap(each -> from(each).stream())
                .findFirst()
                .orElseThrow(() -> question(": '" + units + "' is not a known unit of " + role.key()));
        // NOAA's OISST labels an ice fraction as %. No file limits its ice to 1 %, or its currents to 10 cm/s.
        double most = conversion.apply(variable.validMaximum());
        if (!set
                && conversion.factor() < 1
                && (role == FieldRole.ICE ? most < 0.011 : role.isCurrent() && most < 0.11)) {
            throw question(
                    " has the unit '" + units + "', but a valid range that ends at " + (float) variable.validMaximum());
        }
        // PISCES multiplies its grams per litre by a million as it writes them.
        if (!set && units.equals("gChl/m3") && variable.name().matches("[NDP]CHL")) {
            throw question(
                    " has the unit 'gChl/m3' from NEMO's reference definitions, under which PISCES writes mg m-3");
        }
        return conversion;
    }

    private Optional<Conversion> from(String units) {
        return role.quantity().conversionFrom(units, layout.settings.values().carbonPerNitrogen());
    }

    /** ROMS and NEMO leave the ice fraction without units, as CF allows, and NEMO's mesh files are in metres throughout. */
    private Optional<String> byConvention() {
        if (role == FieldRole.ICE
                && FieldNames.roleOf(variable).filter(FieldRole.ICE::equals).isPresent()) {
            return Optional.of("1");
        }
        return Optional.of("m")
                .filter(metres -> role == FieldRole.BATHYMETRY
                        && variable.name().matches("bathy_met(ry|er)|Bathymetry")
                        && !layout.axes.regular);
    }

    /** Refuses converted values that betray milligrams labelled as grams, or grams as kilograms. */
    void requireCredible(double[] values, Conversion applied) {
        if (set || role != FieldRole.CHLOROPHYLL || applied.factor() < 1000) {
            return;
        }
        double mean = DoubleStream.of(values).filter(Double::isFinite).average().orElse(0);
        if (mean > MOST_MEAN_CHLOROPHYLL) {
            throw question(" has the unit '" + stated().orElse("") + "', which would make its mean " + Math.round(mean)
                    + " mg m-3");
        }
    }

    /** Says what food is taken to be made of, where only the variable's name, or nothing, tells. */
    public Interpretation interpretation() {
        String units = stated().orElse("");
        boolean certain = set
                || role != FieldRole.FOOD
                || variable.text("standard_name").flatMap(Aliases::element).isPresent();
        if (certain || Quantity.namesAnElement(units)) {
            return Interpretation.NONE;
        }
        boolean nitrogen =
                from(units).isEmpty() && Aliases.element(variable.name()).equals(Optional.of("N"));
        return Interpretation.assuming("'" + units + "' is of " + (nitrogen ? "nitrogen" : "carbon") + " (units)");
    }
}
