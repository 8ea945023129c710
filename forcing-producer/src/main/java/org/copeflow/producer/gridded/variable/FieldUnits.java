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

/** Works out the conversion from a variable's unit to Copeflow's, and rejects units that the data contradict. */
public final class FieldUnits {
    /** In mg m-3. No sea averages this much chlorophyll, but data mislabelled by a factor of 1000 do. */
    private static final double MOST_MEAN_CHLOROPHYLL = 50;

    private final FieldVariable field;
    private final FieldRole role;
    private final NetcdfVariable variable;
    private final boolean configured;

    FieldUnits(FieldVariable field) {
        this.field = field;
        role = field.role;
        variable = field.variable;
        configured = field.settings.values().units() != null;
    }

    /** The quantity that values convert to. For a variable that is not a known field, its unit decides. */
    public Quantity quantity() {
        if (role != FieldRole.OTHER && !field.isMaskForBathymetry()) {
            return role.quantity();
        }
        return Stream.of(Quantity.TEMPERATURE, Quantity.SPEED, Quantity.FRACTION)
                .filter(quantity -> quantity.conversionFrom(stated().orElse("")).isPresent())
                .findFirst()
                .orElse(Quantity.AS_STORED);
    }

    private Optional<String> stated() {
        return Optional.ofNullable(field.settings.values().units()).or(() -> variable.textAttribute("units"));
    }

    private InputException unitError(String problem) {
        return new InputException(field.place() + problem + "; set units in " + role.table() + " to what it holds: "
                + role.quantity().knownUnits() + ".");
    }

    public Conversion conversion() {
        if (role == FieldRole.OTHER || field.isMaskForBathymetry()) {
            return quantity().conversionFrom(stated().orElse("")).orElse(new Conversion(1, 0));
        }
        String units = stated().or(this::byConvention).orElseThrow(() -> unitError(" has no units"));
        Stream<String> withElement = FieldNames.names(variable)
                .flatMap(name -> Aliases.element(name).stream())
                .map(element -> units.replaceFirst("(?i)mol(es?)?", "mol " + element + " "));
        Conversion conversion = Stream.concat(Stream.of(units), withElement)
                .flatMap(each -> from(each).stream())
                .findFirst()
                .orElseThrow(() -> unitError(": '" + units + "' is not a known unit of " + role.key()));
        // NOAA's OISST labels an ice fraction as %. No file limits its ice to 1 %, or its currents to 10 cm/s.
        double most = conversion.apply(variable.validMaximum());
        if (!configured
                && conversion.factor() < 1
                && (role == FieldRole.ICE ? most < 0.011 : role.isCurrent() && most < 0.11)) {
            throw unitError(
                    " has the unit '" + units + "', but a valid range that ends at " + (float) variable.validMaximum());
        }
        // PISCES multiplies its grams per litre by a million as it writes them.
        if (!configured && units.equals("gChl/m3") && variable.name().matches("[NDP]CHL")) {
            throw unitError(
                    " has the unit 'gChl/m3' from NEMO's reference definitions, under which PISCES writes mg m-3");
        }
        return conversion;
    }

    private Optional<Conversion> from(String units) {
        return role.quantity().conversionFrom(units, field.settings.values().carbonPerNitrogen());
    }

    /** Implied units: ROMS and NEMO omit that of the ice fraction, as CF allows, and NEMO's meshes are in metres. */
    private Optional<String> byConvention() {
        if (role == FieldRole.ICE
                && FieldNames.roleOf(variable).filter(FieldRole.ICE::equals).isPresent()) {
            return Optional.of("1");
        }
        return Optional.of("m")
                .filter(metres -> role == FieldRole.BATHYMETRY
                        && variable.name().matches("bathy_met(ry|er)|Bathymetry")
                        && !field.axes.regular);
    }

    /** Rejects chlorophyll so high that milligrams must have been labelled as grams, or grams as kilograms. */
    void requireCredible(double[] values, Conversion applied) {
        if (configured || role != FieldRole.CHLOROPHYLL || applied.factor() < 1000) {
            return;
        }
        double mean = DoubleStream.of(values).filter(Double::isFinite).average().orElse(0);
        if (mean > MOST_MEAN_CHLOROPHYLL) {
            throw unitError(" has the unit '" + stated().orElse("") + "', which would make its mean " + Math.round(mean)
                    + " mg m-3");
        }
    }

    /** Reports whether food is assumed to be carbon or nitrogen, if neither its unit nor its standard name says. */
    public Interpretation interpretation() {
        String units = stated().orElse("");
        boolean certain = configured
                || role != FieldRole.FOOD
                || variable.textAttribute("standard_name")
                        .flatMap(Aliases::element)
                        .isPresent();
        if (certain || Quantity.namesAnElement(units)) {
            return Interpretation.NONE;
        }
        boolean nitrogen =
                from(units).isEmpty() && Aliases.element(variable.name()).equals(Optional.of("N"));
        return Interpretation.assuming("'" + units + "' is of " + (nitrogen ? "nitrogen" : "carbon") + " (units)");
    }
}
